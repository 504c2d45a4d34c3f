import { at, type Problem, Problems, SiteError } from '../base/problems.ts';
import { codeOf, explain } from '../base/system-errors.ts';
import type { Progress } from '../markdown/parse-all.ts';
import { type Config, type LoadOptions, readConfig } from '../source/config.ts';
import { withFile } from '../source/files.ts';
import { checkOutputFolder } from './output/guard.ts';
import { Writer } from './output/writer.ts';
import { PageRoute } from './page-route.ts';
import { type Content, isSourceFile } from './route.ts';
import { type Site, siteOf } from './site.ts';
import { loadSnapshot, type Snapshot } from './snapshot.ts';

/** How to build a site. */
export interface BuildOptions extends LoadOptions {
  /** Fails on warnings too, and then writes nothing. */
  strict?: boolean;
  /** Overwrites files in the output folder that gen did not write. */
  force?: boolean;
  /** Is told how far the build has come. */
  onProgress?: Progress;
  /** Is called while another build holds the output folder. */
  onWait?: () => void;
}

/** What a build made. */
export interface BuildResult {
  site: Site;
  /** The output folder, as an absolute path. */
  out: string;
  /** The rendered pages, those of tags, the archive and paged lists included. */
  pages: number;
  /** The files that were new or had changed. */
  written: number;
  /** The files of the last build that this one no longer has. */
  deleted: number;
  /** Warnings and hints. */
  problems: readonly Problem[];
}

/**
 * Renders every route for `take`, and counts the pages. A source that cannot be read is reported, and the rest go on.
 */
export async function renderSite(
  { tree, routes }: Snapshot,
  take: (file: string, content: Content) => void,
  progress?: Progress,
): Promise<number> {
  let pages = 0;
  let done = 0;
  await routes.renderAll((file, content, route) => {
    if (route instanceof PageRoute) pages++;
    progress?.('writing', done++, routes.size);
    try {
      take(file, content);
    } catch (thrown) {
      tree.problems.absorb(thrown);
    }
  });
  return pages;
}

function checkReadable(_file: string, content: Content): void {
  if (isSourceFile(content)) withFile(content, () => {});
}

/** Renders a whole site and writes nothing. Gives the number of pages, and every problem. */
export async function check(
  folder: string,
  options: LoadOptions,
): Promise<{ pages: number; problems: readonly Problem[] }> {
  try {
    const problems = new Problems();
    const snapshot = await loadSnapshot(readConfig(folder, { ...options, cache: false }, problems), problems);
    return { pages: await renderSite(snapshot, checkReadable), problems: snapshot.tree.problems.list };
  } catch (thrown) {
    if (thrown instanceof SiteError) return { pages: 0, problems: thrown.problems };
    throw thrown;
  }
}

async function write(
  snapshot: Snapshot,
  config: Config,
  options: BuildOptions,
): Promise<Omit<BuildResult, 'site' | 'out' | 'problems'>> {
  const { problems } = snapshot.tree;
  const writer = await Writer.open(config, problems, options.force ?? false, options.onWait ?? (() => {}));
  try {
    writer.checkManifest();
    const pages = await renderSite(snapshot, (file, content) => writer.put(file, content), options.onProgress);
    problems.assertNone(options.strict);
    return { pages, deleted: writer.commit(), written: writer.written };
  } finally {
    writer.close();
  }
}

/** Builds a site into its output folder. If it fails, it throws a `SiteError` and leaves the last output as it was. */
export async function build(folder = '.', options: BuildOptions = {}): Promise<BuildResult> {
  const { strict: _strict, force: _force, onWait: _onWait, onProgress, ...loadOptions } = options;
  const early = new Problems();
  const config = readConfig(folder, loadOptions, early);
  checkOutputFolder(config, early);
  const snapshot = await loadSnapshot(config, early, undefined, onProgress);
  const { problems } = snapshot.tree;
  try {
    // A build that has already failed still renders, so that one run shows every problem.
    if (problems.has('error')) await renderSite(snapshot, checkReadable);
    problems.assertNone();
    const counts = await write(snapshot, config, options);
    return { site: siteOf(snapshot.tree), out: config.out.location, ...counts, problems: problems.list };
  } catch (thrown) {
    if (codeOf(thrown) === null) problems.absorb(thrown);
    else problems.error(at(config.out.label), `cannot be written: ${explain(thrown)}`);
    throw new SiteError(problems.list);
  }
}
