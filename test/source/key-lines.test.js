import { describe, expect, test } from 'vitest';
import { lineOfKey } from '../../src/source/key-lines.ts';
import { failures, load, page } from '../support/sites.js';

/** The number of the line that has the word HERE. */
const marked = (text) => text.split('\n').findIndex((line) => line.includes('HERE')) + 1 || null;

describe('the line of a key', () => {
  test.each([
    ['url', 'menu:\n  - name: a\n    url: /a/\nurl: HERE'],
    ['url', 'menu:\n- url: /a/\n- name: b\n  url: /b/\nURL : HERE'],
    ['url', 'menu: [\n{\nurl: /a/ },\n]\n"url": HERE'],
    ['url', "tags: [it's, b] # it's\nnote: |\n  url: a\n  [b\n# url: c\nurl: HERE"],
    ['url', 'note: "a\n  url: b"\nurl: HERE'],
    ['url', '  menu:\n\t\t\turl: a\n  url: HERE'],
    ['url', 'menu:\n  url: a'],
    ['title', '<!--\ntitle: a\n-->\n---\nseo:\n  title: b\ntitle: HERE\n---\n'],
    ['title', 'Summary: a\n    title: b\nTitle: HERE\n'],
    ['build.render', 'build:\n  render: a\nbuild.render: HERE'],
    [
      'title',
      '+++\nnote = """\ntitle = 1\n"""\nseo.title = "a: b"\nx = [\n  { title = 2 },\n]\n  title = "HERE"\n+++\n',
    ],
    ['title', 'a = 1\n[extra]\ntitle = "a"\n[[menu]]\ntitle = "b"'],
    ['extra', 'a = 1\n[extra] # HERE\ntitle = "a"'],
    ['url', '{\n"menu": [\n{\n"url": "}"\n}\n],\n"a": "\\"url\\": [",\n"url":"HERE"\n}'],
    ['url', '{ "menu": [{ "url": "a" }],\n  "a": 1, "url": "HERE" }'],
    ['url', ';;;\n"menu": {\n"url": "a"\n},\n"url": "HERE"\n;;;\n'],
    [['gen', 'theme'], 'theme: a\nlook:\n  theme: b\ngen: # c\n  images:\n    theme: d\n\n  theme: HERE'],
    [['gen', 'theme'], 'site:\n  gen:\n    theme: a\ngen: &options\n  theme: HERE'],
    [['gen', 'theme'], 'theme: a\ngen:\n  { images: { theme: b },\n    theme: HERE }'],
    [['gen', 'theme'], 'gen:\n  html: true\nlook:\n  theme: a'],
    [['gen', 'theme'], 'theme = "a"\n[gen.images]\ntheme = "b"\n[gen]\ntheme = "HERE"'],
    [['gen', 'theme'], '{\n"theme": "a",\n"gen": {\n"theme": "HERE"\n}\n}'],
  ])('%j in %j', (key, text) => expect(lineOfKey(text, key)).toBe(marked(text)));

  test.each([
    ['parents', 'b', 'title: b\nparents:\n  - ab\n  - b # HERE'],
    ['parents', 'b', 'parents: [a] # HERE\ntitle: b'],
    ['parents', 'c++', 'parents = [\n  "c",\n  "c++", # HERE\n]'],
    ['redirects', '/b/', 'redirects:\n  /a/: /b/\n  /b/: HERE'],
    ['cascade', 'draft', 'cascade:\n  - title: draft\n  - draft: HERE'],
  ])('%j with the value %j in %j', (key, value, text) => expect(lineOfKey(text, key, value)).toBe(marked(text)));
});

describe('a problem has the line of the key that is meant', () => {
  const MENU = 'menu:\n  - title: Home\n    url: /\n    language: en\n    order: [gone.md]\n    urls: gone.md\n';
  const places = (problems) => problems.map(({ path, line }) => `${path}:${line}`);

  test.each([
    'url: example.com # HERE',
    'title: [HERE]',
    'language: HERE!',
    'order: HERE',
    'gen:\n  url: HERE',
    'order: [gone.md]\ngen:\n  order:\n    - a.md\n    - gone.md # HERE',
    'gen:\n  urls:\n    a.md: /b/\n    gone.md: /c/ # HERE',
    'gen:\n  languages:\n    en: {}\n    pt_br:\n      gen:\n        menu: HERE',
    'gen:\n  order: [a.md]\n  languages:\n    en:\n      gen:\n        order: [gone.md] # HERE',
  ])('in meta.yaml with a menu and %j', async (rest) => {
    const { problems } = await load({ '/meta.yaml': MENU + rest, 'a.md': '' });
    expect(places(problems)).toEqual([`meta.yaml:${marked(MENU + rest)}`]);
  });

  test('for an option with a data key of the same name', async () => {
    const errors = await failures({ '/meta.yaml': 'theme: dark\ngen:\n  theme: gone', 'a.md': '' });
    expect(errors).toEqual([expect.stringMatching(/^meta\.yaml:3: theme "gone"/)]);
  });

  test("in a theme's meta.yaml", async () => {
    const { problems } = await load({ '/theme/meta.yaml': 'out: a\ngen:\n  out: b', 'a.md': '' });
    expect(places(problems.filter(({ code }) => code === 'invalid-option'))).toEqual(['theme/meta.yaml:3']);
  });

  test('in front matter', async () => {
    const { problems } = await load({ 'a.md': page('menu:\n  parent: Gone\nparent: Gone') });
    expect(places(problems)).toEqual(['docs/a.md:4']);
  });
});
