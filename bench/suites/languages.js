// Ten languages of 1,000 pages, beside one language of 10,000.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { generatePages } from '../corpus.js';
import { inTurn, ratio, remove, startTable, timeAndMemory, timeProcess } from '../measure.js';
import { TOOLS, writeSite } from '../tools.js';

const CODES = ['en', 'de', 'fr', 'es', 'pt', 'it', 'ru', 'ja', 'zh', 'ko'];

export default function ({ runs }) {
  const printRow = startTable('Languages', ['Theme', 'One language', 'Ten languages', 'Ratio']);
  const pages = generatePages('note', 10_000);
  const translated = pages.map((page, index) => {
    const { folder, name } = pages[index % 1000];
    return { ...page, folder, name: `${name}.${CODES[Math.floor(index / 1000)]}` };
  });
  for (const hasTheme of [true, false]) {
    const [single, several] = [
      writeSite('gen', pages, { hasTheme }),
      writeSite('gen', translated, { hasTheme, name: 'translated' }),
    ];
    writeFileSync(join(single, 'meta.yaml'), 'title: Site\n');
    writeFileSync(join(several, 'meta.yaml'), `title: Site\ngen:\n  languages: [${CODES.join(', ')}]\n`);
    const cold = (site) => () => {
      remove(site, 'dist', '.gen');
      return timeProcess([...TOOLS.gen.command, '--strict'], site);
    };
    const { one, ten } = inTurn(runs, { one: cold(single), ten: cold(several) });
    printRow(hasTheme ? "The benchmark's" : 'Built in', timeAndMemory(one), timeAndMemory(ten), ratio(ten, one));
  }
}
