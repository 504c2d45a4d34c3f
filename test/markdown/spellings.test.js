import { describe, expect, test } from 'vitest';
import { holding, PNG, page, renderPage } from '../support/sites.js';

const FILES = {
  'p.png': PNG,
  'v.mp4': 'video',
  '/one.txt': 'one\n',
  '/two.py': 'a\nb\nc\nd\n',
  'b.md': '# B\n\nText of B.',
};
const labelsOf = (html) => [...html.matchAll(/<label><input[^>]*>(.*?)<\/label>/g)].map(([, label]) => label);

test.each([
  ['/// tip\nSave often.\n///', '-tip">\n<p class="markdown-alert-title">Tip</p>\n<p>Save often.</p>'],
  ['/// note | A *title*\n\nb\n\n///', '<p class="markdown-alert-title">A <em>title</em></p>\n<p>b</p>'],
  ['/// admonition | T\n    type: warning\n\nb\n///', '-warning">\n<p class="markdown-alert-title">T</p>\n<p>b</p>'],
  ['/// details | T\n    open: true\nb\n///', '<details class="details" open>\n<summary>T</summary>'],
  ['//// note\n/// tip\n```\n///\n```\n///\n////', '<pre><code>///\n</code></pre>\n</div>\n</div>'],
  ['!!! warning A title with no quotes\n    b', '<p class="markdown-alert-title">A title with no quotes</p>\n<p>b</p>'],
  ['!!! warning Mind *this*!', '<p class="markdown-alert-title">Mind <em>this</em>!</p>'],
  ["!!! note 'Quoted'\n    b", '<p class="markdown-alert-title">Quoted</p>'],
  ['!!! note inline end\n    b', '<p class="markdown-alert-title">Note</p>'],
  ['--8<--\none.txt\n;none.txt\ntwo.py:2:2\n--8<--', '">one\n</code></pre>\n<pre><code class="language-py">b\n'],
  ['```\n--8<--\none.txt\ntwo.py:4\n--8<--\n```', '<pre><code>one\nd\n</code></pre>'],
  ['{!one.txt!}', '">one\n</code></pre>'],
  ['<img height="600" src="p.png">', 'style="max-height:600px;'],
  ['{* two.py ln[1,3:4] hl[3] *}', '<span class="line">a\n</span><span class="line marked">c\n</span>'],
  ['## Quit {#app.quit}', '<h2 id="app.quit">Quit</h2>'],
  ['## T {#v1.2 .c}', '<h2 id="v1.2" class="c">T</h2>'],
  ['[l](b.md){#l.c}', '<a href="/b/" id="l" class="c">'],
  ['![Sales | 2024](p.png)', 'alt="Sales | 2024" width="3"'],
  ['{{< card code=true lang="py" >}}\n# a\n{{< /card >}}', '<code class="language-py">'],
  ['{{< step title="T" >}}b{{< /step >}}', '<div class="gen-step">\n<p class="gen-step-title">T</p>'],
  ['a\n{: #b.c}', '<p id="b" class="c">'],
  ['![x]({{"/p.png"}})', '<img src="/p.png" alt="x"'],
  ['![x]({{ "p.png" }})', '<img src="/p.png" alt="x"'],
  ["![x]({{ '/p.png' | prepend: site.baseurl | prepend: site.url }})", '<img src="/p.png" alt="x"'],
  ['![[p.png|A box|120]]', 'alt="A box" width="120" height="80"'],
  ['![A box|120](p.png)', 'alt="A box" width="120"'],
  ['![A box|120x30](https://example.com/p.png)', 'alt="A box" width="120" height="30"'],
  ['![](b.md)', '<div class="embed">\n<h1 id="b">B</h1>\n<p>Text of B.</p>'],
  ['![A film](v.mp4)', '<video controls src="/v.mp4" aria-label="A film"></video>'],
  ['::: steps\n1. a\n:::', '<div class="gen-steps">\n<ol>'],
  ['{{< card link="b.md" title="T" subtitle="*s*" >}}', '<a href="/b/">T</a></p>\n<p><em>s</em></p>'],
  ['a <Badge type="tip" text="<b>" /> b', 'a <span class="gen-badge" data-type="tip">&lt;b&gt;</span> b'],
  ['{{< video v.mp4 loop poster="p.png" >}}', '<video src="/v.mp4" poster="/p.png" controls loop playsinline'],
  ['> [!video] Watch\n> b', '<div class="markdown-alert markdown-alert-video">'],
])('%j gives %j', async (text, expected) => {
  const { html, hints, warnings } = await renderPage(text, FILES);
  expect(html).toContain(expected);
  expect([...hints, ...warnings]).toEqual([]);
});

describe('tabs', () => {
  test.each([
    '::: tabs\n== **A**\na\n\n```\n== No\n```\n== B\nb\n:::',
    '::: tabs\n@tab **A**\na\n@tab:active B\nb\n:::',
    '{{< tabs items="**A**, B" >}}\n{{< tab >}}a{{< /tab >}}\n{{< tab >}}b{{< /tab >}}\n{{< /tabs >}}',
    '/// tab | **A**\na\n///\n\n/// tab | B\nb\n///',
    '{{< tabs >}}\n{{% tab "**A**" %}}a{{% /tab %}}\n{{% tab title="B" %}}b{{% /tab %}}\n{{< /tabs >}}',
  ])('%j is one set of two', async (text) => {
    const { html, hints } = await renderPage(text);
    expect({ labels: labelsOf(html), sets: html.match(/class="tabs"/g).length, hints }).toEqual({
      labels: ['<strong>A</strong>', 'B'],
      sets: 1,
      hints: [],
    });
  });

  test('in a tabpane with a language hold code, unless they ask for text', async () => {
    const tabs = ['"__a__"', 'header="B" lang="yaml"', '"C" text=true'].map(
      (args) => `{{< tab ${args} >}}\n# a comment\n{{< /tab >}}`,
    );
    const { html } = await renderPage(`Text\n\n{{< tabpane lang="toml" >}}\n${tabs.join('\n')}\n{{< /tabpane >}}`);
    expect(html.match(/language-\w+|<h1/g)).toEqual(['language-toml', 'language-yaml', '<h1']);
    expect(labelsOf(html)).toEqual(['__a__', 'B', 'C']);
  });
});

describe('a Markdown page', () => {
  const TABS = '<Tabs>\n  <TabItem label="One">\n    a\n  </TabItem>\n</Tabs>';

  test.each([
    `import Tabs from '@theme/Tabs';\n\n<!-- A note -->\nimport TabItem from '@theme/TabItem';\n\n# Title\n\n${TABS}`,
    `# Title\n\nText.\n\nimport Tabs from '@theme/Tabs'\n\n${TABS}`,
  ])('with imports is read as MDX (%#)', async (text) => {
    const { html, hints } = await renderPage(text);
    expect(html).not.toMatch(/import/);
    expect({ labels: labelsOf(html), hints }).toEqual({ labels: ['One'], hints: [] });
  });

  test('that only shows an import is not', async () => {
    const { html } = await renderPage(
      "    import A from 'a'\n\n```\n\nimport Tabs from '@theme/Tabs'\n```\n\n<Foo>a</Foo>",
    );
    expect(html).toMatch(/<code>import A.*import Tabs.*<Foo>/s);
  });
});

describe('an include', () => {
  test.each([
    ['s.md', 'headless: true', 's.md'],
    ['s.md', 'build: { render: never, list: never }', 's'],
    ['s/index.md', 'headless: true', '/s'],
  ])('of %s with %j shows it, with its image', async (path, keys, typed) => {
    const files = { [path]: page(keys, 'Shared ![](/p.png)'), 'p.png': PNG };
    const { html, files: published, hints, warnings } = await renderPage(`{{< include "${typed}" >}}`, files);
    expect(html).toContain('<p>Shared <img src="/p.png"');
    expect(Object.keys(published).filter((file) => /^[sp][/.]/.test(file))).toEqual(['p.png']);
    expect([...hints, ...warnings]).toEqual([]);
  });

  test('of a section of a page in a headless folder shows that section, and publishes nothing of the others', async () => {
    const part = '## One\n\n![](/secret.png) [a](/secret.yaml)\n\n## Two\n\nb\n\n## Three';
    const files = { 's/index.md': page('headless: true'), 's/part.md': part, 'secret.png': PNG, 'secret.yaml': 'a: 1' };
    const { html, files: published, warnings } = await renderPage('{{< include "s/part.md#Two" >}}', files);
    expect(html).toBe('<h2 id="two">Two</h2>\n<p>b</p>\n');
    expect({ secret: holding(published, 'secret'), warnings }).toEqual({ secret: [], warnings: [] });
  });

  test.each([
    { 's/x.md': page('headless: true\ndraft: true', 'Secret') },
    { 's/x.md': page('headless: true\nprivate: true', 'Secret') },
    { 's/x.md': page('headless: maybe', 'Secret') },
    { 's/x.md': page('headless: true\nexpiryDate: 2001-01-01', 'Secret') },
    { 's/x.md': page('headless: true\npublishDate: 2999-01-01', 'Secret') },
    { 's/x.md': page('headless: true', 'Secret'), 's/_index.md': page('draft: true') },
    { 's/x.md': page('headless: true', 'Secret'), 's/_data.yaml': 'draft: true' },
    { 's/x.md': page('draft: true', 'Secret'), 's/index.md': page('headless: true') },
    { 's/x.md': 'Secret', 's/index.md': page('headless: true\ndraft: true') },
  ])('of a page that is also private is refused (%#)', async (files) => {
    const { files: published, hints } = await renderPage('{{< include "s/x.md" >}}\n\n{{< include "s/x" >}}', files);
    expect(holding(published, 'Secret')).toEqual([]);
    expect(
      hints.filter((hint) => /gen does not include that file because (?!it has "headless: true)/.test(hint)),
    ).toHaveLength(2);
  });
});

test('a path of headings leads to the one below the others', async () => {
  const b = '# B\n\n## Linux\n\n### Setup\n\nApt\n\n## Mac\n\n### Setup\n\nBrew\n\n## C# basics';
  const { html, warnings } = await renderPage(
    '[[b#Mac#Setup]] [[b#B#Linux#Setup]] [[b#C# basics]] [[b#BSD#Setup]]\n\n![[b#Mac#Setup]]',
    { 'b.md': b },
  );
  expect(html.match(/#[\w-]+(?=">)/g)).toEqual(['#setup-1', '#setup', '#c-basics', '#setup-1']);
  expect(html).toMatch(/^(?!.*Apt).*Brew/s);
  expect(warnings).toEqual([expect.stringContaining('points to the anchor "#BSD#Setup"')]);
});

test("URLs in a page's style element are resolved like any other", async () => {
  const css = (...urls) => `<style>a > b { background: ${urls.map((url) => `url("${url}")`)} }</style>`;
  const { html, hints, warnings } = await renderPage(css('/p.png', 'p.png', '#c', '//example.com/a.png', '/none.png'), {
    ...FILES,
    '/meta.yaml': 'url: https://example.com/base/',
    '/static/robots.txt': '',
  });
  expect(html).toBe(css('/base/p.png', '/base/p.png', '#c', '//example.com/a.png', '/base/none.png'));
  expect({ hints, warnings }).toEqual({ hints: [expect.stringContaining('"/none.png" matches no')], warnings: [] });
});

test.each([
  ['![](IMG_1.HEIC)', 'most browsers cannot show'],
  ['![[IMG_1.HEIC]]', 'most browsers cannot show'],
  ['<img src="IMG_1.HEIC">', 'most browsers cannot show'],
  ['{{< video >}}', 'it has no "src"'],
  ['{{< video "https://youtu.be/a.b" >}}', 'Call "youtube" or "vimeo"'],
  ['/// caption\nb\n///', 'there is no component "caption"'],
])('%j is reported', async (text, cause) => {
  expect((await renderPage(text, { 'IMG_1.HEIC': 'x' })).hints).toEqual([expect.stringContaining(cause)]);
});
