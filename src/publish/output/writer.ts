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
import { at, type Problems } from '../../base/problems.ts';
import { retryIfLocked } from '../../base/retry.ts';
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

/** A second thread only pays off in a build with this many files, once more than a few of them have changed. */
const FILES_FOR_THREAD = 1500;
const FILES_BEFORE_THREAD = 20;

/** Moves the staged files into place. A new folder is moved as a whole. */
function moveInto(from: string, to: string): void {
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    const isFolderThere = lstatSync(target, { throwIfNoEntry: false })?.isDirectory();
    if (isFolderThere && entry.isDirectory()) moveInto(source, target);
    else {
      // By now, this folder only contains empty folders.
      if (isFolderThere) retryIfLocked(() => rmSync(target, { recursive: true }));
      retryIfLocked(() => renameSync(source, target));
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
  /** The topmost folder that this build had to create. */
  readonly #created: string | undefined;
  readonly #stage: Stage;
  #thread: StageThread | null = null;
  readonly #existing: ExistingOutput;
  readonly #manifest: () => ReturnType<typeof readManifest>;
  readonly #files = new Set<string>();
  /** Files that gen did not write, and that `--force` deletes to make way for a folder. */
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

  /** Locks the output folder for one build, and waits if another build has it. */
  static async open(config: Config, problems: Problems, isForced: boolean, onWait: () => void): Promise<Writer> {
    // `mkdirSync` also returns this, but on Windows in a form that cannot be compared with other paths.
    let created: string | undefined;
    for (let folder = config.out.location; !existsSync(folder) && folder !== created; folder = dirname(folder))
      created = folder;
    mkdirSync(config.out.location, { recursive: true });
    return new Writer(config, problems, isForced, await WorkFolder.claim(config.out.location, onWait), created);
  }

  /** Whether gen wrote a file. On a case-insensitive file system, the manifest may list it in another case. */
  #isOwn(file: string, stats?: Stats): boolean {
    if (this.#manifest().files.has(file)) return true;
    const listed = stats && this.#ownByLowerCase().get(fold(file));
    return listed !== undefined && (this.#existing.at(listed) as Stats | undefined)?.ino === stats?.ino;
  }

  #reportObstacle(file: string, remedy = 'Move or delete it, or pass --force to overwrite it.'): void {
    const message = `this file is in the way of the output, and gen has no record of writing it. ${remedy}`;
    this.#problems.error('output-folder', at(`${this.#config.out.label}/${file}`), message);
  }

  /** Whether a file must be written. Reports anything in its way that gen did not write. */
  #needsWriting(file: string, content: Buffer | SourceFile): boolean {
    if (this.#manifest().files.has(file) && this.#existing.hasContent(file, content)) return false;
    const found = this.#existing.at(file);
    if (found === undefined) return true;
    if (typeof found === 'string') {
      if (this.#isForced) this.#obstacles.add(found);
      else if (!this.#isOwn(found)) this.#reportObstacle(found);
    } else if (found.isDirectory()) {
      const foreign = this.#existing.filesBelow(file).find((inner) => !this.#isOwn(inner));
      if (foreign !== undefined) this.#reportObstacle(foreign, 'Move or delete it.');
    } else if (!this.#isForced && !this.#isOwn(file, found)) {
      if (!found.isFile() || !this.#existing.hasContent(file, content)) this.#reportObstacle(file);
    }
    return true;
  }

  /** Adds a file to a build of about `total` files. */
  put(file: string, given: Content, total: number): void {
    const content = isSourceFile(given) ? given : borrowContent(given);
    this.#work.heartbeat();
    this.#files.add(file);
    if (!this.#needsWriting(file, content)) return;
    (this.#thread ?? this.#stage).write(file, content);
    if (++this.written === FILES_BEFORE_THREAD && total >= FILES_FOR_THREAD && hasSpareCore())
      this.#thread = new StageThread(this.#stage);
  }

  /** Leaves some files of the last build as they are, although this one has not made them. */
  keep(isKept: (file: string) => boolean): void {
    for (const file of this.#manifest().files) if (isKept(file)) this.#files.add(file);
  }

  #remove(file: string): boolean {
    const found = this.#existing.at(file);
    if (typeof found === 'string' || found?.isDirectory()) return false;
    const out = this.#config.out.location;
    if (found) retryIfLocked(() => unlinkSync(join(out, file)));
    for (let folder = folderOf(file); folder !== ''; folder = folderOf(folder)) {
      if (existsSync(join(out, folder)) && !removeIfEmpty(join(out, folder))) break;
    }
    return found !== undefined;
  }

  /** Returns a test for whether an old file blocks a new file or folder (ignoring case), or is below a new file. */
  #conflictTest(): (file: string) => boolean {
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

  /** Reads the manifest now, so that its problems are reported before anything is written. */
  checkManifest(): void {
    this.#manifest();
  }

  /**
   * Moves the build into place, and returns the number of deleted files. Meanwhile the manifest lists both the old and
   * the new files, so that if this build is killed, the next one recognizes them all.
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
      return () => retryIfLocked(() => renameSync(join(this.#work.location, name), join(out, MANIFEST_NAME)));
    };
    const [recordBoth, recordFinal] = [prepare('both', bothText, oldText), prepare('final', finalText, bothText)];
    recordBoth();
    // Deletions come last, so that a build that fails here leaves no link without its page.
    const conflicts = this.#conflictTest();
    const removeAll = (files: readonly string[]): number => files.filter((file) => this.#remove(file)).length;
    let deleted = removeAll([...new Set([...stale.filter(conflicts), ...this.#obstacles])]);
    if (this.written > 0) moveInto(this.#stage.location, out);
    deleted += removeAll(stale.filter((file) => !conflicts(file)));
    recordFinal();
    backUpManifest(this.#config, finalText, this.written > 0);
    return deleted;
  }

  /** Releases the lock, and removes the output folder if this build created it and left it empty. */
  async close(): Promise<void> {
    await this.#thread?.stop();
    this.#work.release();
    if (this.#created === undefined) return;
    for (let folder = this.#config.out.location; folder.length >= this.#created.length && removeIfEmpty(folder); ) {
      folder = dirname(folder);
    }
  }
}
