import { at, type Problem, Problems, type Severity, SiteError } from '../base/problems.ts';
import type { StopSignal } from '../base/signals.ts';
import { codeOf, explain } from '../base/system-errors.ts';
import { type Content, isSourceFile } from '../features/route.ts';
import type { Progress } from '../markdown/batch/parse-all.ts';
import { type LoadOptions, readConfig } from '../source/options/config.ts';
import { CopiedFiles } from './copied-files.ts';
import { Interrupts } from './interrupts.ts';
import { checkOutputFolder } from './output/guard.ts';
import { Writer } from './output/writer.ts';
import { PageRoute } from './page-route.ts';
import type { Receiver } from './route-table.ts';
import { type Site, siteOf } from './site.ts';
import { loadSnapshot, type Snapshot } from './snapshot.ts';
import type { SliceRunner } from './steps.ts';

/** How to build a site. */
export interface BuildOptions extends LoadOptions {
  /** Fails on warnings too, and then writes nothing. */
  strict?: boolean;
  /** Fails on hints as well as on warnings. */
  pedantic?: boolean;
  /** Overwrites files in the output folder that gen did not write. */
  force?: boolean;
  /** Called with the build's progress. */
  onProgress?: Progress;
  /** Called while another build has locked the output folder. */
  onWait?: () => void;
  /** @internal If set, signals are held back while files are written. It is then called to end the process. */
  onSignal?: (signal: StopSignal) => never;
}

/** The options that decide how a site is read. */
export function withoutBuildOptions(options: BuildOptions): LoadOptions {
  const { strict, pedantic, force, onWait, onProgress, onSignal, ...rest } = options;
  return rest;
}

/** The mildest severity that fails a build. */
export function failingSeverity({ pedantic, strict }: BuildOptions): Severity {
  return pedantic ? 'hint' : strict ? 'warning' : 'error';
}

export interface BuildResult extends Counts {
  site: Site;
  /** The output folder, as an absolute path. */
  out: string;
  /** How many files were new or had changed. */
  written: number;
  /** How many files of the previous build were removed. */
  deleted: number;
  /** Warnings and hints. */
  problems: readonly Problem[];
}

/** How much a site publishes. */
export interface Counts {
  /** Rendered pages, including tag pages, the archive and every page of a paginated list. */
  pages: number;
  /** All other files: attachments, assets, feeds and redirects. The search index does not count. */
  files: number;
}

/** Which files are made: all, all but the features' folders, or only those. The rest of the output stays as it is. */
export type SitePart = 'all' | 'withoutFolders' | 'folders';

/** How `renderSite` runs. */
interface RenderOptions {
  part?: SitePart;
  progress?: Progress | undefined;
  runSlice?: SliceRunner | undefined;
}

/** Renders every route and passes it to `take`. An unreadable source is reported, and rendering continues. */
export async function renderSite(
  { routes, problems }: Snapshot,
  take?: (file: string, content: Content) => void,
  { part = 'all', progress, runSlice }: RenderOptions = {},
): Promise<Counts> {
  const counts = { pages: 0, files: 0 };
  const copied = new CopiedFiles(problems);
  let done = 0;
  const receive: Receiver = (file, content, route) => {
    if (route instanceof PageRoute) counts.pages++;
    else if (!routes.folders.has(file)) counts.files++;
    progress?.('writing', done++, routes.size);
    try {
      if (isSourceFile(content)) copied.check(content);
      take?.(file, content);
    } catch (thrown) {
      problems.absorb(thrown);
    }
  };
  // After an error nothing is published, so the folders would be made for nothing.
  const needsFolders = (): boolean => part !== 'withoutFolders' && !problems.has('error');
  try {
    if (needsFolders()) await routes.folders.start(runSlice);
    if (part !== 'folders') await routes.renderWithoutFolders(receive, runSlice);
    if (needsFolders()) await routes.renderFolders(receive, runSlice).catch((thrown) => problems.absorb(thrown));
  } finally {
    routes.folders.cancel();
  }
  copied.finish();
  return counts;
}

async function write(
  snapshot: Snapshot,
  options: BuildOptions,
  part: SitePart,
  interrupts: Interrupts | null,
): Promise<BuildResult> {
  const { problems, routes, tree } = snapshot;
  const untilSignal = <Result>(work: Promise<Result>): Promise<Result> => interrupts?.until(work) ?? work;
  const writer = await untilSignal(
    Writer.open(tree.config, problems, options.force ?? false, options.onWait ?? (() => {})),
  );
  let counts: Omit<BuildResult, 'site' | 'out' | 'problems'>;
  try {
    writer.checkManifest();
    const put = (file: string, content: Content): void => writer.put(file, content, routes.size);
    const how = { part, progress: options.onProgress, runSlice: interrupts?.runSlice };
    const rendered = await untilSignal(renderSite(snapshot, put, how));
    problems.assertNone(failingSeverity(options));
    const isOfFolder = (file: string): boolean => routes.folders.has(file) && !routes.routeAt(file);
    if (part !== 'all') writer.keep((file) => isOfFolder(file) === (part === 'withoutFolders'));
    counts = { ...rendered, deleted: await writer.commit(), written: writer.written };
  } finally {
    await writer.close();
  }
  return { site: siteOf(snapshot), out: tree.config.out.location, ...counts, problems: problems.list };
}

/** What checking a site found. `site` is null if it could not be read at all. */
interface CheckResult extends Counts {
  site: Site | null;
  problems: readonly Problem[];
}

/** Renders a whole site and writes nothing. `onFile` is called with the name of each output file. */
export async function check(
  folder: string,
  options: LoadOptions,
  onFile?: (file: string) => void,
): Promise<CheckResult> {
  try {
    const problems = new Problems();
    const config = readConfig(folder, { ...options, cache: false, reusesResults: options.cache }, problems);
    const snapshot = await loadSnapshot(config, problems);
    return { ...(await renderSite(snapshot, onFile)), site: siteOf(snapshot), problems: snapshot.problems.list };
  } catch (thrown) {
    if (thrown instanceof SiteError) return { pages: 0, files: 0, site: null, problems: thrown.problems };
    throw thrown;
  }
}

/** Builds a site into its output folder. If it fails, it throws a `SiteError` and leaves the last output as it was. */
export async function build(folder = '.', options: BuildOptions = {}): Promise<BuildResult> {
  const loadProblems = new Problems();
  const config = readConfig(folder, withoutBuildOptions(options), loadProblems);
  checkOutputFolder(config, loadProblems);
  return writeSnapshot(await loadSnapshot(config, loadProblems, undefined, options.onProgress), options);
}

/** The second half of `build`. The output folder must have been checked. */
export async function writeSnapshot(
  snapshot: Snapshot,
  options: BuildOptions,
  part: SitePart = 'all',
): Promise<BuildResult> {
  const { problems } = snapshot;
  try {
    // Render even if loading found errors, so that one run shows every problem.
    if (problems.has('error')) await renderSite(snapshot, undefined, { part });
    problems.assertNone();
    const interrupts = options.onSignal ? new Interrupts() : null;
    return await write(snapshot, options, part, interrupts).finally(async () => {
      const signal = await interrupts?.release();
      if (signal) options.onSignal?.(signal);
    });
  } catch (thrown) {
    if (codeOf(thrown) === null) problems.absorb(thrown);
    else problems.error('write-failed', at(snapshot.tree.config.out.label), `cannot be written: ${explain(thrown)}`);
    throw new SiteError(problems.list);
  }
}
