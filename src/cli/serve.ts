import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { linesAround } from '../server/excerpts.ts';
import { startPreview } from '../server/preview/preview-server.ts';
import { requireSiteFolder } from '../source/options/config.ts';
import { findSiteRoot } from '../source/options/site-above.ts';
import { loadOptionsOf, portOf, type Run } from './flags.ts';
import { importHints } from './import-hint.ts';
import { describeUnused, printProblems } from './report.ts';
import { durationOf, print, printError, untilStopped } from './terminal.ts';

function openInBrowser(url: string): void {
  const opener = process.platform === 'darwin' ? 'open' : process.platform === 'win32' ? 'explorer' : 'xdg-open';
  spawn(opener, [url], { stdio: 'ignore', detached: true })
    .on('error', () => printError(`Could not open a browser. Open ${url} yourself.`))
    .unref();
}

/** `gen serve` */
export const run: Run = async (site = findSiteRoot('.'), flags) => {
  const address = { port: portOf(flags), host: flags.host ?? '127.0.0.1' };
  requireSiteFolder(site);
  // The working directory may be replaced while gen runs.
  const folder = resolve(site);
  const stopped = untilStopped();
  const options = { ...loadOptionsOf(site, flags), hintsWithoutMeta: await importHints(folder) };
  const server = await startPreview(folder, options, address, {
    onProblems: (problems) =>
      printProblems(problems, flags, (problem) => (problem.severity === 'error' ? linesAround(problem, folder) : '')),
    onReload({ milliseconds, isFixed }) {
      // If the output is piped to a file in the site, each line would trigger a reload, and so another line.
      const isWanted = isFixed || flags.verbose || process.stdout.isTTY;
      if (isWanted && !flags.quiet) {
        print(`${isFixed ? 'The errors are fixed. ' : ''}Reloaded in ${durationOf(milliseconds)}`);
      }
    },
  });
  if (flags.verbose) print(describeUnused(server.unusedPartials));
  const url = server.origin + server.basePath;
  print(flags.quiet ? url : `Previewing at ${url} with the inspector at /-/ (Ctrl+C stops it)`);
  if (flags.open) openInBrowser(url);
  await stopped;
  await server.stop();
  return 0;
};
