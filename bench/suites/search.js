// Builds with search, beside Hugo followed by Pagefind's own command, and rebuilds that change no text.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { postsOf } from '../corpus.js';
import { inTurn, ratio, startTable, timeAndMemory, timeProcess } from '../measure.js';
import { buildCold, PAGEFIND, TOOLS, WITH_SEARCH, writeSite } from '../tools.js';

function checkIndex(out) {
  if (!existsSync(join(out, 'pagefind/pagefind-entry.json'))) throw new Error(`${out} has no search index.`);
}

function buildWithHugo(site, pages) {
  const [hugo, pagefind] = [
    buildCold('hugo', site, pages),
    timeProcess([PAGEFIND, '--site', 'public', '--silent'], site),
  ];
  checkIndex(join(site, 'public'));
  return { seconds: hugo.seconds + pagefind.seconds, cpu: hugo.cpu + pagefind.cpu };
}

export default function ({ runs, from, peers, only }) {
  const printRow = startTable('With search', [
    'Posts',
    'Theme',
    'Cold',
    'Hugo and Pagefind',
    'Ratio',
    'Again, with no change',
    'The same without search',
    'Ratio',
  ]);
  for (const copies of [1, 5].filter((_, index) => only?.includes(index + 1) ?? true)) {
    const pages = postsOf(from, copies);
    const ofHugo = peers.includes('hugo') && writeSite('hugo', pages);
    const themes = { 'built-in': false, "the benchmark's": true };
    const measurements = Object.entries(themes).flatMap(([theme, hasTheme]) => {
      const [site, plain] = [WITH_SEARCH, ''].map((meta, index) =>
        writeSite('gen', pages, { hasTheme, meta, name: `search-${hasTheme}-${index}` }),
      );
      buildCold('gen', plain, pages);
      const cold = () => {
        const result = buildCold('gen', site, pages);
        checkIndex(join(site, 'dist'));
        return result;
      };
      return [
        [`${theme} cold`, cold],
        [`${theme} again`, () => timeProcess(TOOLS.gen.command, site)],
        [`${theme} plain`, () => timeProcess(TOOLS.gen.command, plain)],
      ];
    });
    const results = inTurn(runs, {
      ...Object.fromEntries(measurements),
      ...(ofHugo && { hugo: () => buildWithHugo(ofHugo, pages) }),
    });
    for (const theme of Object.keys(themes)) {
      const [cold, again, plain] = ['cold', 'again', 'plain'].map((name) => results[`${theme} ${name}`]);
      const compared = (result, base) => [timeAndMemory(result), timeAndMemory(base), ratio(result, base)];
      printRow(pages.length, theme, ...compared(cold, results.hugo), ...compared(again, plain));
    }
  }
}
