import { setImmediate as nextTurn } from 'node:timers/promises';
import { at } from '../base/problems.ts';
import type { Feature, FeatureContext, FeatureFolder } from '../features/feature.ts';
import type { Route } from '../features/route.ts';
import { runSteps, type SliceRunner, type Steps } from './steps.ts';

/** Short enough that a request or a save that arrives meanwhile is not held up. */
const BACKGROUND_SLICE_MILLISECONDS = 4;

/** What waiting for the folders throws after `cancel`. */
export class Cancelled extends Error {}

/** The making of all folders. `started` resolves once the rest of the work is on other threads. */
interface FolderRun {
  controller: AbortController;
  started: Promise<void>;
  files: Promise<Map<string, Buffer>>;
}

/** The features' folders of one snapshot, such as the search index. They are made on other threads, and on demand. */
export class FeatureFolders {
  readonly #folders: FeatureFolder[];
  readonly #site: FeatureContext;
  #run: FolderRun | null = null;

  constructor(features: readonly Feature[], site: FeatureContext) {
    this.#folders = features.flatMap(({ folder }) => folder ?? []);
    this.#site = site;
  }

  get isEmpty(): boolean {
    return this.#folders.length === 0;
  }

  /** Whether an output file is in one of the folders. */
  has(file: string): boolean {
    return this.#folders.some(({ name }) => file.startsWith(name));
  }

  #begin(runSlice: SliceRunner | undefined, milliseconds?: number): FolderRun {
    const [controller, files] = [new AbortController(), new Map<string, Buffer>()];
    const [folders, site, { signal }] = [this.#folders, this.#site, controller];
    const pending: Promise<void>[] = [];
    function* steps(): Steps {
      for (const { name, start } of folders) {
        const added = (yield* start(site, signal)).then((made) => {
          for (const [path, bytes] of made) files.set(name + path, bytes);
        });
        added.catch(() => {});
        pending.push(added);
      }
    }
    const started = runSteps(steps(), { runSlice, milliseconds, signal });
    const all = started.then(() => Promise.all(pending)).then(() => files);
    all.catch((thrown) => controller.abort(thrown));
    return { controller, started, files: all };
  }

  /** Does this thread's part now, so that the other threads can work while pages are rendered. It never throws. */
  async start(runSlice?: SliceRunner): Promise<void> {
    this.#run ??= this.#begin(runSlice);
    await this.#run.started.catch(() => {});
  }

  /** Every file of the folders. Unless `start` was called, they are made between other work. */
  files(): Promise<Map<string, Buffer>> {
    this.#run ??= this.#begin((slice) => nextTurn().then(slice), BACKGROUND_SLICE_MILLISECONDS);
    return this.#run.files;
  }

  async routes(): Promise<Route[]> {
    return Array.from(await this.files(), ([file, bytes]) => ({
      file,
      place: () => at(`/${file}`),
      content: () => bytes,
    }));
  }

  /** The content of one file, or null if the folders have no such file. */
  async contentOf(file: string): Promise<Buffer | null> {
    const folder = this.#folders.find(({ name }) => file.startsWith(name));
    return (await folder?.fixedFile(file.slice(folder.name.length))) ?? (await this.files()).get(file) ?? null;
  }

  /** Stops the work, and drops its result. It starts over if a file is asked for again. */
  cancel(): void {
    this.#run?.controller.abort(new Cancelled());
    this.#run = null;
  }
}
