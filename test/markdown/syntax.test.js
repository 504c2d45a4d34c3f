import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEFAULT_MARKDOWN } from '../../src/markdown/construct.ts';
import { walkMarkers } from '../../src/markdown/document.ts';
import { parseMarkdown } from '../../src/markdown/parser.ts';
import { textOf } from '../support/arbitraries.js';
import { nodesOf } from '../support/html.js';
import { load, PNG, page, renderPage } from '../support/sites.js';

const withOptions = (options) => ({ '/meta.yaml': `gen: ${options}` });

test.each([
  ['$x^2$', '<math alttext="x^2"><msup><mi>x</mi><mn'],
  ['$$\nx\n$$', '<div class="math"><math alttext="x" display="block"'],
  ['```math\nx\n```', '<div class="math">'],
  [page('math: true', '\\(x\\)'), '<p><math alttext="x"><mi>x</mi></math></p>'],
  ['$\\eqref{e}$\n\n$$\n\\begin{equation}x\\label{e}\\end{equation}\n$$', '<a href="#e">(1)</a>'],
  ['```mermaid\ngraph TD; A-->B;\n```', '<div class="diagram" role="img" aria-label="A, B"><svg'],
  ['```dot\ndigraph { a -> b }\n```', 'stroke="currentColor"'],
  ['A\nB\n: c', '<dl>\n<dt>A</dt>\n<dt>B</dt>\n<dd>c</dd>\n</dl>'],
  ['==a== :tada:', '<p><mark>a</mark> 🎉</p>'],
  ['a\n{: .b #c}', '<p class="b" id="c">a</p>'],
  ['[a](https://example.com){target=_blank}', '<a href="https://example.com" target="_blank">a</a>'],
  ['x <span>a</span>{: .b .c}', '<span class="b c">a</span></p>'],
  ['<div markdown="1">\n*a*\n</div>\n```\nb\n```', '<div>\n<p><em>a</em></p>\n</div>\n<pre><code>b'],
  ['<div markdown="1">\n<span>\n*a*\n</span>\n</div>', '<p><span>\n<em>a</em>\n</span></p>\n</div>'],
  ['a ^block', '<p id="^block">a</p>'],
  ['![[p.png]]^block', '<p id="^block"><img'],
  ['[[a|`b`]]', '<a href="/a/"><code>b</code></a>'],
  ['```text title="a.txt"\nx\n```', '<figure class="code-block">\n<figcaption>a.txt</figcaption>'],
  ['```text {2} linenos\nx\ny\n```', '<span class="line marked" data-line="2">y\n</span>'],
  ['```text\nx // [!code ++]\n```', '<span class="line added">x\n</span>'],
])('%j gives %j', async (text, html) => {
  const result = await renderPage(text, { 'p.png': PNG });
  expect(result.html).toContain(html);
  expect([result.warnings, result.hints, result.html.includes('googleapis')]).toEqual([[], [], false]);
});

test.each([
  ['{ macros: { RR: y } }', '$\\RR$', '<mi>y</mi>'],
  ['{ markdown: { typography: true } }', '"a" -- b', '“a” – b'],
  ['{ markdown: { breaks: true } }', 'a\nb', 'a<br>\nb'],
  ['{ markdown: { inlineTags: true } }', 'a #rust #1', 'a <a class="tag" href="/tags/rust/">#rust</a> #1'],
  ['{ markdown: { escapes: true } }', '`{{</* x */>}}`', '<code>{{&lt; x &gt;}}</code>'],
  ['{ markdown: { math: false, marks: false, emoji: false } }', '$x$ ==a== :tada:', '$x$ ==a== :tada:'],
  ['{ markdown: { components: false } }', '{% note %}\n\n> [!NOTE]\n> a', '{% note %}</p>\n<div class="markdown-alert'],
  ['{ markdown: { embeds: false } }', '![[a]]', '<p><a href="/a/">a</a></p>'],
])('with %s, %j gives %j', async (options, text, html) => {
  expect((await renderPage(text, withOptions(options))).html).toContain(html);
});

test('what only looks like syntax stays as it is', async () => {
  const prose = [
    'From $5 to $10, or 5$ and 6$.',
    '$HOME/$USER and $A_$B',
    'Cafe A ($$) and Cafe B ($$).',
    'a == b and c == d',
    '10:30:45 a:b:c',
    'std::vec::Vec',
    '100%% or 50%%',
    'A set {x=1} or {#if}',
    '{{ title }} {{name}}',
    '!!! Really',
    '2 ^10',
  ];
  const code = '$x$ ==a== :tada: {{< note >}} {% raw %} ![[b]] {.a}\n::: tip\n!!! note "a"\n{{#include none.rs}}';
  const { html, hints } = await renderPage(`${prose.join('\n\n')}\n\n\`\`\`\n${code}\n\`\`\`\n`);
  const shown = nodesOf(html)
    .filter(({ nodeName }) => nodeName === '#text')
    .map(({ value }) => value.trim());
  expect([shown.filter(Boolean), hints]).toEqual([[...prose, code], []]);
});

test.each([
  ['$\\nope{x}$', '$\\nope{x}$', 'this formula cannot be read'],
  ['```mermaid\npie\nnope\n```', '<code class="language-mermaid">pie', 'this diagram is shown as a code block'],
  ['```dot\ndigraph {\n```', '<code class="language-dot">', 'this diagram is shown as a code block'],
  ['::: tip\nb', '::: tip\nb', 'is never closed'],
  ['{% note %} b', '{% note %} b', 'is never closed'],
  ['{% comment a %} b', '{% comment a %} b', 'is never closed'],
  ['{{< figure src="a >}}\n\nb {{< vimeo 1 title="z" >}}', '<p>{{&lt; figure', 'is never closed'],
  ['{{< include >}}', 'include', 'does not specify a page'],
  ['{{< figure >}}', '{{&lt; figure', 'has no "src"'],
  ['{% endnote %}', '{% endnote %}', 'has no opening tag'],
  ['{% youtube %}', '{% youtube %}', 'needs a video id'],
])('%j is shown as plain text, with a hint at its line', async (text, shown, cause) => {
  const { html, hints } = await renderPage(`%%\n%%\na\n\n${text}`);
  expect(html).toContain(shown);
  expect(hints).toEqual([expect.stringMatching(new RegExp(`^docs/a.md:5: .*${cause}`))]);
});

test('a formula is its TeX in plain text', async () => {
  expect((await load({ 'a.md': 'Half $\\frac{1}{2} < 1$.' })).find('a').description).toBe('Half \\frac{1}{2} < 1.');
});

const UNITS = [
  ...[
    '\n',
    '\n\n',
    '    ',
    '> ',
    '- ',
    '## ',
    'a',
    ' ',
    '`',
    '```\n',
    '|a|\n|-|\n',
    '[a](',
    ')',
    '![',
    ']',
    '*',
    '[^1]',
    '\n[^1]: ',
  ],
  ...[
    '$',
    '$$',
    '==',
    ':tada:',
    '\n: ',
    '{.a}',
    '{: onclick=x}',
    ' ^abc',
    '![[b]]',
    '![[a#a]]',
    '[[toc]]',
    '<!--more-->',
    '%%',
  ],
  ...[
    '\n::: tip a\n',
    '\n:::\n',
    '\n!!! note "a"\n',
    '\n=== "a"\n',
    '[!tip]- ',
    '{{< note >}}',
    '{{< /note >}}',
    '{% raw %}',
    '{% endraw %}',
  ],
  ...[
    '{{< ref b >}}',
    '{% x "<script>" %}',
    '{% endx %}',
    '{{< figure src="javascript:x" link=" javascript:x" alt="\\"><script>" >}}',
    '<script>',
    'javascript:x',
  ],
  ...[
    '{{< details class="\\" onclick=\\"x" title="<script>" >}}',
    '{{< /details >}}',
    '$\\href{javascript:x}{a}$',
    '$\\text{<script>}$',
    '{{< highlight >}}',
    '{{< /highlight >}}',
  ],
];

test('any text parses, and each of its marks names a slot that has a line in it', () => {
  fc.assert(
    fc.property(textOf(UNITS, 25), fc.boolean(), (text, isMdx) => {
      const { html, slots } = parseMarkdown({ text, isMdx }, DEFAULT_MARKDOWN);
      const marked = [];
      walkMarkers(
        html,
        () => {},
        (index) => marked.push(slots[index]?.line),
      );
      expect(marked.filter((line) => !(line >= 1 && line <= text.split('\n').length))).toEqual([]);
    }),
    { numRuns: 3000 },
  );
});

test('with html: false no text brings in a script, and none leaves a mark behind', async () => {
  const texts = fc.sample(textOf(UNITS, 20), 1500);
  const pages = Object.fromEntries(texts.map((text, index) => [`p${index}.md`, `x\n\n${text}`]));
  const { files } = await renderPage('## a', { ...pages, 'b.md': 'b', ...withOptions('{ html: false }') });
  const isScript = ({ nodeName, attrs = [] }) =>
    nodeName === 'script' ||
    attrs.some(({ name, value }) => /^on/.test(name) || (/href|src/.test(name) && /^\s*javascript:/i.test(value)));
  const isSpoilt = (html) => /[\0\ufdd0\ufdd1]/.test(html) || nodesOf(html).some(isScript);
  expect(texts.filter((_, index) => isSpoilt(files[`p${index}/index.html`]))).toEqual([]);
});
