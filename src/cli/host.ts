import { countOf } from '../base/wording.ts';
import { startHost } from '../server/host/host-server.ts';
import { requireSiteFolder } from '../source/options/config.ts';
import { findSiteRoot } from '../source/options/site-above.ts';
import { portOf, type Run, UsageError } from './flags.ts';
import { printProblems } from './report.ts';
import { durationOf, print, printError, untilStopped } from './terminal.ts';

/** `gen host` */
export const run: Run = async (typed, flags) => {
  const folder = typed ?? (flags.repo === undefined ? findSiteRoot('.') : '.');
  const { repo, branch, scripts = false, quiet } = flags;
  if (branch !== undefined && repo === undefined) throw new UsageError('--branch needs --repo.');
  if (branch !== undefined && /[\0- :*?[\\^~]|^$/.test(branch)) {
    throw new UsageError(`"${branch}" is not a valid branch name.`);
  }
  const secret = process.env.GEN_WEBHOOK_SECRET;
  const address = { port: portOf(flags) ?? 3000, host: flags.host ?? '0.0.0.0', secret };
  if (repo === undefined) requireSiteFolder(folder);
  const stopped = untilStopped();
  const site = { folder, repo, branch, scripts };
  const server = await startHost(site, address, ({ pages, commit, milliseconds, problems }) => {
    printProblems(problems, flags);
    const source = commit === null ? '' : ` of commit ${commit.slice(0, 10)}`;
    if (pages === null) printError(`The build${source} failed. The published site is unchanged.`);
    else if (!quiet) print(`Published ${countOf(pages, 'page')}${source} in ${durationOf(milliseconds)}`);
  });
  process.on('SIGHUP', server.reload);
  const features = `the webhook ${secret ? 'on' : 'off'} and scripts ${scripts ? 'on' : 'off'}`;
  print(quiet ? `${server.origin}/` : `Listening at ${server.origin}/ with ${features}`);
  await stopped;
  await server.stop();
  return 0;
};
