// Pages with ten component calls each beside Hugo's shortcodes, and what formulas and diagrams cost.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { generatePages } from '../corpus.js';
import { inTurn, ratio, startTable, timeAndMemory, timeProcess } from '../measure.js';
import { buildCold, TOOLS, writeSite } from '../tools.js';

const COUNT = 1000;

const COMPONENTS = {
  gen: [
    ['theme/templates/components/aside-box.hbs', '<aside class="{{@args.kind}}">{{@body}}</aside>'],
    ['theme/templates/components/badge.hbs', '<span class="badge">{{@args.[0]}}</span>'],
    ['theme/templates/components/card.hbs', '<a class="card" href="{{url}}">{{@args.label}}: {{title}}</a>'],
  ],
  hugo: [
    ['layouts/shortcodes/aside-box.html', '<aside class="{{ .Get "kind" }}">{{ .Inner | markdownify }}</aside>'],
    ['layouts/shortcodes/badge.html', '<span class="badge">{{ .Get 0 }}</span>'],
    [
      'layouts/shortcodes/card.html',
      '<a class="card" href="{{ .Page.RelPermalink }}">{{ .Get "label" }}: {{ .Page.Title }}</a>',
    ],
  ],
};

function callOf(number) {
  if (number % 3 === 0) return `{{< aside-box kind="tip" >}}\nMind the **${number}th** step.\n{{< /aside-box >}}`;
  return number % 3 === 1 ? `New in {{< badge "v${number}" >}} and later.` : `{{< card label="See ${number}" >}}`;
}

/** How many of each a page gets, and one of them by its number. */
const EXTRAS = {
  Formulas: [10, (number) => `So $\\sum_{i=1}^{${number}} \\frac{x_i^2}{\\sqrt{n}} \\le \\alpha$ holds.`],
  'Mermaid flowcharts': [
    1,
    (number) =>
      `\`\`\`mermaid\nflowchart LR\n  A[Read ${number}] --> B{Ready?}\n  B -->|yes| C[Write]\n  B -->|no| D[Wait] --> A\n\`\`\``,
  ],
  'Graphviz diagrams': [
    1,
    (number) => `\`\`\`dot\ndigraph { read${number} -> ready -> write; ready -> wait -> read${number} }\n\`\`\``,
  ],
};

function withEach(pages, count, make) {
  return pages.map((page, index) => ({
    ...page,
    body: [page.body, ...Array.from({ length: count }, (_, number) => make(index * count + number))].join('\n\n'),
  }));
}

export default function ({ runs, peers }) {
  const pages = withEach(generatePages('post', COUNT), 10, callOf);
  const tools = ['gen', ...peers.filter((peer) => peer === 'hugo')];
  const builds = tools.map((tool) => {
    const site = writeSite(tool, pages, { files: COMPONENTS[tool] });
    const build = () => {
      const result = buildCold(tool, site, pages);
      const html = readFileSync(join(site, TOOLS[tool].out, pages[0].folder, pages[0].name, 'index.html'), 'utf8');
      if (html.match(/<aside|class="?(?:badge|card)/g).length !== 10) throw new Error(`${tool} left calls out.`);
      return result;
    };
    return [tool, build];
  });
  const { gen, hugo } = inTurn(runs, Object.fromEntries(builds));
  startTable('Components', ['Site', 'gen', 'hugo', 'Ratio'])(
    `${COUNT} posts with ten calls`,
    timeAndMemory(gen),
    timeAndMemory(hugo),
    ratio(gen, hugo),
  );

  const printRow = startTable('Formulas and diagrams', ['In 1,000 notes', 'Cold', 'For each', 'With the cache']);
  const notes = generatePages('note', COUNT);
  let plain;
  for (const [name, [count, make]] of Object.entries({ None: [0], ...EXTRAS })) {
    const site = writeSite('gen', withEach(notes, count, make));
    const { cold, cached } = inTurn(runs, {
      cold: () => buildCold('gen', site, notes),
      cached: () => timeProcess(TOOLS.gen.command, site),
    });
    plain ??= cold;
    const each = count > 0 ? `${((1000 * (cold.seconds - plain.seconds)) / (count * COUNT)).toFixed(2)} ms` : '';
    printRow(`${name}: ${count * COUNT}`, timeAndMemory(cold), each, timeAndMemory(cached));
  }
}
