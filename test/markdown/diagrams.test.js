import { describe, expect, test } from 'vitest';
import { drawMermaid } from '../../src/markdown/diagrams/mermaid/mermaid.ts';
import { browserTest, openTab } from '../support/browser.js';
import { RANDOM_DIAGRAMS } from '../support/diagrams.js';
import { describeBoth, loadMermaid } from '../support/mermaid.js';
import { holding, publish, renderPage, seededRandom } from '../support/sites.js';

const fence = (source) => `\`\`\`mermaid\n${source}\n\`\`\`\n\n`;
const PIE = 'pie\n"Dogs": 3';

describe('what gen draws itself is what Mermaid draws', () => {
  browserTest.each(Object.keys(RANDOM_DIAGRAMS))('for a random %s', { timeout: 180_000 }, async (kind) => {
    const tab = await openTab();
    await loadMermaid(tab);
    const random = seededRandom(Number(process.env.GEN_SEED ?? 1));
    const sources = Array.from({ length: 300 }, () => RANDOM_DIAGRAMS[kind](random));
    const drawn = sources.map((source) => [source, drawMermaid(source)]).filter(([, svg]) => svg !== null);
    expect(drawn.length).toBeGreaterThan(60);
    for (const [source, svg] of drawn) {
      const { own, real } = await describeBoth(tab, source, svg);
      expect(own, source).toEqual(real);
    }
  });

  browserTest.each([
    [
      'graph TD; A-->B; B[Check]-->C; C{Done?}-->A',
      { nodes: ['A rectangle  in ', 'Check rectangle  in ', 'Done? diamond  in '] },
    ],
    ['graph TD\nA-->B\nsubgraph S\nB\nend', { nodes: ['A rectangle  in ', 'B rectangle  in S'] }],
    ['graph TD\nsubgraph 前端\nA\nend\nsubgraph 后端\nB\nend', { groups: ['前端 in ', '后端 in '] }],
    [
      'sequenceDiagram\nalt yes\nA->>B: one\nelse no\nB--)A: two\nend',
      { steps: ['alt [yes]', 'A ->> B: one', 'divider [no]', 'B --) A: two', 'end'] },
    ],
  ])('for %j', async (source, expected) => {
    const tab = await openTab();
    await loadMermaid(tab);
    const { own, real } = await describeBoth(tab, source, drawMermaid(source));
    expect(own).toEqual(real);
    expect(own).toMatchObject(expected);
  });
});

test('all that the grammars do not account for is left to the browser, with no message', async () => {
  const sources = [
    ...['A }o--o{ B : has', '"A b" ||--|| C : is', 'p[Person] {\nstring name\n}'].map((line) => `erDiagram\n${line}`),
    ...['A<|--B', 'A <--> B', 'A *-- B', 'A -- B', 'class A {\n-name: string\n}', 'A : List~int~ all'].map(
      (line) => `classDiagram\n${line}`,
    ),
    ...[
      'alt a\nA->>B: a\nelse b\nNote over A: n\nA->>B: b\nend',
      'A-xB: lost',
      'A<<->>B: both',
      'rect red\nA->>B: a\nend',
    ]
      .concat('A->>B: a\nactivate B', 'autonumber\nA->>B: a')
      .map((lines) => `sequenceDiagram\n${lines}`),
    ...['A <--> B', 'A --o B', 'A[/x/]', 'A[**x**]', 'A --> B\nclick A "/"'].map((line) => `graph TD\n${line}`),
    '---\ntitle: Shown\n---\ngraph TD\nA',
    ...[PIE, 'gantt\nsection A\nb :2024-01-01, 3d', 'gitGraph\ncommit', 'timeline\n2024 : a'],
  ];
  const { html, hints } = await renderPage(sources.map(fence).join(''));
  expect(hints).toEqual([]);
  expect(html.match(/<svg|diagram-source/g)).toEqual(sources.map(() => 'diagram-source'));
});

test.each([
  ['an edge would pass behind a node', 'graph TD\nA --> B\nB --> C\nC --> D\nA --> D\nA --> C'],
  ['a shared trunk would suggest another edge', 'graph TD\nA --> C\nA --> D\nB --> D\nB --> E\nA --> E'],
  ['a label would be cut off', `sequenceDiagram\nA->>B: ${'long '.repeat(20)}`],
])('a drawing is not used where %s', (_, source) => {
  expect(drawMermaid(source)).toBeNull();
});

test.each([
  ['graph TD\nA[f(x)] --> B', 'Mermaid cannot read it (Parse error on line 2'],
  ['graph TD\nA --> end', 'Mermaid cannot read it'],
  ['mindmap\n  root', 'does not support "mindmap" diagrams. For the full library, run "npm install mermaid"'],
  ['graph TD\nA["$$x^2$$"]', 'cannot draw math'],
  ['', 'does not specify a diagram type'],
])('%j stays code, with a hint', async (source, cause) => {
  const { html, hints, files } = await renderPage(fence(source));
  expect(html).toContain('<code class="language-mermaid">');
  expect(hints).toEqual([expect.stringContaining(cause)]);
  expect(holding(files, 'assets/gen/')).toEqual([]);
});

describe('a call of mermaid', () => {
  const BODY = '%%{init: {"theme": "forest"}}%%\n%% A comment\npie\n"*a*": 1';
  const CALLS = [
    ['{{< mermaid >}}', '{{< /mermaid >}}'],
    ['{% mermaid %}', '{% endmermaid %}'],
    ['{% mermaid() %}', '{% end %}'],
    ['::: mermaid', ':::'],
  ];

  test.each(CALLS)('in %s is a diagram, with its own comments', async (opening, closing) => {
    const { html, hints, warnings } = await renderPage(`${opening}\n${BODY}\n${closing}\n\nAfter. %%Private%%`);
    expect(html).toContain(
      `<pre class="diagram-source">${BODY.replaceAll('"', '&quot;')}\n</pre></div>\n<p>After.</p>`,
    );
    expect([...hints, ...warnings]).toEqual([]);
  });

  test.each(['{{< mermaid />}}', '::: mermaid'])(
    'that %s does not close keeps later comments private',
    async (opening) => {
      const { files } = await renderPage(`${opening}\n\n%%Secret%%\n\n::: tip\nb\n:::`);
      expect(holding(files, 'Secret')).toEqual([]);
    },
  );

  test.each(CALLS)("in %s goes to the theme's own component", async (opening, closing) => {
    const own = { '/theme/templates/components/mermaid.hbs': '<div>{{@body}}</div>' };
    const { html } = await renderPage(`${opening}\n*a*\n${closing}`, own);
    expect(html).toBe('<div><p><em>a</em></p>\n</div>\n');
  });
});

test('only the pages with such a diagram load Mermaid', async () => {
  const { files } = await publish({ 'a.md': fence(PIE), 'b.md': fence('graph TD; A-->B') });
  expect(holding(files, 'gen/diagrams.js')).toEqual(['.gen-manifest', 'a/index.html', 'assets/gen/diagrams.js']);
  expect(files['assets/gen/mermaid.min.js'].length).toBeGreaterThan(2_000_000);
});

test("the site's own Mermaid is published instead, and is not run", async () => {
  const own = { '/node_modules/mermaid/dist/mermaid.min.js': 'throw new Error("mine")' };
  const { files, hints, html } = await renderPage(fence('mindmap\n  root'), own);
  expect(html).toContain('<pre class="diagram-source">mindmap');
  expect({ script: files['assets/gen/mermaid.min.js'], hints }).toEqual({
    script: 'throw new Error("mine")',
    hints: [],
  });
});

test('a Mermaid from before version 10 is not used', async () => {
  const old = {
    '/node_modules/mermaid/dist/mermaid.min.js': 'old',
    '/node_modules/mermaid/package.json': '{"version": "9.4.3"}',
  };
  const { files } = await renderPage(fence(PIE), old);
  expect(files['assets/gen/mermaid.min.js'].length).toBeGreaterThan(2_000_000);
});
