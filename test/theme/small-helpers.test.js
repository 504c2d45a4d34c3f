import { describe, expect, test } from 'vitest';
import { BARE_THEME, failures, hints, PNG, page, publish, render, renderPage } from '../support/sites.js';

describe('arithmetic', () => {
  test.each([
    ['{{add 1 2 3}}', '6'],
    ['{{add 0.1 0.2}}', '0.3'],
    ['{{add "12.5" 1}}', '13.5'],
    ['{{subtract 10 3 2}}', '5'],
    ['{{multiply 1.1 3}}', '3.3'],
    ['{{divide 7 2}}', '3.5'],
    ['{{mod 7 3}}', '1'],
    ['{{round 2.5}} {{round -2.5}} {{round 1.005 2}}', '3 -3 1.01'],
    ['{{join (range 3)}}', '1, 2, 3'],
    ['{{join (range 0 1 0.25)}}', '0, 0.25, 0.5, 0.75, 1'],
    ['{{join (range 3 1 -1)}}', '3, 2, 1'],
    ['{{length (range 0)}} {{length (range 5 1)}}', '0 0'],
  ])('%s is %s', async (template, html) => {
    expect(await render(template)).toMatchObject({ html, warnings: [] });
  });

  test.each([
    ['{{divide 1 depth}}', 'needs a number other than 0, but got the number 0'],
    ['{{add 1 title}}', 'needs a number, but got the string "Home"'],
    ['{{range 1 data.missing}}', 'needs a number, but got nothing'],
    ['{{range 1000000000}}', 'at most 100000 numbers'],
  ])('%s is an error', async (template, message) => {
    const found = await failures({ ...BARE_THEME, 'a.md': '', '/theme/templates/layouts/dir.hbs': template });
    expect(found).toEqual([expect.stringContaining(message)]);
  });

  test("a site's own helper of the same name wins", async () => {
    const { html } = await render('{{add 1 2}}', { '/theme/helpers.js': 'export const add = () => "own";' });
    expect(html).toBe('own');
  });
});

describe('wrap', () => {
  test.each([
    ['"one two three four" 9', 'one two|three|four'],
    ['"well-known words" 6', 'well-|known|words'],
    ['"abcdefgh" 3', 'abc|def|gh'],
    ['"日本語の文章です。" 8', '日本語の|文章で|す。'],
    ['"one two, three four" 8 lines=1', 'one…'],
    ['"one two" 8 lines=1', 'one two'],
    ['data.missing 8', ''],
  ])('wrap %s', async (call, html) => {
    expect((await render(`{{join (wrap ${call}) "|"}}`)).html).toBe(html);
  });
});

test('shortPages replaces two or more pages with a gap', async () => {
  const pager = '{{#each shortPages}}{{#if isGap}}…{{else if isCurrent}}[{{number}}]{{else}}{{number}}{{/if}}{{/each}}';
  const dir = `{{#paginate (range 9) size=1}}${pager}{{/paginate}}`;
  const result = await publish({ ...BARE_THEME, 'a.md': '', '/theme/templates/layouts/dir.hbs': dir });
  const shown = ['', 'page/4/', 'page/5/', 'page/9/'].map((folder) => result.files[`${folder}index.html`]);
  expect(shown).toEqual(['[1]2…9', '123[4]5…9', '1…4[5]6…9', '1…8[9]']);
  expect(hints(result)).toEqual([]);
});

describe('picture', () => {
  const files = { 'a.md': page('cover: p.png'), 'p.png': PNG };

  test('prints any other option as an attribute', async () => {
    const call = '{{picture cover id="a&b" data-zoom=true hidden=true inert=false title=data.none}}';
    const { html, warnings } = await render(call, files);
    expect(html).toContain(' loading="lazy" ');
    expect(html.match(/ (?:id|data-zoom|hidden|inert|title)\b[^ >]*/g).sort()).toEqual([
      ' data-zoom="true"',
      ' hidden',
      ' id="a&amp;b"',
    ]);
    expect(warnings).toEqual([]);
  });

  test('reports a typo of its own options', async () => {
    const { warnings } = await render('{{picture cover widht=2}}', files);
    expect(warnings).toEqual([expect.stringMatching(/no option "widht".*Did you mean "width"\?/)]);
  });
});

describe('slots', () => {
  const component = (source) => ({ '/theme/templates/components/two.hbs': source });
  const TWO = component('<aside>{{@slots.left}}</aside><div>{{@body}}</div>');
  const call = (name) => `:::: two\nbefore\n\n::: slot ${name}\n*in* [b](b.md)\n:::\n\nafter\n::::`;

  test('a slot leaves the body, and its links are resolved', async () => {
    const { html, ...problems } = await renderPage(call('left'), { ...TWO, 'b.md': '' });
    expect(html.replaceAll('\n', '')).toBe(
      '<aside><p><em>in</em> <a href="/b/">b</a></p></aside><div><p>before</p><p>after</p></div>',
    );
    expect(problems).toMatchObject({ warnings: [], hints: [] });
  });

  test('the text of a slot that the component does not read stays in the body', async () => {
    const { html, hints } = await renderPage(call('lfet'), { ...TWO, 'b.md': '' });
    expect(html).toMatch(/<div>.*<em>in<\/em>.*<\/div>/s);
    expect(hints).toContainEqual(expect.stringMatching(/a\.md:4: .*has no slot "lfet"\. Did you mean "left"\?/));
  });

  test('a slot outside a component is a hint', async () => {
    expect((await renderPage('::: slot a\nb\n:::')).hints).toContainEqual(
      expect.stringContaining('is shown as a callout'),
    );
  });

  test("contentFor follows a page's text into a list", async () => {
    const { files } = await renderPage('{{< two >}}', {
      ...component('x{{#contentFor "head"}}<style></style>{{/contentFor}}'),
      '/theme/templates/layouts/base.hbs': '[{{#block "head"}}{{/block}}]{{{body}}}',
      '/theme/templates/layouts/dir.hbs': '{{#each children}}{{html}}{{/each}}',
    });
    expect(files['index.html']).toMatch(/^\[<style><\/style>\]/);
  });

  test('a helper finds them in options.data', async () => {
    const helpers = 'export const left = ({ data }) => data.slots.left.toUpperCase().slice(0, 9);';
    const files = { ...component('{{{left}}}'), '/theme/helpers.js': helpers, 'b.md': '' };
    expect((await renderPage(call('left'), files)).html.trim()).toBe('<P><EM>IN');
  });

  test('contentFor in a component fills the block once, on the pages that call it', async () => {
    const { html, files } = await renderPage('{{< two >}}\n\n{{< two >}}', {
      ...component('x{{#contentFor "head"}}<link href="{{asset "two.css"}}">{{/contentFor}}'),
      '/theme/assets/two.css': 'a{}',
      '/theme/templates/layouts/base.hbs': '[{{#block "head"}}{{/block}}]{{{body}}}',
    });
    expect(html).toMatch(/^\[<link href="\/assets\/two\.css\?v=\w+">\]/);
    expect(files['index.html']).toBe('[]');
  });
});

test('a selector that can match no attachment is a hint', async () => {
  const dir = '{{length (where attachments "[width]")}} {{length (where attachments "asset[width]")}}';
  const result = await publish({ ...BARE_THEME, '/theme/templates/layouts/dir.hbs': dir, 'a.md': '', 'p.png': PNG });
  expect(result.files['index.html']).toBe('0 1');
  expect(hints(result)).toEqual([expect.stringContaining('"[width]" matches no attachment')]);
});
