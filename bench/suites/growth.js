// Each shape at one size and at ten times that, with the built-in theme, and how fast the limits refuse.
import { generatePages } from '../corpus.js';
import { inTurn, makeFolder, ratio, remove, startTable, timeAndMemory, timeProcess } from '../measure.js';
import { TOOLS, textOf } from '../tools.js';

const range = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const notes = (count, fields) =>
  range(count, (index) => [`docs/n${index}.md`, `---\n${fields(index)}\n---\nNote ${index}.\n`]);
const onePage = (text) => [['docs/page.md', text]];
const scripted = (count) =>
  `export default (dir, site) => { for (let n = 0; n < ${count}; n++) site.addPage(dir, { name: 'n' + n, tags: ['one'], markdown: 'Note ' + n + '.' }); };`;
const everyOther = (count) => (index) =>
  `parents: [${range(count, (other) => `n${other}`)
    .toSpliced(index, 1)
    .join(', ')}]`;

const OPENERS = [
  ...['$a ', '$$\n\n', '$a$ ', '==a ', ':a', '%% ', '{.a ', 'a\n{: .b}\n', 'a\n: b\n\n', 'a ^bcd\n\n', '![[page#a]] '],
  ...['{{< a ', '{{< a >}}', '{{< /a >}}', '{% note %}', '{% raw %}', '{% highlight a %}', '{{ a(', '{{#include a}}\n'],
  ...['::: a\n', '::: a\nb\n:::\n', '!!! a "b"\n', '=== "a"\n', '> [!a]\n\n', '<<< a.b\n'],
];

/** A name, the smaller size, and the files for a size. */
const SHAPES = [
  [
    'Notes in one folder',
    10_000,
    (count) => generatePages('note', count, 1).map((page) => [`docs/${page.name}.md`, textOf(page)]),
  ],
  [
    'A chain of parents',
    1000,
    (count) => notes(count, (index) => `parents: [${index === 0 ? 'INDEX' : `n${index - 1}`}]`),
  ],
  ['Children of one parent', 1000, (count) => notes(count, (index) => `parents: [${index === 0 ? 'INDEX' : 'n0'}]`)],
  [
    'Edges among pages that all name each other',
    4000,
    (edges) => notes(Math.round(edges ** 0.5), everyOther(Math.round(edges ** 0.5))),
  ],
  ['Pages with a misspelt parent', 1000, (count) => notes(count, (index) => `parents: [nx${index}]`)],
  ['Pages that share one tag', 1000, (count) => notes(count, () => 'tags: [one]')],
  ['The same pages from one script', 1000, (count) => [['docs/pages.gen.js', scripted(count)]]],
  [
    'Kilobytes in one page',
    500,
    (size) =>
      onePage(
        generatePages('post', size / 5)
          .map(({ body }) => body)
          .join('\n\n')
          .slice(0, size * 1000),
      ),
  ],
  [
    'Links in one page',
    10_000,
    (count) =>
      onePage(
        range(count, (index) => `[a](page.md?${index}) [[page]]`)
          .slice(count / 2)
          .join('\n'),
      ),
  ],
  [
    'Footnotes in one page',
    2000,
    (count) => onePage(range(count, (index) => `a[^${index}]\n\n[^${index}]: b\n\n`).join('')),
  ],
  ['Headings in one page', 10_000, (count) => onePage('## Same\n\n'.repeat(count))],
  ...['[[', '*', '*a ', '>'].map((unit) => [
    `A run of \`${unit}\``,
    100_000,
    (count) => onePage(`${unit.repeat(count)}x`),
  ]),
  ...OPENERS.map((unit) => [
    `A run of \`${unit.trim().replaceAll('\n', ' ')}\``,
    3000,
    (count) => onePage(`${unit.repeat(count)}x`),
  ]),
];

const REFUSED = {
  'A page over 32 MB': onePage('x'.repeat(33 * 2 ** 20)),
  'Front matter over 1 MB': onePage(`---\n${'key: value\n'.repeat(2 ** 21)}---\n`),
  'Folders 65 deep': [[`docs/${'d/'.repeat(65)}page.md`, '']],
  'Aliases without bound': onePage(
    `---\na0: &a0 [x, x]\n${range(60, (n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]\n`).join('')}---\n`,
  ),
};

function coldBuild(site, status = 0) {
  return () => {
    remove(site, 'dist', '.gen');
    return timeProcess(TOOLS.gen.command, site, { status });
  };
}

export default function ({ runs, only }) {
  const printRow = startTable('Growth', ['Shape', 'Size', 'At that size', 'At ten times it', 'Ratio']);
  for (const [name, size, filesOf] of SHAPES.filter((_, index) => only?.includes(index + 1) ?? true)) {
    const { small, large } = inTurn(runs, {
      small: coldBuild(makeFolder('small', filesOf(size))),
      large: coldBuild(makeFolder('large', filesOf(size * 10))),
    });
    printRow(name, size, timeAndMemory(small), timeAndMemory(large), ratio(large, small));
  }
  const printRefusal = startTable('Limits', ['Input', 'Refused in']);
  for (const [name, files] of Object.entries(REFUSED)) {
    printRefusal(name, timeAndMemory(inTurn(runs, { refusal: coldBuild(makeFolder('small', files), 1) }).refusal));
  }
  // Each section embeds the next ten times. That is a warning, so the build succeeds.
  const embeds = onePage(range(30, (n) => `## s${n}\n\n${`![[#s${n + 1}]]\n\n`.repeat(10)}`).join(''));
  printRefusal(
    'Embeds without bound',
    timeAndMemory(inTurn(runs, { refusal: coldBuild(makeFolder('small', embeds)) }).refusal),
  );
}
