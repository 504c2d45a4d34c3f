import { expect, test } from 'vitest';
import { holding, load, page, publish, renderPage } from '../support/sites.js';

const count = (html, tag) => html.split(`<${tag}`).length - 1;

test.each([
  ['$$a = b \\\\ c = d$$', 'mtr', 2],
  ['$$a \\tag{1} \\\\ b \\tag{2}$$', 'mtr', 2],
  ['$$a &= b \\\\ c &= d \\\\$$', 'mtr', 2],
  ['$$\\sum_{\\substack{a \\\\ b}} c$$', 'mtable', 1],
  [
    '$$\n\\begin{eqnarray}\na &=& b \\\\\nc &<& \\begin{cases} 1 & x \\end{cases}\n\\end{eqnarray}\n$$',
    'span class="tml-number"',
    2,
  ],
  ['$\\newcommand{\\twice}[1]{#1#1}$ then $\\twice{x}$', 'mi>x', 2],
  ['$\\newcommand\\R{r}$ $\\renewcommand{\\R}{s}$ $\\R$', 'mi>s', 1],
  ['$\\def\\a{y}\\let\\b\\alpha$ $\\a\\b$', 'mi>', 2],
  ['$\\DeclareMathOperator*{\\best}{arg\\,best}$ $\\best_x$', 'math', 1],
  ['$\\mbox{if so}$ $\\text{a_b}$', 'mtext', 2],
  ['The $k$th of the $0$s, and $)$', 'math', 3],
  ['$$\\newcommand{\\a}{b}$$', 'div', 0],
])('%j has %s %d times', async (text, tag, times) => {
  const { html, hints } = await renderPage(text);
  expect({ times: count(html, tag), hints }).toEqual({ times, hints: [] });
});

test('the style of one table does not reach the next', async () => {
  const matrix = '\\begin{matrix} a \\\\ b \\end{matrix}';
  const lastOf = async (text) => (await renderPage(text)).html.split('<math').at(-1);
  expect(await lastOf(`$\\renewcommand{\\arraystretch}{3}${matrix}$ $${matrix}$`)).toBe(await lastOf(`$${matrix}$`));
});

test('bars in math and code do not end a cell, unless the row needs them', async () => {
  const { html, hints } = await renderPage(
    '| $|x|$ | b |\n|---|---|\n| $P(A|B)$ | last |\n| `a|b` | {{< badge c >}} |\n|$5|6$|',
  );
  const cells = html
    .match(/<t[hd]>.*/g)
    .map((cell) => cell.replace(/<math alttext="(.*?)".*<\/math>/, '$1').replace(/<.*?>/g, ''));
  expect({ cells, hints }).toEqual({ cells: ['|x|', 'b', 'P(A|B)', 'last', 'a|b', 'c', '$5', '6$'], hints: [] });
});

test.each([
  ['a | b\n--|--\n$ x | y $ | lost', '3: this row has more cells than the table\'s header, so "lost" is left out'],
  ['$\\eqref{none}$', '1: no equation on this page has the label "none"'],
  ['$a$\n\n<div>\n<code>$b$</code>\n$c$\n</div>', '5: "$c$" is inside raw HTML'],
])('%j is reported', async (text, message) => {
  expect((await renderPage(text)).hints).toEqual([expect.stringContaining(`docs/a.md:${message}`)]);
});

test('math and components in headings are rendered in the title and the contents', async () => {
  const { files, problems } = await publish({
    'a.md':
      '# The $\\alpha$ decay {{< badge New >}}\n\n## In $\\mathbb{R}^n$\n\n## Old {{< badge Gone >}} [one](b.md) {{< toc />}}',
    'b.md': page('title: On $\\beta$ <rays>'),
  });
  const html = files['a/index.html'];
  expect(html).toContain('<title>The α decay ·');
  expect(html).toMatch(/<h1>The <math alttext="\\alpha"><mi>α<\/mi><\/math> decay <span class="gen-badge"[^>]*>New</);
  expect(html).toMatch(
    /<a href="#in-mathbbrn">In <math.*?<a href="#old--one">Old <span class="gen-badge"[^>]*>Gone<\/span> one/s,
  );
  expect(files['b/index.html']).toMatch(/<h1>On <math alttext="\\beta">.*<\/math> &lt;rays&gt;<\/h1>/);
  expect(problems.map(({ code }) => code)).toEqual([]);
});

test('a title with math has symbols, and the URL that its TeX gives', async () => {
  const site = await load({
    'blog/2024-01-02-a.md': '# $\\alpha$ in $O(n \\log n)$ or $\\frac{1}{2}$',
    '/meta.yaml': 'gen: { permalinks: { blog: "/:title/" } }',
  });
  const [{ title, url }] = site.root.posts;
  expect({ title, url }).toEqual({ title: 'α in O(n log n) or \\frac{1}{2}', url: '/alpha-in-o-n-log-n-or-frac-1-2/' });
});

test('only the pages that show math link its styles', async () => {
  const { files } = await publish({ 'a.md': '$x$', 'b.md': 'Costs $5.', 'c.md': '![[a]]' });
  expect(holding(files, 'href="/assets/gen/temml.css')).toEqual(['a/index.html', 'c/index.html']);
  expect(Object.keys(files).filter((file) => file.startsWith('assets/gen/'))).toEqual(
    ['Temml.woff2', 'math.css', 'stix-two-math.woff2', 'temml.css'].map((name) => `assets/gen/${name}`),
  );
});

test('a site that needs none of the added files has none', async () => {
  const copy = { '/theme/assets/gen/math.css': 'math { color: red }' };
  const { files } = await publish({
    ...copy,
    'a.md': '=== "A"\n    a\n\n## Below\n\n```mermaid\ngraph TD; A-->B\n```',
  });
  expect(holding(files, 'assets/gen')).toEqual([]);
});

test('a call with no component stays out of the title and the contents', async () => {
  const { files } = await publish({ 'a.md': '# One {{< nope >}}\n\n## Two {{< nope >}}\n\n## Three' });
  expect(files['a/index.html']).toMatch(/<h1>One<\/h1>.*<a href="#two">Two<\/a>/s);
});
