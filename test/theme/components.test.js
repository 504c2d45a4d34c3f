import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { browserTest, openTab } from '../support/browser.js';
import { start, startHost } from '../support/servers.js';
import {
  BARE_THEME,
  failures,
  gen,
  hints,
  holding,
  load,
  makeSite,
  messages,
  PNG,
  PROJECT,
  publish,
  readFolder,
  renderPage,
  titles,
  write,
} from '../support/sites.js';

const component = (name, source) => ({ [`/theme/templates/components/${name}.hbs`]: source });
const BOX = component('box', '<div title="{{@args.k}}">{{title}}:{{@body}}</div>');

describe('a call', () => {
  test.each([
    '::: box k="v"\n*b*\n:::',
    '{{< box k="v" >}}\n*b*\n{{< /box >}}',
    "{{% box k='v' %}}\n*b*\n{{% /box %}}",
    '{% box k=v %}\n*b*\n{% endbox %}',
    '{% box(k="v") %}\n*b*\n{% end %}',
    '!!! box\n    *b*\n{: k=v}',
    '> [!box]\n> *b*\n{: k=v}',
  ])('%j is the same', async (text) => {
    expect(await renderPage(text, BOX)).toMatchObject({
      html: '<div title="v">A:<p><em>b</em></p>\n</div>\n',
      hints: [],
    });
  });

  test('is a tag in MDX', async () => {
    const { files } = await renderPage('', {
      ...BOX,
      'm.mdx': 'import A from "a"\n\nimport duties rose.\n\n<Box k="v">\n*b*\n</Box>',
    });
    expect(files['m/index.html']).toBe('<p>import duties rose.</p>\n<div title="v">M:<p><em>b</em></p>\n</div>\n');
  });

  test('nests, and stands in a line, a list, a table and a target', async () => {
    const text =
      '{{ w(k="<a>") }}\n\n- {% w %}a {% w %}b{% endw %}{% endw %}\n\n|h|\n|-|\n|{{< w k=1 />}}|\n\n[t](https://example.com/{{< w k=u />}})';
    const { html } = await renderPage(text, component('w', '{{@args.k}}{{#if @body}}({{@body}}){{/if}}\n'));
    for (const part of ['<p>&lt;a&gt;</p>', '<li>(a (b))</li>', '<td>1</td>', '<a href="https://example.com/u">t</a>'])
      expect(html).toContain(part);
  });

  test('that prints a block leaves its paragraph', async () => {
    const { html } = await renderPage('a {{< box />}} b\n\n{{< box />}} c', BOX);
    expect(html).toBe('<p>a </p>\n<div title="">A:</div>\n<p> b</p>\n<div title="">A:</div>\n<p> c</p>\n');
  });

  test('with no component stays as typed, with one hint, or is a callout', async () => {
    const { html, hints } = await renderPage('{% x 1 %} [a]({% x %})\n\n::: odd\nb\n:::');
    expect(html).toBe(
      '<p>{% x 1 %} [a]({% x %})</p>\n<div class="markdown-alert markdown-alert-odd">\n<p class="markdown-alert-title">Odd</p>\n<p>b</p>\n</div>\n',
    );
    expect(hints).toEqual([expect.stringContaining('docs/a.md:1: there is no component "x"')]);
  });

  test('has its links and headings counted, unless its body is never printed', async () => {
    const text =
      '::: box\n## In\n[[b]] [x](none.md)\n:::\n\n::: drop\n## Out\n[[c]] [x](gone.md)\n:::\n\n[c]({{< ref "d.md#top" >}})';
    const files = { ...BOX, ...component('drop', ''), 'a.md': text, 'b.md': '', 'c.md': '', 'd.md': '' };
    const site = await load(files);
    const { toc, links, text: words } = site.find('a');
    expect([titles(toc), titles(links), titles(site.find('d').backlinks), words]).toEqual([
      ['In'],
      ['B', 'D'],
      ['A'],
      'A: In b x c',
    ]);
    expect(messages(site)).toEqual([expect.stringContaining('docs/a.md:3: link "none.md"')]);
  });

  test('in the heading that is the title is a hint', async () => {
    expect((await renderPage('# A {{< box />}}', BOX)).hints).toEqual([
      expect.stringContaining('this heading is the page title'),
    ]);
  });

  test('that reads its own result is an error with the chain', async () => {
    const files = {
      ...BARE_THEME,
      ...component('show', '{{#with (find @args.[0])}}{{html}}{{/with}}'),
      'a.md': '{{< show b >}}',
      'b.md': '{{< show a >}}',
    };
    expect((await failures(files))[0]).toContain('docs/a.md → docs/b.md → docs/a.md');
  });

  test("to a broken template names the template's line, and with bad arguments its own", async () => {
    expect(await failures({ ...component('bad', '\n{{nope 1}}'), 'a.md': '{{< bad >}}' })).toEqual([
      expect.stringContaining('theme/templates/components/bad.hbs:2: there is no helper'),
    ]);
    expect((await renderPage('a\n\n{{< pages select="[[" >}}')).warnings).toEqual([
      expect.stringContaining('docs/a.md:3: this call of "pages" is shown as plain text'),
    ]);
  });
});

test.each([
  [
    '> [!WARNING]\n> a',
    '<div class="markdown-alert markdown-alert-warning">\n<p class="markdown-alert-title">Warning</p>\n<p>a</p>\n</div>\n',
  ],
  [
    '> [!faq]+\u00a0*T*\n> a',
    '<details class="markdown-alert markdown-alert-faq" open>\n<summary class="markdown-alert-title"><em>T</em></summary>',
  ],
  ['{{< callout tip "T" >}}a{{< /callout >}}', 'markdown-alert-tip">\n<p class="markdown-alert-title">T</p>'],
  ['::: details T\na\n:::', '<summary>T</summary>\n<p>a</p>'],
  ['::: code-group\n```text [A]\na\n```\n:::', ' checked>A</label>\n<div class="tab-panel">\n<pre>'],
  [
    '{{< figure src="p.png" caption="*c*" >}}',
    '<img src="/p.png" alt="" loading="lazy">\n<figcaption><em>c</em></figcaption>',
  ],
  [
    '{{< tabs >}}\n  {{< tab A >}}\n    a\n\n    ```\n    b\n    ```\n  {{< /tab >}}\n{{< /tabs >}}',
    '<p>a</p>\n<pre><code>b\n</code></pre>\n</div>\n</div>\n</div>',
  ],
  ['{% comment %}a{% endcomment %}\n\n## B\n\nb', /^<h2/],
  ['{{< youtube abc >}}', 'src="https://www.youtube-nocookie.com/embed/abc"'],
  ['{{ vimeo(id="1") }}', 'src="https://player.vimeo.com/video/1?dnt=1"'],
  ['[TOC]\n\n## B\n\n## C {.no_toc}', '<nav class="contents"><ul><li><a href="#b">B</a></li></ul></nav>'],
  [
    '{{< pages select="file" sort="-title" limit=1 >}}',
    '<ul class="pages">\n<li><a href="/b/">B</a> <time datetime="2024-01-02">January 2, 2024</time></li>\n</ul>',
  ],
  ['[b]({% post_url 2024-01-02-b %})', '<a href="/b/">b</a>'],
  ['a{% comment %}b{% endcomment %}{% raw %}{% tip %}{% endraw %}', '<p>a{% tip %}</p>'],
  [
    '{% highlight text %}\n{% raw %}{% endhighlight %}{% endraw %}\n{% endhighlight %}',
    '<pre><code class="language-text">{% endhighlight %}\n</code></pre>',
  ],
])('the built-in %j gives %j', async (text, html) => {
  const result = await renderPage(text, { 'p.png': PNG, '2024-01-02-b.md': '' });
  expect(result.html).toMatch(html);
  expect([result.warnings, result.hints]).toEqual([[], []]);
});

test('templates in markdown/ print links, pictures, headings, tables and code', async () => {
  const hooks = {
    link: '[{{@args.url}} {{@args.isExternal}} {{@body}}]',
    image: '[{{@args.url}} {{@args.alt}} {{@args.width}}]',
    heading: '<h6>{{@args.level}} {{@args.id}} {{@body}}</h6>',
    table: '<table class="t">{{@body}}</table>',
    code: '<pre>{{@args.language}} {{@body}}</pre>',
    'code-mermaid': '<div>{{@args.code}}</div>',
  };
  const files = Object.fromEntries(
    Object.entries(hooks).map(([name, source]) => [`/theme/templates/markdown/${name}.hbs`, source]),
  );
  const text =
    '## *H*\n\n[*a*](a.md) <https://example.com> [[a]] ![b](p.png) ![[p.png|9]]\n\n|c|\n|-|\n\n```text\n<\n```\n```mermaid\npie\n```';
  expect((await renderPage(text, { ...files, 'p.png': PNG })).html.replaceAll('\n', '')).toBe(
    '<h6>2 h <em>H</em></h6><p>[/a/ false <em>a</em>] [https://example.com true https://example.com] [/a/ false a] [/p.png b 3] [/p.png p 9]</p><table class="t"><thead><tr><th>c</th></tr></thead></table><pre>text &lt;</pre><div>pie</div>',
  );
});

test('main.css includes content.css, but not an unrelated one of the site', async () => {
  const ejected = `${readFileSync(join(PROJECT, 'theme/assets/content.css'))}.mine{top:0}`;
  const mainWith = async (css) => (await publish({ 'a.md': '', '/assets/content.css': css })).files['assets/main.css'];
  const [unrelated, own] = [await mainWith('.mine{top:0}'), await mainWith(ejected)];
  expect([unrelated, own].map((css) => ['.tab-panel{', '.mine', '@import'].map((part) => css.includes(part)))).toEqual([
    [true, false, false],
    [true, true, false],
  ]);
});

describe('markdown.js', () => {
  const plugins = (name) =>
    `import sub from 'markdown-it-sub';\nimport abbr from 'markdown-it-abbr';\nimport container from 'markdown-it-container';\nexport default (md) => md.use(sub).use(abbr).use(container, '${name}');`;
  const TEXT = '*[W3]: Web\n\n::: own\nH~2~O W3\n:::';
  const HTML = '<div class="own">\n<p>H<sub>2</sub>O <abbr title="Web">W3</abbr></p>\n</div>\n';
  const siteWith = (files) => {
    const site = makeSite({ ...BARE_THEME, '/theme/markdown.js': plugins('own'), ...files });
    symlinkSync(join(PROJECT, 'node_modules'), join(site, 'node_modules'), 'junction');
    return site;
  };

  test('runs published plugins on threads, and the cache follows it', async () => {
    const site = siteWith(
      Object.fromEntries(Array.from({ length: 600 }, (_, index) => [`p${index}.md`, `${TEXT}\n<!-- ${index} -->`])),
    );
    const build = async () => {
      expect(await gen(site, ['build', '-q'], { GEN_THREADS: '2' })).toMatchObject({ code: 0, stderr: '' });
      return holding(readFolder(join(site, 'dist')), HTML).length;
    };
    expect([await build(), await build()]).toEqual([600, 600]);
    write(site, { '/theme/markdown.js': plugins('other') });
    expect(await build()).toBe(0);
  });

  test('is read again after an edit under serve', async () => {
    const site = siteWith({ 'a.md': TEXT });
    const { origin } = await start(site, ['serve']);
    const read = async () => (await fetch(`${origin}/a/`)).text();
    expect(await read()).toContain(HTML);
    write(site, { '/theme/markdown.js': plugins('other') });
    await expect.poll(read, { timeout: 10_000 }).toContain('markdown-alert-own');
  });

  test('that is broken is an error, and without scripts it does not run', async () => {
    const files = { 'a.md': 'a', '/theme/markdown.js': 'export default () => {\n  throw new Error("no");\n};' };
    expect(await failures(files)).toEqual(['theme/markdown.js:2: a plugin failed: no']);
    expect(hints(await publish(files, { scripts: false }))).toEqual([
      expect.stringContaining('the Markdown plugins in this file were skipped'),
    ]);
  });
});

browserTest('tabs and folded callouts work by keyboard, with JavaScript off', async () => {
  const text = '=== "A"\n    first\n\n=== "B"\n    second\n\n> [!tip]- T\n> folded';
  const [{ origin }, tab] = [
    await startHost(makeSite({ 'index.md': text })),
    await openTab({ javaScriptEnabled: false }),
  ];
  await tab.goto(origin);
  const shown = () => Promise.all(['first', 'second', 'folded'].map((word) => tab.getByText(word).isVisible()));
  expect(await shown()).toEqual([true, false, false]);
  await tab.getByLabel('A', { exact: true }).focus();
  for (const key of ['ArrowRight', 'Tab', 'Enter']) await tab.keyboard.press(key);
  expect(await shown()).toEqual([false, true, true]);
});

test.each(['One', 'My title', '"A b"'])('the title %s of a block may be followed by named arguments', async (title) => {
  const { html } = await renderPage(`::: box ${title} kind=x\n:::`, {
    '/theme/templates/components/box.hbs': '{{@title}}|{{@args.kind}}',
  });
  expect(html).toBe(`<p>${title.replaceAll('"', '')}|x</p>\n`);
});
