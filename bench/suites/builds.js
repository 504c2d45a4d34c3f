// Cold builds beside the peers, and a build after one edit.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { generatePages, pagesFrom } from '../corpus.js';
import { inTurn, ratio, startTable, timeAndMemory, timeProcess } from '../measure.js';
import { buildCold, sourceOf, TOOLS, writeSite } from '../tools.js';

export default function ({ runs, from, peers, only }) {
  const posts = (copies) => (from ? pagesFrom(from, copies) : generatePages('post', 751 * copies));
  const sites = [
    ['posts', () => posts(1)],
    ['posts', () => posts(5)],
    ['notes', () => generatePages('note', 7425)],
    ['notes', () => generatePages('note', 38_404)],
  ];
  const printRow = startTable('Builds', [
    'Site',
    'gen',
    ...peers,
    'gen, built-in theme',
    'gen, after one edit',
    ...peers.map((peer) => `gen ÷ ${peer}`),
    'built-in ÷ gen',
    'edit ÷ hugo',
  ]);
  for (const [kind, makePages] of sites.filter((_, index) => only?.includes(index + 1) ?? true)) {
    const pages = makePages();
    const folders = Object.fromEntries(['gen', ...peers].map((tool) => [tool, writeSite(tool, pages)]));
    const builtIn = writeSite('gen', pages, { hasTheme: false, name: 'built-in' });
    const results = inTurn(runs, {
      ...Object.fromEntries(Object.entries(folders).map(([tool, site]) => [tool, () => buildCold(tool, site, pages)])),
      builtIn: () => buildCold('gen', builtIn, pages),
      edited() {
        appendFileSync(join(folders.gen, sourceOf(pages[7])), '\nOne more line.\n');
        return timeProcess(TOOLS.gen.command, folders.gen);
      },
    });
    const ratios = [
      ...peers.map((peer) => ratio(results.gen, results[peer])),
      ratio(results.builtIn, results.gen),
      ratio(results.edited, results.hugo),
    ];
    printRow(`${pages.length} ${kind}`, ...Object.values(results).map(timeAndMemory), ...ratios);
  }
}
