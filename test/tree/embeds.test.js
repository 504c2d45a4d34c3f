import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { attribute, nodesOf } from '../support/html.js';
import { IS_WINDOWS } from '../support/platform.js';
import {
  hints,
  holding,
  load,
  makeSite,
  messages,
  page,
  publish,
  renderPage,
  tempFolder,
  titles,
  write,
} from '../support/sites.js';

const NOTE = {
  'deep/note.md':
    'Top[^1]\n\n## Part\n\n[c](c.md) [o](#other) ^block\n\n### Sub\n\n## Other\n\n- item ^item\n\n[^1]: foot',
  'deep/c.md': '',
};

describe('an embed', () => {
  test.each([
    [
      'note#Part',
      '<h2 id="part">Part</h2>\n<p id="^block"><a href="/deep/c/">c</a> <a href="/deep/note/#other">o</a></p>\n<h3 id="sub">Sub</h3>\n',
    ],
    ['note#Part#Sub', '<h3 id="sub">Sub</h3>\n'],
    ['note#^item', '<ul>\n<li id="^item">item</li>\n</ul>\n'],
  ])('of %s shows that part, with links as at home', async (target, body) => {
    const { html } = await renderPage(`![[${target}]]`, NOTE);
    expect(html.slice('<div class="embed">\n'.length, html.indexOf('<a class="embed-source"'))).toBe(body);
  });

  test('has ids of its own, which toc and links know', async () => {
    const site = await load({ ...NOTE, 'a.md': 'a[^1] [s](#sub)\n\n## Part\n\n![[note]]\n\n![[note]]\n\n[^1]: own' });
    const { html, toc } = site.find('a');
    const ids = nodesOf(html).flatMap((node) => attribute(node, 'id') ?? []);
    expect([ids.length, new Set(ids).size, messages(site)]).toEqual([17, 17, []]);
    expect([toc.map(({ id }) => id), titles(site.find('note').backlinks)]).toEqual([
      ['part', 'part-1', 'other', 'part-2', 'other-2'],
      ['A'],
    ]);
  });

  test('takes a page before a folder of its name, and nothing from a draft', async () => {
    const { html, files } = await renderPage('![[n]]\n\n![[d]]', {
      'n/x.md': '',
      'z/n.md': 'page',
      'd.md': page('draft: true', 'SECRET'),
    });
    expect([html.includes('<p>page</p>'), holding(files, 'secret')]).toEqual([true, []]);
  });

  test('that loops is one warning with the chain', async () => {
    const { warnings, html } = await renderPage('a ![[b]]', { 'b.md': 'b\n\n![[a]]' });
    expect(warnings).toEqual([
      expect.stringContaining(
        'docs/b.md:3: these files embed each other in a loop, so the last embed is not shown: docs/a.md → docs/b.md → docs/a.md',
      ),
    ]);
    expect(html).toContain('<a href="/a/">a</a>');
  });

  test('that multiplies meets a limit', async () => {
    const text = Array.from({ length: 30 }, (_, n) => `## s${n}\n\n${`![[#s${n + 1}]]\n\n`.repeat(10)}`).join('');
    const { warnings, html } = await renderPage(`${text}## s30`);
    expect([warnings, html.split('class="embed"').length - 1]).toEqual([
      [expect.stringContaining('exceed the limit of 1000')],
      1000,
    ]);
  });
});

describe('an include', () => {
  const FILES = {
    '/code/a.txt': 'one\n// ANCHOR: r\ntwo\n// ANCHOR_END: r\n// #region s\nthree\n// #endregion\n',
    '/parts/p.md': page('title: SECRET', '*p* %%\nSECRET\n%%[b](b.md)\n\n--8<-- "q.md"'),
    '/meta.yaml': 'gen: { content: docs }',
    '/parts/q.md': '## Q',
    'b.md': '## One\n\n1\n\n## Two\n\n2',
  };

  test.each([
    ['{{#include ../code/a.txt:r}}', '<pre><code class="language-txt">two\n</code></pre>\n'],
    ['<<< @/code/a.txt#s', '<pre><code class="language-txt">three\n</code></pre>\n'],
    ['```\n  --8<-- "code/a.txt:1:1"\n```', '<pre><code>  one\n</code></pre>\n'],
    ['{{< include "b#Two" >}}', '<h2 id="two">Two</h2>\n<p>2</p>\n'],
    ['--8<-- "parts/p.md"', '<p><em>p</em></p>\n<p><a href="/b/">b</a></p>\n<h2 id="q">Q</h2>\n'],
    ['```\n{{#include parts/p.md:2:5}}\n```', '<pre><code>\n\n*p* \n\n</code></pre>\n'],
  ])('%j gives %j', async (text, html) => {
    expect(await renderPage(text, FILES)).toMatchObject({ html, warnings: [], hints: [] });
  });

  test('reads nothing that is private, by any spelling', async () => {
    const outside = write(tempFolder(), { '/x.txt': 'SECRET' });
    const secrets = {
      '/.env': 'SECRET',
      '/.git/config': 'SECRET',
      '/node_modules/a/b.js': 'SECRET',
      '/k.pem': 'SECRET',
      '/local.txt': 'SECRET',
      '/own.md': page('private: true', 'SECRET'),
      '/drafts/x.txt': 'SECRET',
      '/k.txt': '-----BEGIN PRIVATE KEY-----SECRET',
      'd.md': page('draft: true', 'SECRET'),
      'd/x.txt': 'SECRET',
      'hidden/x.md': 'SECRET',
      '2999-01-01-f.md': 'SECRET',
      id_rsa: 'SECRET',
    };
    const paths = [
      ...Object.keys(secrets),
      '/out.txt',
      '/link.txt',
      `../../${outside.split(/[\\/]/).at(-1)}/x.txt`,
      join(outside, 'x.txt'),
    ];
    const text = paths.map((path) => `{{< include "${path}" >}}\n\n\`\`\`\n--8<-- "${path}:1:9"\n\`\`\``).join('\n\n');
    const site = makeSite({
      ...secrets,
      'a.md': text,
      '/.gitignore': 'local.txt',
      '/meta.yaml': 'gen: { ignore: [hidden] }',
    });
    if (!IS_WINDOWS) {
      symlinkSync(join(outside, 'x.txt'), join(site, 'out.txt'));
      symlinkSync(join(site, 'docs/d/x.txt'), join(site, 'link.txt'));
    }
    const result = await publish(site);
    expect(holding(result.files, 'secret')).toEqual([]);
    expect(hints(result).filter((hint) => hint.includes('{{< include'))).toHaveLength(paths.length);
  });

  test('reads only published content with html: false', async () => {
    const files = {
      '/x.txt': 'SECRET',
      'data.json': '"SECRET"',
      'shown.txt': 'shown',
      '/meta.yaml': 'gen: { html: false }',
    };
    const result = await renderPage('<<< x.txt\n\n<<< data.json\n\n<<< shown.txt', files);
    expect([holding(result.files, 'secret'), result.hints.length, result.html.includes('>shown\n')]).toEqual([
      [],
      2,
      true,
    ]);
  });
});
