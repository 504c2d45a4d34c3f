// What small commands cost beside Node itself, and a real site beside the last release.
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inTurn, makeFolder, milliseconds, ratio, remove, startTable, timeProcess } from '../measure.js';
import { GEN, RELEASES, TOOLS } from '../tools.js';

function printBeside(title, results) {
  const printRow = startTable(title, ['Command', 'Time', 'Ratio']);
  for (const [name, result] of Object.entries(results)) {
    printRow(name, milliseconds(result), ratio(result, Object.values(results)[0]));
  }
}

export default function ({ runs, from, peers }) {
  const release = peers.findLast((peer) => RELEASES.includes(peer));
  const time = (site, ...command) => timeProcess(command, site, { withMemory: false });
  const cold = (site, ...command) => {
    remove(site, 'dist', '.gen');
    return time(site, ...command);
  };
  const [sample, blog] = ['sample', 'blog'].map((name) => makeFolder(name));
  for (const site of [sample, blog]) time(site, ...GEN, 'init');
  writeFileSync(join(sample, 'meta.yaml'), 'title: Sample\n');
  let posts = 0;
  printBeside(
    'Start-up',
    inTurn(runs * 7, {
      'node -e 0': () => time(blog, process.execPath, '-e', '0'),
      'gen --version': () => time(blog, ...GEN, '--version'),
      'gen create': () => time(blog, ...GEN, 'create', `Post ${posts++}`),
      'gen build of the sample, cold': () => cold(sample, ...GEN, 'build'),
    }),
  );
  if (!release) return;
  const sites = { 'The sample': sample, ...(from && { 'The folder as it is': from }) };
  for (const [title, source] of Object.entries(sites)) {
    const measureWith = (tool) => {
      const site = makeFolder(`as-it-is-${tool}`);
      cpSync(source, site, { recursive: true });
      return () => cold(site, ...TOOLS[tool].command);
    };
    printBeside(title, inTurn(runs * 3, { [release]: measureWith(release), gen: measureWith('gen') }));
  }
}
