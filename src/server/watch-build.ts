import { setTimeout as sleep } from 'node:timers/promises';
import { type Problem, SiteError } from '../base/problems.ts';
import { type BuildOptions, type BuildResult, withoutBuildOptions, writeSnapshot } from '../publish/build.ts';
import { checkOutputFolder } from '../publish/output/guard.ts';
import { LiveSite, type LoadResult } from './preview/live-site.ts';

const STOP_TIMEOUT = 5000;
const SAVE_DELAY = 100;

/** Receives the result of each build. */
interface BuildListener {
  onBuilt(result: BuildResult, milliseconds: number): void;
  /** The previous output is left in place. */
  onFailed(problems: readonly Problem[]): void;
}

/**
 * Builds a site now and after each change, and returns a function that stops watching. Only changed files are reread,
 * but every page is rendered, so the output is always that of a cold build.
 */
export function watchBuild(folder: string, options: BuildOptions, listener: BuildListener): () => Promise<void> {
  let written: LoadResult | null = null;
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
      // An editor may have been in the middle of a save. If so another change follows, and this failure is not shown.
      await sleep(SAVE_DELAY);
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
    // A load may hang on a script. Abandoning a build is safe, as it leaves the output intact.
    await Promise.race([builds, sleep(STOP_TIMEOUT, null, { ref: false })]);
  };
}
