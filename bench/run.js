// npm run bench -- [suite…] [--from <folder>] [--runs <n>] [--peers hugo,zola] [--only 1,2]
import { cpus, totalmem } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { makeFolder, remove, WORK } from './measure.js';
import { findPeers } from './tools.js';

const DEFAULT_SUITES = ['search', 'builds', 'watch', 'serve', 'cards'];
const SUITES = [
  ...DEFAULT_SUITES,
  'pictures',
  'rich',
  'scale',
  'start',
  'growth',
  'threads',
  'languages',
  'checker',
  'editor',
  'host',
];

const text = { type: 'string' };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { from: text, runs: text, peers: text, only: text },
});
const from = values.from ?? positionals.find((word) => !SUITES.includes(word));
const suites = SUITES.filter((suite) => positionals.includes(suite));
const versions = findPeers();
const peers = Object.keys(versions).filter((peer) => values.peers?.split(',').includes(peer) ?? true);
const settings = {
  runs: Number(values.runs ?? 3),
  from: from && resolve(process.env.INIT_CWD ?? '.', from),
  only: values.only?.split(',').map(Number),
  peers,
};

console.log(
  `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, medians of ${settings.runs} runs`,
);
console.log([`node ${process.versions.node}`, ...peers.map((peer) => `${peer} ${versions[peer]}`)].join(', '));
console.log('CPU times, and their ratios, are in brackets.');
if (!versions.hugo) console.log('Hugo is not on the PATH, and is left out.');

makeFolder('.');
for (const suite of suites.length > 0 ? suites : DEFAULT_SUITES) {
  await (await import(`./suites/${suite}.js`)).default(settings);
}
remove(WORK, '.');
