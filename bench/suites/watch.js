// From a save to the written page under `gen build --watch`, with search and without.
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { postsOf } from '../corpus.js';
import { milliseconds, ratio, startProcess, startTable, summarize } from '../measure.js';
import { GEN, sourceOf, WITH_SEARCH, writeSite } from '../tools.js';

async function startWatching(pages, name, meta) {
  const site = writeSite('gen', pages, { name, meta });
  const { child, nextLine } = startProcess([...GEN, 'build', '--watch'], site);
  await nextLine(/^Watching/);
  const timeUntil = async (pattern, started) => {
    await nextLine(pattern);
    return { seconds: (performance.now() - started) / 1000 };
  };
  const save = async (page) => {
    await sleep(1000);
    const started = performance.now();
    appendFileSync(join(site, sourceOf(page)), '\n\nOneMoreLine\n');
    const written = await timeUntil(/^Built/, started);
    const html = readFileSync(join(site, 'dist', page.folder, page.name, 'index.html'), 'utf8');
    if (!html.includes('OneMoreLine')) throw new Error('gen did not write the edit.');
    return { ...written, untilIndexed: () => timeUntil(/^Updated the search index/, started) };
  };
  return { child, save };
}

export default async function ({ runs, from }) {
  const pages = postsOf(from, 1);
  const [plain, searched] = [
    await startWatching(pages, 'plain', ''),
    await startWatching(pages, 'search', WITH_SEARCH),
  ];
  const times = { plain: [], idle: [], busy: [], indexed: [] };
  try {
    for (let round = 0; round < runs * 3; round++) {
      const [first, second] = pages.slice(2 * round);
      times.plain.push(await plain.save(first));
      await plain.save(second);
      times.idle.push(await searched.save(first));
      // This save arrives while the index of the first is being made.
      const busy = await searched.save(second);
      times.busy.push(busy);
      times.indexed.push(await busy.untilIndexed());
    }
  } finally {
    for (const { child } of [plain, searched]) child.kill('SIGKILL');
  }
  const printRow = startTable(`Watching ${pages.length} posts`, ['From a save to', 'Time', '÷ the first']);
  const rows = {
    'The page, without search': times.plain,
    'The page, with search': times.idle,
    'The page, while an index is being made': times.busy,
    'The index': times.indexed,
  };
  for (const [name, each] of Object.entries(rows))
    printRow(name, milliseconds(summarize(each)), ratio(summarize(each), summarize(times.plain)));
}
