// What small commands cost beside Node itself, and a real site beside a script that only runs markdown-it.
import { cpSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { inTurn, makeFolder, ratio, remove, startTable, timeProcess } from '../measure.js';
import { GEN } from '../tools.js';

const BARE_SCRIPT = `const fs = require('node:fs');
  const md = require(${JSON.stringify(createRequire(import.meta.url).resolve('markdown-it'))})({ html: true, linkify: true });
  for (const path of fs.readdirSync('.', { recursive: true })) if (path.endsWith('.md')) md.render(fs.readFileSync(path, 'utf8'));`;

function printBeside(title, results) {
  const printRow = startTable(title, ['Command', 'Time', 'Ratio']);
  for (const [name, result] of Object.entries(results)) {
    printRow(name, `${Math.round(result.seconds * 1000)} ms`, ratio(result, Object.values(results)[0]));
  }
}

export default function ({ runs, from }) {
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
  if (!from) return;
  const site = makeFolder('as-it-is');
  cpSync(from, site, { recursive: true });
  printBeside(
    'The folder as it is',
    inTurn(runs, {
      'markdown-it alone': () => cold(site, process.execPath, '-e', BARE_SCRIPT),
      'gen build, cold': () => cold(site, ...GEN, 'build'),
    }),
  );
}
