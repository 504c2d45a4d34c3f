import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { splitFrontMatter } from '../../src/source/front-matter/split.ts';
import { textOf } from '../support/arbitraries.js';
import { BARE_THEME, hints, holding, load, messages, page, publish, titles } from '../support/sites.js';

const only = async (text, name = 'a.md') => {
  const site = await load({ [name]: text, 'z.md': '' });
  return Object.assign(Object.create(site), { node: site.find(name) });
};

describe('forms', () => {
  const FORMS = {
    JSON: (title) => `{\n  "Title": ${JSON.stringify(title)},\n  "tags": ["x", "y"]\n}\n`,
    '---json': (title) => `---json\n{ "title": ${JSON.stringify(title)}, "tags": ["x", "y"] }\n---\n`,
    ';;;': (title) => `;;;\n"title": ${JSON.stringify(title)},\n"tags": ["x", "y"]\n;;;\n`,
    '---toml': (title) => `---toml\ntitle = ${JSON.stringify(title)}\ntags = ["x", "y"]\n---\n`,
    'no opening fence': (title) => `title: ${JSON.stringify(title)}\ntags:\n- x\n- y\n---\n`,
    'header lines': (title) => `Title: ${title}\nTags: x\n  y\n\n`,
    'four dashes': (title) => `----\ntitle: ${JSON.stringify(title)}\ntags: [x, y]\n-----\n`,
    'a long dash': (title) => `—\ntitle: ${JSON.stringify(title)}\ntags: [x, y]\n—\n`,
    'after a comment': (title) => `<!-- lint: off -->\n\n---\ntitle: ${JSON.stringify(title)}\ntags: [x, y]\n---\n`,
  };

  test.each(Object.entries(FORMS))('%s gives a page its keys, and leaves no trace in its text', async (_, form) => {
    const { node, problems } = await only(`${form('A: b {')}Text`);
    expect([node.title, titles(node.tags), node.html, problems]).toEqual(['A: b {', ['x', 'y'], '<p>Text</p>\n', []]);
  });

  test('any title and any text come back from each form', () => {
    const title = fc.string({ unit: 'grapheme', minLength: 1 }).map((text) => `t${text}t`);
    fc.assert(
      fc.property(
        fc.constantFrom(...Object.values(FORMS)),
        title,
        fc.string({ unit: 'grapheme' }),
        (form, typed, rest) => {
          const text = `${form(typed)}Text ${rest}`;
          const { data, bodyStart } = splitFrontMatter(text, []);
          expect([data.title, text.slice(bodyStart).trimStart()]).toEqual([typed, `Text ${rest}`]);
        },
      ),
      { numRuns: 2000 },
    );
  });

  test('any soup of their parts splits, and a page that is held back says why', () => {
    const parts = [
      '---',
      '----',
      '---json',
      '---js',
      ';;;',
      '—',
      '{',
      '}',
      '"',
      '\\',
      '"title"',
      'title',
      'Title',
      'draft',
      'true',
      ':',
      ': ',
      ' ',
      '\n',
      '\n',
      '\n\n',
      '<!--',
      '-->',
      '%%',
      '#',
      '[',
      '- ',
      ',',
      '!a',
      '&a',
    ];
    fc.assert(
      fc.property(textOf(parts, 25), (text) => {
        const notes = [];
        const { bodyStart, isUnreadable } = splitFrontMatter(text, notes);
        expect(bodyStart).toBeLessThanOrEqual(text.length);
        expect(notes.some(({ leftOutReason }) => leftOutReason)).toBe(Boolean(isUnreadable));
        for (const { line } of notes) expect(line >= 1 && line <= text.split('\n').length).toBe(true);
      }),
      { numRuns: 20_000 },
    );
  });

  test.each(['{"', '{"a":', '<!--', '<!-- -->', '%%', 'a: b\n', 'a:\n b\n', '-', '---\n', ' ', '"\\', ',draft'])(
    'a long run of %j ends',
    (unit) => {
      for (const start of ['', '{"title": ', 'Title: a\n', '----\n']) {
        const text = start + unit.repeat(200_000);
        expect(splitFrontMatter(text, []).bodyStart).toBeLessThanOrEqual(text.length);
      }
    },
  );

  test('a page that merely opens with "Note: …" or a brace stays text', () => {
    const openings = [
      'Note: ',
      'Note: a\nWarning: ',
      'Update: see\n---\n',
      'Author: A\nDate: ',
      '{',
      '{ a }',
      '{"a": 1}\n',
      '{{',
      '{% a %}',
      '{"a": {"title": 1}}\n',
      'Title: A\nis a book.',
      '----\n',
      '# RFC\n\nStatus: Draft\n',
      '```yaml\ndraft: true\n```\n',
      '    draft: true\n',
      'Set `draft: true` ',
      'Private: no\n\n',
    ];
    fc.assert(
      fc.property(
        fc.constantFrom(...openings),
        textOf(['word', ' ', '.', ': ', '\n', '\n\n', '}', '"', '---\n'], 12),
        (opening, rest) => {
          const notes = [];
          expect([splitFrontMatter(opening + rest, notes), notes]).toEqual([{ data: {}, bodyStart: 0 }, []]);
        },
      ),
      { numRuns: 5000 },
    );
  });

  test.each([
    [
      '---js\n{ title: "A" }\n---\n',
      /^docs\/a.md:1: not published because gen cannot read ---js front matter. Write it as YAML/,
    ],
    [
      '{\n"title": "A",\n}\n',
      /^docs\/a.md:3: not published because its front matter is invalid: cannot read this JSON/,
    ],
    ['{ "title": "A"\n\nText', /^docs\/a.md:1: not published because its JSON front matter is never closed/],
    ['title: A\ntags: [x\n---\n', /^docs\/a.md:2: not published because its front matter is invalid/],
    ['---\ntitle = "A"\n---\n', /^docs\/a.md:1: not published because its front matter looks like TOML/],
    [
      '# A\n\n---\ndraft: true\n---\n',
      /^docs\/a.md:4: not published because a line that is not front matter seems to mark it as a draft/,
    ],
    ['<!--\n.. status: draft\n-->\nText', /^docs\/a.md:2: not published/],
  ])('%j is held back with a warning, also among drafts', async (text, message) => {
    const site = await load({ 'a.md': text, 'z.md': '' }, { drafts: true });
    expect([titles(site.root.children), messages(site)]).toEqual([['Z'], [expect.stringMatching(message)]]);
  });

  test('a page that a newly read key moves redirects from where it was', async () => {
    const { files } = await publish({ 'a.md': 'Title: A\nSlug: b\n\nText' });
    expect([files['a/index.html'].includes('url=/b/'), files['b/index.html'].includes('Text')]).toEqual([true, true]);
  });
});

describe('values', () => {
  test.each([
    ['title: Weekly notes #12', { title: 'Weekly notes #12' }],
    ['title: #1 fan # a comment', { title: '#1 fan' }],
    ['accent: #0a7d55', { accent: '#0a7d55' }],
    ['extra:\n  colours:\n    - #fff\n    - a #b', { extra: { colours: ['#fff', 'a #b'] } }],
    ['title: !important is bad', { title: '!important is bad' }],
    ['title: &c. and more', { title: '&c. and more' }],
    ['tags: #travel #food', { tags: ['travel', 'food'] }],
    ['tags: [#a, C#, #b]', { tags: ['a', 'C#', 'b'] }],
    ['order: 1 #first\npinned: true #always\nlayout: file #old', { order: 1, pinned: true, layout: 'file' }],
    ['x: #comment\n  y: 1\nz: "a" #comment', { x: { y: 1 }, z: 'a' }],
    ['x: |\n  a: b #c\n  d: !e', { x: 'a: b #c\nd: !e\n' }],
    ['x: &a one\ny: *a\nz: !!str 1', { x: 'one', y: 'one', z: '1' }],
  ])('%j is read as typed', async (fields, data) => {
    const { node, problems } = await only(page(fields));
    expect([{ ...node.data }, problems]).toEqual([data, []]);
  });

  test('so is meta.yaml, but for comments after options', async () => {
    const site = await load({ 'a.md': '', '/meta.yaml': 'accent: #0a7d55\ngen:\n  basePath: /x/ #live' });
    expect([site.meta.accent, site.root.url]).toEqual(['#0a7d55', '/x/']);
  });

  test.each(['@home', '[Draft] Notes', '`code` first', '"A" and b', '*Not* so'])(
    'the title %s is read, with a warning',
    async (title) => {
      const site = await only(page(`title: ${title}`));
      expect([site.node.title, messages(site)]).toEqual([title, [expect.stringContaining('Put it in quotes')]]);
    },
  );

  test.each(['旅行，美食、日记', '[旅行，美食, 日记]'])('the tags %s are three', async (tags) => {
    expect(titles((await only(page(`tags: ${tags}`))).node.tags)).toEqual(['旅行', '美食', '日记']);
  });

  test.each([
    ['2024年3月5日', '2024-03-05'],
    ['２０２４年０３月０５日（火） 10:30', '2024-03-05T10:30:00Z'],
    ['2024年3月5日 下午3点05分', '2024-03-05T15:05:00Z'],
    ['2024년 3월 5일', '2024-03-05'],
    ['2024. 3. 5.', '2024-03-05'],
  ])('the date %s is %s', async (typed, date) =>
    expect((await only(page(`date: ${typed}`))).node.date.toJSON()).toBe(date),
  );

  test('an entity in a title is a hint, and template code in a date shows as typed', async () => {
    const site = await only(page('title: Tom &amp; Jerry\ndate: {{ date }}'));
    expect([hints(site), messages(site)]).toEqual([
      [expect.stringMatching(/^docs\/a.md:2: .*"&amp;" is not decoded/)],
      [expect.stringMatching(/^docs\/a.md:3: date "{{ date }}" cannot be read/)],
    ]);
  });
});

describe('other kinds of page', () => {
  test('an HTML file with front matter is a page, and its old URL redirects', async () => {
    const text = page(
      'title: About',
      '<!doctype html><html><head><title>x</title></head><body>\n\n    <p>*Hi* <a href="b.md">b</a></p></body></html>',
    );
    const { files, site } = await publish({
      ...BARE_THEME,
      'about.html': text,
      'b.md': '',
      'plain.html': '<p>{{ a }}',
    });
    expect([files['about/index.html'].trim(), site.find('About').description, files['plain.html']]).toEqual([
      '<p>*Hi* <a href="/b/">b</a></p>',
      '*Hi* b',
      '<p>{{ a }}',
    ]);
    expect(files['about.html']).toContain('url=/about/');
  });

  test.each([
    [page('title: T', '<p>Page</p>'), '<p>Page</p>', true, []],
    ['<p>Finished</p>', '<p>Finished</p>', true, []],
    [
      page('title: T', '\n{% for post in site.posts %}'),
      '<p>Readme</p>\n',
      false,
      [expect.stringMatching(/^docs\/index.html:5: not published because it contains another engine's/)],
    ],
  ])('index.html of %j beside a README', async (text, home, hasReadmePage, warnings) => {
    const result = await publish({ ...BARE_THEME, 'index.html': text, 'README.md': 'Readme' });
    expect([result.files['index.html'], 'readme/index.html' in result.files, messages(result)]).toEqual([
      home,
      hasReadmePage,
      warnings,
    ]);
  });

  test('with html: false, an HTML page is held back', async () => {
    const result = await publish(
      { 'a.md': '', 'b.html': page('title: B', '<script>evil()</script>') },
      { html: false },
    );
    expect([holding(result.files, 'evil'), messages(result).length]).toEqual([[], 1]);
  });

  test('an .mdx file is Markdown without its imports and exports', async () => {
    const { node } = await only(
      page(
        'title: A',
        "import B from './b';\nimport {\n  C,\n\n  D } from 'd';\n\nimporting is fine\n\nexport const e = {\n  f: 1,\n};\n\n```js\n\nimport G from 'g';\n```",
      ),
      'a.mdx',
    );
    expect([node.url, node.text]).toEqual(['/a/', "importing is fine import G from 'g';"]);
  });
});
