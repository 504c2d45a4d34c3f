import { setTimeout as sleep } from 'node:timers/promises';
import { type Problem, SiteError } from '../base/problems.ts';
import { type BuildOptions, type BuildResult, withoutBuildOptions, writeSnapshot } from '../publish/build.ts';
import { checkOutputFolder } from '../publish/output/guard.ts';
import { LiveSite, type Loaded } from './preview/live-site.ts';

const PATIENCE = 5000;
const SETTLING_TIME = 100;

/** Is told how each build went. */
export interface BuildListener {
  onBuilt(result: BuildResult, milliseconds: number): void;
  /** The last output stays. */
  onFailed(problems: readonly Problem[]): void;
}

/**
 * Builds a site now and after each change, and gives the function that stops it. Only changed files are read again, but
 * every page is rendered, so the output is always that of a cold build.
 */
export function watchBuild(folder: string, options: BuildOptions, listener: BuildListener): () => Promise<void> {
  let written: Loaded | null = null;
  let builds: Promise<void> = Promise.resolve();

  const buildLatest = async (started: number): Promise<void> => {
    const loaded = await site.current();
    if (loaded === written) return;
    written = loaded;
    const { snapshot, errors } = loaded;
    if (!snapshot) return listener.onFailed(errors);
    try {
      checkOutputFolder(snapshot.tree.config, snapshot.problems);
      listener.onBuilt(await writeSnapshot(snapshot, options), performance.now() - started);
    } catch (thrown) {
      if (!(thrown instanceof SiteError)) throw thrown;
      // An editor may have been in the middle of a save, which the next build has whole.
      await sleep(SETTLING_TIME);
      if ((await site.current()) === loaded) listener.onFailed(thrown.problems);
    }
  };
  const buildSoon = (started: number): void => {
    builds = builds.then(() => buildLatest(started));
  };
  const site: LiveSite = new LiveSite(folder, withoutBuildOptions(options), {
    onProblems: () => {},
    onReload: ({ milliseconds }) => buildSoon(performance.now() - milliseconds),
  });
  buildSoon(0);
  return async () => {
    await site.stop();
    // A load may hang on a script, and a build that is cut off leaves the output whole.
    await Promise.race([builds, sleep(PATIENCE, null, { ref: false })]);
  };
}
