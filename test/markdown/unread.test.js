import { expect, test } from 'vitest';
import { page, renderPage } from '../support/sites.js';

test.each([
  '::: package.module',
  '::youtube[A film]{id=1}',
  '!!! note\nNot indented.',
  '/// tip\nNever closed.',
  '== Tab',
  '@tab One',
  '+++ Tab',
  '!> Mind this',
  '@startuml',
  '[!NOTE]\nNot in a quote.',
  '{! a.py [ln:1-2] !}',
  '--8<-- a.md',
  '{{#tabs }}',
  '{{ site.data.list | join }}',
  '.. note:: Text',
  '\\begin{align}\na\n\\end{align}',
  '\\[\na\n\\]',
  '{::options parse_block_html="true" /}',
  "import a from './a.js'",
  '*[HTML]: Hypertext',
  '+-----+-----+\n| a   | b   |',
])('%j is reported at its line', async (text) => {
  const { hints } = await renderPage(`Text.\n\n- An item\n\n  ${text.replaceAll('\n', '\n  ')}`);
  expect(hints).toEqual([
    expect.stringContaining(`docs/a.md:5: "${text.split('\n')[0]}" looks like the syntax of another tool`),
  ]);
});

test('a fence that is a directive is reported', async () => {
  const { hints } = await renderPage('```{r}\na\n```\n\n```{note}\nb\n```');
  expect(hints).toEqual([expect.stringContaining('docs/a.md:5: a code block with "{note}" is a directive')]);
});

test('each kind is reported once for the site', async () => {
  const { hints } = await renderPage('::: a.b\n\n::: c.d\n\n@tab A', { 'b.md': '::: e.f' });
  expect(hints.map((hint) => hint.split(' looks')[0])).toEqual(['docs/a.md:1: "::: a.b"', 'docs/a.md:5: "@tab A"']);
});

test.each([
  '!!! Really, that works',
  '??? what is this',
  '!!! important news today, folks',
  '<<< is a here-string',
  '== is the equality operator',
  '/// A doc comment, pasted as prose.',
  '== is an operator, and so is ==',
  '::std::mem is a path',
  '$$ is the id of the shell',
  'import taxes from abroad',
  '\\!!! note\n\n\\::: a.b',
  '`::: a.b`\n\n    ::: a.b\n\n```\n@tab A\n```',
  'A span `of code\n@tab A\nover lines`',
  '{% raw %}\n{{ site.title }}\n{% endraw %}',
  '{% raw %}{{ site.title }}{% endraw %}',
  '<div>\n@tab A\n</div>',
  page('math: false', '\\begin{align}'),
])('%j raises no alarm', async (text) => {
  expect((await renderPage(text)).hints).toEqual([]);
});

test('syntax that is turned off is meant as text', async () => {
  const off = { '/meta.yaml': 'gen: { markdown: { components: false, math: false } }' };
  expect((await renderPage('::: tip\n:::\n\n$$\nx\n$$', off)).hints).toEqual([]);
});
