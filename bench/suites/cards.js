// What the built-in theme's social cards add to a build, cold and with the cache.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { generatePages } from '../corpus.js';
import { inTurn, startTable, timeAndMemory, timeProcess } from '../measure.js';
import { buildCold, TOOLS, writeSite } from '../tools.js';

export default function ({ runs }) {
  const pages = generatePages('post', 1000);
  const plain = writeSite('gen', pages, { hasTheme: false, name: 'plain' });
  const site = writeSite('gen', pages, { hasTheme: false, name: 'cards', meta: 'socialCards: true\n' });
  const results = inTurn(runs, {
    coldPlain: () => buildCold('gen', plain, pages),
    cold: () => buildCold('gen', site, pages),
    cachedPlain: () => timeProcess(TOOLS.gen.command, plain),
    cached: () => timeProcess(TOOLS.gen.command, site),
  });
  const count = readdirSync(join(site, 'dist'), { recursive: true }).filter((file) => file.endsWith('card.png')).length;
  if (count < pages.length) throw new Error(`gen drew only ${count} cards.`);
  const printRow = startTable(`${count} social cards`, ['Build', 'With cards', 'Without', 'For each card']);
  for (const name of ['cold', 'cached']) {
    const [withCards, without] = [results[name], results[`${name}Plain`]];
    const [wall, cpu] = ['seconds', 'cpu'].map((key) => ((1000 * (withCards[key] - without[key])) / count).toFixed(1));
    printRow(name, timeAndMemory(withCards), timeAndMemory(without), `${wall} ms (${cpu} ms)`);
  }
}
