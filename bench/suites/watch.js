// From a save to the written output under `gen build --watch`, beside a build of Hugo's.
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { generatePages, pagesFrom } from '../corpus.js';
import { inTurn, median, ratio, startProcess, startTable, timeAndMemory } from '../measure.js';
import { buildCold, GEN, sourceOf, writeSite } from '../tools.js';

export default async function ({ runs, from, peers }) {
  const pages = from ? pagesFrom(from, 5) : generatePages('post', 3755);
  const site = writeSite('gen', pages);
  const { child, nextLine } = startProcess([...GEN, 'build', '--watch'], site);
  const times = [];
  try {
    await nextLine(/^Watching/);
    for (const page of pages.slice(0, runs * 3)) {
      await sleep(1000);
      const started = performance.now();
      appendFileSync(join(site, sourceOf(page)), '\n\nOneMoreLine\n');
      await nextLine(/^Built/);
      times.push((performance.now() - started) / 1000);
      const html = readFileSync(join(site, 'dist', page.folder, page.name, 'index.html'), 'utf8');
      if (!html.includes('OneMoreLine')) throw new Error('gen did not write the edit.');
    }
  } finally {
    child.kill('SIGKILL');
  }
  const ofHugo = peers.includes('hugo') && writeSite('hugo', pages);
  const { hugo } = inTurn(runs, ofHugo ? { hugo: () => buildCold('hugo', ofHugo, pages) } : {});
  const edit = { seconds: median(times) };
  const printRow = startTable('Watching', ['Posts', 'From a save to the output', "Hugo's build", 'Ratio']);
  printRow(pages.length, timeAndMemory(edit), timeAndMemory(hugo), ratio(edit, hugo));
}
