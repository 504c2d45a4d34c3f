import { expect, test } from 'vitest';
import { load, makeSite, messages, page, publish } from '../support/sites.js';

// What a site brings along from another generator, and gen reads without an import.

const hintsOf = async (files) =>
  (await publish(makeSite(files))).problems.filter(({ code }) => code !== 'missing-site-url');

test('the include of a template is a call of the component with its name', async () => {
  const files = { 'a.md': '{% include pic.html path="a.svg" %}', '_includes/pic.html': page('', '{{ include.path }}') };
  expect(await hintsOf(files)).toMatchObject([
    { code: 'unknown-component', message: expect.stringContaining('components/pic.hbs') },
  ]);
  const result = await publish(makeSite({ ...files, '/theme/templates/components/pic.hbs': 'PIC {{@args.path}}' }));
  expect(result.files['a/index.html']).toContain('PIC a.svg');
});

test('a loop gets advice for a loop', async () => {
  const [{ message }] = await hintsOf({ 'a.md': '{% for post in site.posts %}x{% endfor %}' });
  expect(message).toContain('{{#each}}');
  expect(message).not.toContain('for.hbs');
});

test.each(['post', 'page', 'single', 'default', '../../layouts/Post.astro'])(
  'the layout %s is the usual one',
  async (name) => {
    expect(await hintsOf({ 'a.md': page(`layout: ${name}`), 'index.md': page('layout: home') })).toEqual([]);
  },
);

test('of a static file and a file in the content with one URL, the static one is published, with a warning', async () => {
  const result = await publish(makeSite({ 'a/index.md': '', 'a/p.svg': 'content', '/static/a/p.svg': 'static' }));
  expect([result.files['a/p.svg'], messages(result)]).toEqual([
    'static',
    [expect.stringMatching(/^docs\/a\/p.svg: this file is not published because static\/a\/p.svg has the same URL/)],
  ]);
});

test('the option keys gives other names, and a page keeps its own key', async () => {
  const { root } = await load({
    '/meta.yaml': 'gen: { keys: { date: [published, pubDate], linkTitle: sidebar.label } }',
    'a.md': page('published: true\npubDate: 2020-01-05\nsidebar: { label: Short }'),
    'b.md': page('date: 2019-01-01\npubDate: 2021-01-01'),
  });
  expect(root.posts.map(({ shortTitle, date }) => `${shortTitle} ${date}`)).toEqual([
    'Short 2020-01-05',
    'B 2019-01-01',
  ]);
  await expect(load({ '/meta.yaml': 'gen: { keys: { draft: wip } }', 'a.md': '' })).rejects.toThrow(
    'has the unknown key "draft"',
  );
});

test('in MDX, a block may be indented by any amount', async () => {
  const text =
    '<Tabs>\n  <TabItem label="A">\n    ```\n    a\n\n    <B />\n    ```\n\n\t\t- item\n  </TabItem>\n</Tabs>';
  const [{ html }] = (await load({ 'a.mdx': text })).root.children;
  expect(`${html}`).toContain('<pre><code>a\n\n&lt;B /&gt;\n</code></pre>\n<ul>\n<li>item</li>');
});

test('the token :dashed keeps a name, with dashes for its spaces', async () => {
  const { root } = await load({ '/meta.yaml': 'gen: { permalinks: { .: /:dir/:dashed/ } }', 'My Notes/A b_c.md': '' });
  expect(root.descendants.map(({ url }) => url)).toEqual(['/My-Notes/', '/My-Notes/A-b_c/']);
});

test('the later lines of a quoted value need no indentation, but a missing quote swallows no key', async () => {
  const { root } = await load({ 'a.md': page('title: "One\ntwo"\ntags:\n- \'x\ny\'') });
  expect([root.children[0].title, root.children[0].data.tags]).toEqual(['One two', ['x y']]);
  await expect(load({ 'a.md': page('title: "One\ndraft: true\nx: y"') })).rejects.toThrow('cannot read this YAML');
});

test.each(['../public/a.svg', '@site/static/a.svg'])('the link %s leads into a static folder', async (target) => {
  const files = { '/meta.yaml': 'gen: { static: [public] }', '/public/a.svg': '<svg/>', 'a.md': `[A](${target})` };
  expect((await publish(makeSite(files))).files['a/index.html']).toContain('<a href="/a.svg">A</a>');
});
