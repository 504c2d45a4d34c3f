// Cold builds without search beside the peers, and a build after one edit.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { generatePages, postsOf } from '../corpus.js';
import { inTurn, ratio, startTable, timeAndMemory, timeProcess } from '../measure.js';
import { buildCold, FLOOR, RELEASES, sourceOf, TOOLS, writeSite } from '../tools.js';

export default function ({ runs, from, peers, only }) {
  const sites = [
    ['posts', () => postsOf(from, 1)],
    ['posts', () => postsOf(from, 5)],
    ['notes', () => generatePages('note', 7425)],
    ['notes', () => generatePages('note', 38_404)],
  ];
  const release = peers.findLast((peer) => RELEASES.includes(peer));
  const others = [...peers.filter((peer) => peer === release || !RELEASES.includes(peer)), 'floor'];
  const printRow = startTable('Builds without search', [
    'Site',
    'gen',
    ...others.map((other) => `÷ ${other}`),
    'After one edit',
    'Built-in theme',
    "÷ the benchmark's",
    ...(release ? [`÷ ${release}'s built-in`] : []),
  ]);
  for (const [kind, makePages] of sites.filter((_, index) => only?.includes(index + 1) ?? true)) {
    const pages = makePages();
    const cold = (tool, site) => () => buildCold(tool, site, pages);
    const withBuiltIn = (tool) => cold(tool, writeSite(tool, pages, { hasTheme: false, name: `${tool}-built-in` }));
    const site = writeSite('gen', pages);
    const measureOther = (tool) =>
      tool === 'floor' ? () => timeProcess(FLOOR, join(site, 'content')) : cold(tool, writeSite(tool, pages));
    const results = inTurn(runs, {
      gen: cold('gen', site),
      ...Object.fromEntries(others.map((other) => [other, measureOther(other)])),
      edited() {
        appendFileSync(join(site, sourceOf(pages[7])), '\nOne more line.\n');
        return timeProcess(TOOLS.gen.command, site);
      },
      builtIn: withBuiltIn('gen'),
      ...(release && { releaseBuiltIn: withBuiltIn(release) }),
    });
    printRow(
      `${pages.length} ${kind}`,
      timeAndMemory(results.gen),
      ...others.map((other) => ratio(results.gen, results[other])),
      timeAndMemory(results.edited),
      timeAndMemory(results.builtIn),
      ratio(results.builtIn, results.gen),
      ...(release ? [ratio(results.builtIn, results.releaseBuiltIn)] : []),
    );
  }
}
