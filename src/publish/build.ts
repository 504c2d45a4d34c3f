import { at, type Problem, Problems, type Severity, SiteError } from '../base/problems.ts';
import { codeOf, explain } from '../base/system-errors.ts';
import { type Content, isSourceFile } from '../features/route.ts';

import type { Progress } from '../markdown/batch/parse-all.ts';
import { type Config, type LoadOptions, readConfig } from '../source/options/config.ts';
import { CopiedFiles } from './copied-files.ts';
import { lostUrls, type OldUrl } from './old-urls.ts';
import { checkOutputFolder } from './output/guard.ts';
import { Writer } from './output/writer.ts';
import { PageRoute } from './page-route.ts';
import { type Site, siteOf } from './site.ts';
import { loadSnapshot, type Snapshot } from './snapshot.ts';

/** How to build a site. */
export interface BuildOptions extends LoadOptions {
  /** Fails on warnings too, and then writes nothing. */
  strict?: boolean;
  /** Fails on hints as well as on warnings. */
  pedantic?: boolean;
  /** Overwrites files in the output folder that gen did not write. */
  force?: boolean;
  /** Is told how far the build has come. */
  onProgress?: Progress;
  /** Is called while another build holds the output folder. */
  onWait?: () => void;
}

/** The options that decide how a site is read. */
export function withoutBuildOptions(options: BuildOptions): LoadOptions {
  const {
    strict: _strict,
    pedantic: _pedantic,
    force: _force,
    onWait: _onWait,
    onProgress: _onProgress,
    ...rest
  } = options;
  return rest;
}

/** The mildest severity that fails a build. */
export function failingSeverity({ pedantic, strict }: BuildOptions): Severity {
  return pedantic ? 'hint' : strict ? 'warning' : 'error';
}

/** What a build made. */
export interface BuildResult extends Counts {
  site: Site;
  /** The output folder, as an absolute path. */
  out: string;
  /** The files that were new or had changed. */
  written: number;
  /** The files of the last build that this one no longer has. */
  deleted: number;
  /** Warnings and hints. */
  problems: readonly Problem[];
}

/** How much a site publishes. */
export interface Counts {
  /** The rendered pages, those of tags, the archive and paged lists included. */
  pages: number;
  /** All other files: attachments, assets, feeds and redirects. The parts of the search index do not count. */
  files: number;
}

/** Renders every route for `take`. A source that cannot be read is reported, and the rest go on. */
export async function renderSite(
  { routes, problems }: Snapshot,
  take?: (file: string, content: Content) => void,
  progress?: Progress,
): Promise<Counts> {
  const counts = { pages: 0, files: 0 };
  const copied = new CopiedFiles(problems);
  let done = 0;
  await routes.renderAll((file, content, route) => {
    if (route instanceof PageRoute) counts.pages++;
    else if (!routes.isInFeatureFolder(file)) counts.files++;
    progress?.('writing', done++, routes.size);
    try {
      if (isSourceFile(content)) copied.check(content);
      take?.(file, content);
    } catch (thrown) {
      problems.absorb(thrown);
    }
  });
  copied.finish();
  return counts;
}

/** What checking a site found. There is no `site` if it could not be read at all. */
export interface CheckResult extends Counts {
  site: Site | null;
  problems: readonly Problem[];
  /** A warning for each old URL that the site lacks. */
  lost: readonly Problem[];
}

/** Renders a whole site and writes nothing.   */
export async function check(
  folder: string,
  options: LoadOptions,
  oldUrls: readonly OldUrl[] = [],
): Promise<CheckResult> {
  try {
    const problems = new Problems();
    const snapshot = await loadSnapshot(
      readConfig(folder, { ...options, cache: false, reusesImages: options.cache }, problems),
      problems,
    );
    const lost = new Problems();
    lost.levels = snapshot.problems.levels;
    const files = new Set<string>();
    const counts = await renderSite(snapshot, (file) => oldUrls.length > 0 && files.add(file));
    lost.addAll(lostUrls(oldUrls, files, snapshot.tree.config.basePath));
    return { ...counts, site: siteOf(snapshot), problems: snapshot.problems.list, lost: lost.list };
  } catch (thrown) {
    if (thrown instanceof SiteError) return { pages: 0, files: 0, site: null, problems: thrown.problems, lost: [] };
    throw thrown;
  }
}

async function write(
  snapshot: Snapshot,
  config: Config,
  options: BuildOptions,
): Promise<Omit<BuildResult, 'site' | 'out' | 'problems'>> {
  const { problems } = snapshot;
  const writer = await Writer.open(config, problems, options.force ?? false, options.onWait ?? (() => {}));
  try {
    writer.checkManifest();
    const counts = await renderSite(
      snapshot,
      (file, content) => writer.put(file, content, snapshot.routes.size),
      options.onProgress,
    );
    problems.assertNone(failingSeverity(options));
    return { ...counts, deleted: await writer.commit(), written: writer.written };
  } finally {
    await writer.close();
  }
}

/** Builds a site into its output folder. If it fails, it throws a `SiteError` and leaves the last output as it was. */
export async function build(folder = '.', options: BuildOptions = {}): Promise<BuildResult> {
  const early = new Problems();
  const config = readConfig(folder, withoutBuildOptions(options), early);
  checkOutputFolder(config, early);
  return writeSnapshot(await loadSnapshot(config, early, undefined, options.onProgress), options);
}

/** The second half of `build`. The output folder must have been checked. */
export async function writeSnapshot(snapshot: Snapshot, options: BuildOptions): Promise<BuildResult> {
  const { problems } = snapshot;
  const { config } = snapshot.tree;
  try {
    // A build that has already failed still renders, so that one run shows every problem.
    if (problems.has('error')) await renderSite(snapshot);
    problems.assertNone();
    const counts = await write(snapshot, config, options);
    return { site: siteOf(snapshot), out: config.out.location, ...counts, problems: problems.list };
  } catch (thrown) {
    if (codeOf(thrown) === null) problems.absorb(thrown);
    else problems.error('write-failed', at(config.out.label), `cannot be written: ${explain(thrown)}`);
    throw new SiteError(problems.list);
  }
}
