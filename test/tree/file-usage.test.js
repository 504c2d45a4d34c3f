import { describe, expect, test } from 'vitest';
import { BARE_THEME, hints, holding, load, messages, PNG, page, publish, renderPage } from '../support/sites.js';

const draft = (text) => page('draft: true', text);
const published = async (files, options) =>
  Object.keys((await publish({ ...BARE_THEME, 'a.md': '', ...files }, options)).files);

describe('a file that only unpublished text refers to', () => {
  test.each([
    ['an include', { 'd.md': draft('{{< include "x.txt" >}}') }],
    ['a snippet', { 'd.md': draft('{{#include ../parts/a.md}}'), '/parts/a.md': '[x](x.txt)' }],
    [
      'a snippet in a snippet',
      { 'd.md': draft('--8<-- "parts/a.md"'), '/parts/a.md': '--8<-- "b.md"', '/parts/b.md': '[x](x.txt)' },
    ],
    ['a comment', { 'a.md': 'Shown. %%[x](x.txt)%%' }],
    ['a comment in a snippet', { 'a.md': '--8<-- "parts/a.md"', '/parts/a.md': '%%[x](x.txt)%%' }],
    ['an import in MDX', { 'b.mdx': 'import x from "./x.txt"\n\nText.' }],
    [
      'a page that git ignores',
      { 'b.md': '[x](x.txt)', '/.gitignore': 'b.md', '/meta.yaml': 'gen: { gitignore: true }' },
    ],
    ['a page in an ignored folder, by name', { 'diary/b.md': '[x](x.txt)', '/meta.yaml': 'gen: { ignore: [diary] }' }],
    [
      'a full URL of the site',
      { 'd.md': draft('[x](https://example.com/x.txt)'), '/meta.yaml': 'url: https://example.com' },
    ],
    [
      'the same in a comment',
      { 'a.md': '%%[x](https://example.com/x.txt)%%', '/meta.yaml': 'url: https://example.com' },
    ],
    ['a draft in R Markdown', { 'r.Rmd': draft('[x](x.txt)') }],
    ['an ignored HTML file', { 'old/a.html': '<a href="../x.txt">', '/meta.yaml': 'gen: { ignore: [old] }' }],
    [
      "a draft's demo",
      { 'd.md': draft('[a](demo.html)'), 'demo.html': '<script src="demo.js"></script>', 'demo.js': 'fetch("x.txt")' },
    ],
    [
      'prose and comments in meta.yaml',
      { 'd.md': draft('[x](x.txt)'), '/meta.yaml': 'title: The new x.txt\n# logo: /x.txt' },
    ],
    ['prose in a page', { 'd.md': draft('[x](x.txt)'), 'a.md': 'Write `open("x.txt")`, or "x.txt". <b data-a>' }],
    ['Markdown in front matter', { 'd.md': page('draft: true\nnote: "See [x](x.txt)."') }],
  ])('stays out: %s', async (_, files) => {
    const { files: output, site } = await publish({ ...BARE_THEME, 'a.md': '', 'x.txt': 'X', 'y.txt': 'Y', ...files });
    expect(['x.txt' in output, 'y.txt' in output]).toEqual([false, true]);
    expect(site.leftOut.find(({ path }) => path === 'docs/x.txt').code).toBe('draft-file');
  });

  test.each([
    ['a link', { 'a.md': '[x](x.png)' }],
    ['a cover', { 'a.md': page('cover: x.png') }],
    ['a snippet', { 'a.md': '--8<-- "parts/a.md"', '/parts/a.md': '![](x.png)' }],
    ['a translation', { 'a.de.md': '![](x.png)', '/meta.yaml': 'gen: { languages: [en, de] }' }],
    ['meta.yaml', { '/meta.yaml': 'logo: /x.png' }],
    ['a full URL in meta.yaml', { '/meta.yaml': 'url: https://example.com/b/\nlogo: https://example.com/b/x.png' }],
    ['a template', { '/theme/templates/layouts/dir.hbs': '<img src="/x.png">' }],
    ['a stylesheet', { '/assets/a.css': 'a { background: url(/x.png) }' }],
    ['an HTML file', { 'demo/index.html': '<img src="../x.png">' }],
    ['a full URL', { 'a.md': '![](https://example.com/b/x.png)', '/meta.yaml': 'url: https://example.com/b/' }],
    ['a script in a page', { 'a.md': '<script>fetch("/x.png")</script>' }],
    ['a data attribute', { 'a.md': '<div data-url="x.png"></div>' }],
    ['a data file', { 'team.yaml': '- photo: x.png' }],
  ])('is published once %s names it', async (_, files) => {
    expect(await published({ 'x.png': PNG, 'c.md': '%%![](x.png)%%', ...files })).toContain('x.png');
  });

  test('is published if a template puts its folder before its name', async () => {
    const theme = {
      '/theme/templates/layouts/dir.hbs': '<img src="/assets/icons/{{meta.icon}}">',
      '/meta.yaml': 'icon: x.png',
    };
    const files = {
      ...theme,
      'd.md': draft('![](/assets/icons/x.png) ![](/assets/new/x.png)'),
      '/assets/icons/x.png': PNG,
      '/assets/new/x.png': PNG,
    };
    expect((await published(files)).filter((path) => path.endsWith('.png'))).toEqual(['assets/icons/x.png']);
  });

  test('is published if browsers ask for it without a link', async () => {
    expect(await published({ 'c.md': '%%![](favicon.png)%%', 'favicon.png': PNG })).toContain('favicon.png');
  });

  test.each(['my photo (1).png', 'café.png', '写真.png', 'A.B.PNG'])('may have the name %s', async (name) => {
    const files = { [name]: PNG, 'old/b.md': `![](<../${name}>)`, '/meta.yaml': 'gen: { ignore: [old] }' };
    expect(await published(files)).not.toContain(name);
    expect(await published({ ...files, 'b.css': `a { background: url("${encodeURI(name)}") }` })).toContain(name);
  });

  test.each([
    ['a future post', { 'later/f.md': page('publishDate: 2999-01-01', '![](/x.png) [a](/demo.html)') }],
    ['an inherited draft', { 'later/_data.yaml': 'draft: true', 'later/f.md': '![](/x.png) [a](/demo.html)' }],
  ])('follows the same rules for %s', async (_, hidden) => {
    const theme = { '/theme/templates/layouts/dir.hbs': '<img src="/x.png">' };
    const output = await published({
      ...hidden,
      ...theme,
      'demo.html': '<img src="y.png">',
      'x.png': PNG,
      'y.png': PNG,
    });
    expect(['x.png', 'demo.html', 'y.png'].filter((path) => output.includes(path))).toEqual(['x.png']);
  });

  test('is not published by the data of a draft', async () => {
    const files = { 'd/index.md': draft('![](../x.png)'), 'd/list.yaml': '- /x.png', 'x.png': PNG };
    expect(await published(files)).not.toContain('x.png');
  });

  test('may be included in part by a published page, which does not publish the rest', async () => {
    const others = { 'd.md': draft('{{#include solution.py}}'), 'solution.py': 'question\nanswer' };
    const { html, files, hints } = await renderPage('{{#include solution.py:1}}', others);
    expect([html.includes('question'), holding(files, 'answer'), hints]).toEqual([true, [], []]);
  });

  test.each([
    ['/assets/logo.svg', false],
    ['logo.svg', false],
    ['/assets/launch/old-logo.svg', false],
    ['https://other.example/assets/launch/logo.svg', false],
    ['/assets/launch/logo.svg', true],
    ['launch/logo.svg', true],
  ])('is matched by path: with %s in meta.yaml, published is %s', async (path, isPublished) => {
    const output = await published({
      'd.md': draft('![](/assets/launch/logo.svg)'),
      '/assets/launch/logo.svg': '<svg/>',
      '/assets/logo.svg': '<svg/>',
      '/meta.yaml': `logo: ${path}`,
    });
    expect([output.includes('assets/launch/logo.svg'), output.includes('assets/logo.svg')]).toEqual([
      isPublished,
      true,
    ]);
  });
});

describe('a call of comment', () => {
  test.each([
    ['a.md', 'One {% comment %}secret{% endcomment %} two', 'One  two'],
    ['a.md', 'One\n{{< comment >}}\nsecret\n{{< /comment >}}\ntwo', 'One\ntwo'],
    ['a.md', 'One {{% comment %}}secret{{% /comment %}}', 'One'],
    ['a.md', 'One\n\n::: comment\nsecret\n:::\ntwo', 'One\n\ntwo'],
    ['a.md', '- One\n\n  !!! comment "secret"\n      secret\n- two', '- One\n\n- two'],
    ['a.md', 'One {% comment %}a {% comment %}b{% endcomment %} secret{% endcomment %}', 'One'],
    ['a.mdx', 'One <Comment>secret</Comment>', 'One'],
    ['a.md', '%%{% comment %}%% One {% comment %}secret{% endcomment %}', 'One'],
    ['a.md', '`{% comment %}a{% endcomment %}`', '`{% comment %}a{% endcomment %}`'],
  ])('in %s, %j leaves %j in markdown', async (name, text, markdown) => {
    expect((await load({ [name]: text })).find('a').markdown).toBe(markdown);
  });

  test.each(['{% comment %}', '{{< comment >}}', '::: comment'])(
    '%s that is never closed hides the rest',
    async (tag) => {
      const { files, warnings } = await renderPage(`One\n\n${tag}\nsecret`);
      expect([holding(files, 'secret'), warnings]).toEqual([
        [],
        [expect.stringMatching(/^docs\/a.md:3: this comment is never closed/)],
      ]);
    },
  );

  test('is removed from a file that is included as code', async () => {
    const part = { '/parts/a.md': 'Shown. {% comment %}secret{% endcomment %}' };
    const { html } = await renderPage('{{< include "/parts/a.md" language="text" >}}', part);
    expect([html.includes('Shown.'), html.includes('secret')]).toEqual([true, false]);
  });

  test("is left to a theme's own component that prints something", async () => {
    const own = { '/theme/templates/components/comment.hbs': '<q>{{@args.by}}</q>' };
    expect((await renderPage('{{< comment by="A" >}}Text{{< /comment >}}', own)).html).toContain('<q>A</q>');
  });
});

test.each([
  ['b.md', page('draft：true'), 2],
  ['b.md', page('title: B\nprivate： yes'), 3],
  ['b.md', '+++\ntitle = "B"\ndraft ＝ true\n+++', 3],
  ['b.md', 'draft：true\n\nText', 1],
  ['b.mdx', 'export const draft = true\n\nText', 1],
  ['b.mdx', page('title: B', '\nText\n\nexport const meta = {\n  title: "B",\n  draft: true,\n};'), 9],
])('%s with %j is held back, and reported', async (name, text, line) => {
  const result = await publish({ 'a.md': '', [name]: text });
  expect(['b/index.html' in result.files, messages(result)]).toEqual([
    false,
    [expect.stringMatching(`^docs/${name}:${line}: not published because .* seems to mark it as a draft`)],
  ]);
});

test.each([
  ['b.md', page('title: "草稿：draft：true"\ndraft: false')],
  [
    'b.mdx',
    'export const draft = false\n\nexport const example = { draft: true }\n\n```js\nexport const draft = true\n```',
  ],
])('%s with %j is published', async (name, text) => {
  expect(await published({ [name]: text })).toContain('b/index.html');
});

test.each([
  ['private\\**', 'private/b.md'],
  ['guide\\secret.md', 'guide/secret.md'],
  ['.\\docs\\private\\', 'private/b.md'],
  ['guide\\\\secret.md', 'guide/secret.md'],
  ['**\\*.md.txt', 'guide/a.md.txt'],
  ['guide\\{a,b}.md', 'guide/b.md'],
  ['notes\\a \\(1\\).md', 'notes/a (1).md'],
  ['notes/\\[a\\].md', 'notes/[a].md'],
])('ignore: %s leaves out %s', async (glob, path) => {
  const result = await publish({
    'a.md': '',
    'guide/open.md': '',
    [path]: 'secret',
    '/meta.yaml': `gen:\n  ignore: ['${glob}']`,
  });
  expect([holding(result.files, 'secret'), 'guide/open/index.html' in result.files, hints(result)]).toEqual([
    [],
    true,
    [],
  ]);
});

describe('drafts that share a URL', () => {
  const WITH_URL = page('draft: true\npermalink: /a/');
  const LANGUAGES = { '/meta.yaml': 'gen: { languages: [en, de] }' };

  test.each([
    ['a permalink', { '0.md': WITH_URL, 'z.md': WITH_URL }],
    ['a language', { ...LANGUAGES, 'a.en.md': draft(''), 'b.de.md': draft(''), 'de/b.md': draft('') }],
  ])('through %s stop neither a build nor a preview', async (_, drafts) => {
    const files = { ...BARE_THEME, 'a.md': 'Published', ...drafts };
    const [plain, preview] = [await publish(files), await publish(files, { drafts: true })];
    expect([messages(plain), messages(preview).length]).toEqual([[], 2]);
    for (const { files } of [plain, preview]) expect(files['a/index.html']).toContain('Published');
  });

  test('both keep their files private', async () => {
    const drafts = { 'b.de.md': draft('![](x.png)'), 'de/b.md': draft('![](/y.png)'), 'x.png': PNG, 'y.png': PNG };
    expect((await published({ ...LANGUAGES, ...drafts })).filter((path) => path.endsWith('.png'))).toEqual([]);
  });
});
