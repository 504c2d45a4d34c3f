import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { lazy } from '../../base/collections.ts';
import { folderOf } from '../../base/locations.ts';
import { patiently } from '../../base/patiently.ts';
import { at, type Problems } from '../../base/problems.ts';
import { hasSpareCore } from '../../base/workers.ts';
import { borrowContent, type Content, isSourceFile } from '../../features/route.ts';
import { MANIFEST_NAME } from '../../source/files/listing.ts';
import type { SourceFile } from '../../source/files/read.ts';
import { fold } from '../../source/names.ts';
import type { Config } from '../../source/options/config.ts';
import { ExistingOutput } from './existing.ts';
import { backUpManifest, manifestText, readManifest } from './manifest.ts';
import { Stage } from './stage.ts';
import { StageThread } from './stage-thread.ts';
import { WorkFolder } from './work-folder.ts';

/** A second thread only pays in a build of this many files, and once it is clear that more than a few have changed. */
const FILES_FOR_THREAD = 1500;
const FILES_BEFORE_THREAD = 20;

/** Moves what is staged into place. A folder that is new moves as a whole. */
function moveInto(from: string, to: string): void {
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    const isFolderThere = lstatSync(target, { throwIfNoEntry: false })?.isDirectory();
    if (isFolderThere && entry.isDirectory()) moveInto(source, target);
    else {
      // All that such a folder still holds is empty folders.
      if (isFolderThere) patiently(() => rmSync(target, { recursive: true }));
      patiently(() => renameSync(source, target));
    }
  }
}

function removeIfEmpty(folder: string): boolean {
  try {
    rmdirSync(folder);
    return true;
  } catch {
    return false;
  }
}

/** Writes one build. Changed files are staged first, and the output folder only changes in `commit`. */
export class Writer {
  /** How many files were new or had changed. */
  written = 0;
  readonly #config: Config;
  readonly #problems: Problems;
  readonly #isForced: boolean;
  readonly #work: WorkFolder;
  /** The highest folder that was made for this build. */
  readonly #created: string | undefined;
  readonly #stage: Stage;
  #thread: StageThread | null = null;
  readonly #existing: ExistingOutput;
  readonly #manifest: () => ReturnType<typeof readManifest>;
  readonly #files = new Set<string>();
  /** Files that are not gen's, and that `--force` clears out of the way of a folder. */
  readonly #obstacles = new Set<string>();
  readonly #ownByLowerCase = lazy(() => new Map([...this.#manifest().files].map((file) => [fold(file), file])));

  private constructor(
    config: Config,
    problems: Problems,
    isForced: boolean,
    work: WorkFolder,
    created: string | undefined,
  ) {
    this.#config = config;
    this.#problems = problems;
    this.#isForced = isForced;
    this.#work = work;
    this.#created = created;
    this.#stage = new Stage(join(work.location, 'files'));
    this.#existing = new ExistingOutput(config.out.location);
    this.#manifest = lazy(() => readManifest(config, problems));
  }

  /** Takes the output folder for one build, once no other build has it. */
  static async open(config: Config, problems: Problems, isForced: boolean, onWait: () => void): Promise<Writer> {
    const created = mkdirSync(config.out.location, { recursive: true });
    return new Writer(config, problems, isForced, await WorkFolder.claim(config.out.location, onWait), created);
  }

  /** Where letter case does not count, a file of gen's may now be found under another spelling. */
  #isOwn(file: string, stats?: Stats): boolean {
    if (this.#manifest().files.has(file)) return true;
    const twin = stats && this.#ownByLowerCase().get(fold(file));
    return twin !== undefined && (this.#existing.at(twin) as Stats | undefined)?.ino === stats?.ino;
  }

  #refuse(file: string, remedy = 'Move it away, or pass --force to overwrite it.'): void {
    this.#problems.error(
      'output-folder',
      at(`${this.#config.out.label}/${file}`),
      `gen has no record of writing this file, and it is in the way. ${remedy}`,
    );
  }

  /** Whether a file must be written. What is in its way and not gen's own is reported. */
  #needsWriting(file: string, content: Buffer | SourceFile): boolean {
    if (this.#manifest().files.has(file) && this.#existing.holds(file, content)) return false;
    const found = this.#existing.at(file);
    if (found === undefined) return true;
    if (typeof found === 'string') {
      if (this.#isForced) this.#obstacles.add(found);
      else if (!this.#isOwn(found)) this.#refuse(found);
    } else if (found.isDirectory()) {
      const foreign = this.#existing.filesBelow(file).find((inner) => !this.#isOwn(inner));
      if (foreign !== undefined) this.#refuse(foreign, 'Move it away.');
    } else if (
      !this.#isForced &&
      !this.#isOwn(file, found) &&
      !(found.isFile() && this.#existing.holds(file, content))
    ) {
      this.#refuse(file);
    }
    return true;
  }

  /** Adds a file to a build of about `total` files. */
  put(file: string, given: Content, total: number): void {
    const content = isSourceFile(given) ? given : borrowContent(given);
    this.#work.beat();
    this.#files.add(file);
    if (!this.#needsWriting(file, content)) return;
    (this.#thread ?? this.#stage).write(file, content);
    if (++this.written === FILES_BEFORE_THREAD && total >= FILES_FOR_THREAD && hasSpareCore())
      this.#thread = new StageThread(this.#stage);
  }

  #remove(file: string): boolean {
    const found = this.#existing.at(file);
    if (typeof found === 'string' || found?.isDirectory()) return false;
    const out = this.#config.out.location;
    if (found) patiently(() => unlinkSync(join(out, file)));
    for (let folder = folderOf(file); folder !== ''; folder = folderOf(folder)) {
      if (existsSync(join(out, folder)) && !removeIfEmpty(join(out, folder))) break;
    }
    return found !== undefined;
  }

  /** Makes the test whether an old file has the name of a new file or folder, in any letter case, or lies below a new file. */
  #wayTest(): (file: string) => boolean {
    const names = lazy(() => {
      const files = new Set([...this.#files].map((file) => fold(file)));
      const folders = new Set<string>();
      for (const file of files)
        for (let folder = folderOf(file); folder !== ''; folder = folderOf(folder)) folders.add(folder);
      return { files, folders };
    });
    return (file) => {
      const folded = fold(file);
      for (let path = folded; path !== ''; path = folderOf(path)) if (names().files.has(path)) return true;
      return names().folders.has(folded);
    };
  }

  /** Reads the manifest now, so that what is wrong with it is known before anything is written. */
  checkManifest(): void {
    this.#manifest();
  }

  /**
   * Puts the build in place, and gives the number of files that it deleted. While files move, the manifest holds
   * the old ones and the new, so that the build after a kill knows them all as its own.
   */
  async commit(): Promise<number> {
    await this.#thread?.finish();
    const { files: old, text: oldText } = this.#manifest();
    const out = this.#config.out.location;
    const stale = [...old].filter((file) => !this.#files.has(file));
    const finalText = manifestText(this.#files);
    const bothText = stale.length === 0 ? finalText : manifestText([...this.#files, ...stale]);
    const prepare = (name: string, text: string, previous: string | null): (() => void) => {
      if (text === previous) return () => {};
      writeFileSync(join(this.#work.location, name), text);
      return () => patiently(() => renameSync(join(this.#work.location, name), join(out, MANIFEST_NAME)));
    };
    const [recordBoth, recordFinal] = [prepare('both', bothText, oldText), prepare('final', finalText, bothText)];
    recordBoth();
    // Deletions come last, so that a build that fails here leaves no link without its page.
    const isInTheWay = this.#wayTest();
    const removeAll = (files: readonly string[]): number => files.filter((file) => this.#remove(file)).length;
    let deleted = removeAll([...new Set([...stale.filter(isInTheWay), ...this.#obstacles])]);
    if (this.written > 0) moveInto(this.#stage.location, out);
    deleted += removeAll(stale.filter((file) => !isInTheWay(file)));
    recordFinal();
    backUpManifest(this.#config, finalText, this.written > 0);
    return deleted;
  }

  /** Lets go of the output folder, and removes it if this build made it and left it empty. */
  async close(): Promise<void> {
    await this.#thread?.stop();
    this.#work.release();
    if (this.#created === undefined) return;
    for (let folder = this.#config.out.location; folder.length >= this.#created.length && removeIfEmpty(folder); ) {
      folder = dirname(folder);
    }
  }
}
