import { expect, test } from 'vitest';
import { BARE_THEME, load, messages, PNG, page, publish, titles } from '../support/sites.js';

const TARGETS = {
  'b/2024-01-01-post.md': "# The post\n\n## Part one\n\n## Don't stop\n\n<a name=old></a>",
  'b/C#.md': '',
  'a/my pic.png': PNG,
  'a/no#1.txt': '',
  'a/cafe\u0301.md': '',
  'secret.md': page('draft: true'),
  '/static/robots.txt': '',
  '/assets/logo.png': PNG,
};

async function link(text, options = { basePath: '/site/' }) {
  const site = await load({ ...TARGETS, 'a/from.md': text }, options);
  return { html: site.find('from').html.replace(/^<p>|<\/p>\n$/g, ''), warnings: messages(site), site };
}

const IMAGE = 'src="/site/a/my%20pic.png"';

test.each([
  ['[x](../b/2024-01-01-post.md#part-one)', '<a href="/site/b/post/#part-one">x</a>'],
  ['[x](@/b/2024-01-01-post.md)', '<a href="/site/b/post/">x</a>'],
  ['[x](/b/2024-01-01-post.md?q=1#old)', '<a href="/site/b/post/?q=1#old">x</a>'],
  ['[x](/b/post/#don-t-stop)', '<a href="/site/b/post/#dont-stop">x</a>'],
  ['[x](/site/b/post/#the-post)', '<a href="/site/b/post/">x</a>'],
  ['[x](../../b/post/)', '<a href="/site/b/post/">x</a>'],
  ['[x](..\\b\\2024-01-01-post.md)', '<a href="/site/b/post/">x</a>'],
  ['[x](caf\u00e9.md)', '<a href="/site/a/caf%C3%A9/">x</a>'],
  ['[x](no#1.txt)', '<a href="/site/a/no%231.txt">x</a>'],
  [
    '[x](/robots.txt) [y](/feed.xml) [z](/)',
    '<a href="/site/robots.txt">x</a> <a href="/site/feed.xml">y</a> <a href="/site/">z</a>',
  ],
  ['[x](https://example.com/a.md)', '<a href="https://example.com/a.md">x</a>'],
  [
    '![A "cat"](my%20pic.png "T")',
    `<img ${IMAGE} alt="A &quot;cat&quot;" title="T" width="3" height="2" loading="lazy">`,
  ],
  ['![](../../assets/logo.png)', '<img src="/site/assets/logo.png" alt="" width="3" height="2" loading="lazy">'],
  [
    "<a href='../b/C%23.md'>x</a> <img width=9 src='my pic.png'>",
    `<a href="/site/b/c/">x</a> <img width=9 ${IMAGE} loading="lazy">`,
  ],
  [
    'x <source srcset="my%20pic.png 1x, /assets/logo.png 2x">',
    'x <source srcset="/site/a/my%20pic.png 1x, /site/assets/logo.png 2x">',
  ],
  ['x <i style="top:0;background:url(/assets/logo.png)">', 'x <i style="top:0;background:url(/site/assets/logo.png)">'],
  ['[[The post]]', '<a href="/site/b/post/">The post</a>'],
  ['[[post#Part one|<text>]]', '<a href="/site/b/post/#part-one">&lt;text&gt;</a>'],
  ['[[C#]]', '<a href="/site/b/c/">C#</a>'],
  ['![[my pic.png|6]]', `<img ${IMAGE} alt="my pic" width="6" height="4" loading="lazy">`],
  ['![[logo.png]]', '<img src="/site/assets/logo.png" alt="logo" width="3" height="2" loading="lazy">'],
  ['`[[post]] [x](a.md)`', '<code>[[post]] [x](a.md)</code>'],
])('%s', async (text, html) => expect(await link(text)).toMatchObject({ html, warnings: [] }));

test('a wikilink in a table has its bar escaped', async () => {
  expect((await link('| a |\n|---|\n| [[post\\|text]] |')).html).toContain('<td><a href="/site/b/post/">text</a></td>');
});

test.each([
  [
    '[x](../b/psot.md)',
    '<a href="../b/psot.md">x</a>',
    /link "..\/b\/psot.md" matches no page or file. Did you mean .*2024-01-01-post.md/,
  ],
  ['![](my-pic.png)', '<img src="my-pic.png" alt="">', /Did you mean "my pic.png"/],
  ['[x](/gone/)', '<a href="/site/gone/">x</a>', /link "\/gone\/" matches no page/],
  ['[x](/b/post/#part-two)', '<a href="/site/b/post/#part-two">x</a>', /anchor "#part-two".* Did you mean "#part-one"/],
  ['[[Teh post]]', '[[Teh post]]', /wikilink \[\[Teh post\]\] matches no page. Did you mean "The post"/],
  ['[*x*](../secret.md)', '<em>x</em>', /which is a draft/],
  ['[[secret|x]]', 'x', /which is a draft/],
  ['<a href="/secret/">x</a>', '<a >x</a>', /which is a draft/],
])('%s is a warning on its line', async (text, html, message) => {
  const result = await link(page('title: T', `\`one\ntwo\`\n${text}`));
  expect(result.html.split('\n').at(-1)).toBe(html);
  expect(result.warnings).toEqual([expect.stringMatching(/^docs\/a\/from.md:6: /)]);
  expect(result.warnings[0]).toMatch(message);
});

test('links and backlinks hold each other page once', async () => {
  const { site } = await link('[[post]] [[C#]] [again](/b/post/) [self](from.md) ![](my%20pic.png)');
  expect([titles(site.find('from').links), titles(site.find('post').backlinks)]).toEqual([
    ['The post', 'C#'],
    ['From'],
  ]);
});

test('an excerpt names the page of its anchors', async () => {
  const { site } = await link('[down](#end)\n\n## End');
  expect(site.find('from').excerpt).toBe('<p><a href="/site/a/from/#end">down</a></p>');
});

test('an old URL gets a redirect page, and one that is taken a warning', async () => {
  const result = await publish(
    {
      ...BARE_THEME,
      'a.md': page('aliases: [old/a.html, Not a/URL, name]\nredirect_from: [/older, /b/]'),
      'b.md': 'B',
    },
    { basePath: '/site/' },
  );
  expect(Object.keys(result.files).filter((file) => result.files[file].includes('content="0; url=/site/a/"'))).toEqual([
    'old/a.html',
    'older/index.html',
  ]);
  expect(messages(result)).toEqual([expect.stringMatching(/^docs\/a.md:3: the old URL \/b\/ is taken by docs\/b.md/)]);
});

test('each distinct embedded image becomes one file, and code is left alone', async () => {
  const png = `data:image/png;base64,${PNG.toString('base64')}`;
  const svg = `data:image/svg+xml,${encodeURIComponent('<svg xmlns="http://www.w3.org/2000/svg" width="4" height="5"/>')}`;
  const { files } = await publish({
    ...BARE_THEME,
    'a.md': `![](${png}) ![](${svg}) <img src="${png}">\n\n    ![](${png})`,
    'b.md': `![][p]\n\n[p]: ${png}`,
  });
  const images = Object.keys(files).filter((file) => file.startsWith('assets/embedded/'));
  expect(images.map((file) => file.slice(-3)).sort()).toEqual(['png', 'svg']);
  const pngUrl = `src="/${images.find((file) => file.endsWith('png'))}"`;
  expect([files['a/index.html'].split(pngUrl).length - 1, files['b/index.html'].includes(pngUrl)]).toEqual([2, true]);
  expect(files['a/index.html']).toContain('.svg" alt="" width="4" height="5"');
  expect(files['a/index.html']).toContain(`<code>![](${png})`);
});
