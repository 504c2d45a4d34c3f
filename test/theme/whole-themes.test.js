import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { startHost } from '../support/servers.js';
import {
  BARE_THEME,
  gen,
  hints,
  holding,
  makeSite,
  messages,
  PNG,
  page,
  publish,
  readFolder,
  render,
} from '../support/sites.js';

const LIST = {
  'a.md': page('author: O\'Neil "x"\ntags: [c]\nlevel: 2\ncategories: [Deep Space, Sea]'),
  'b.md': page('author: Bo\nlevel: 3\npinned: true\ncategories: [Deep]'),
};

test.each([
  ['{{concat "a" 1 this null}}', 'a1A'],
  ['{{join (split "a, b" ", ") "|"}} {{length (split "" ",")}}', 'a|b 0'],
  ['{{replace "a.b.c" "." "$&"}} {{upper title}} {{lower "ÄB"}}', 'a$&amp;b$&amp;c A äb'],
  [
    '{{join (list "x" tags null)}} {{length (list data.nope)}} {{length (list root.children)}}',
    'x, c, Deep Space, Sea 0 2',
  ],
  ['{{indexOf root.children next}} {{indexOf (list 1 2) 2}} {{indexOf root.children root}}', '1 1 -1'],
  [
    '{{join (where root.children "level" 3)}} {{join (where root.children "tags" "c")}} {{join (where root.children "pinned" false)}}',
    'B A A',
  ],
  [
    '{{join (query "[author=?]" author)}} {{join (query "[level=?], .?" 3 tags.[0])}} {{length (query "[author^=?]" data.nope)}}',
    'A A, B 0',
  ],
  [
    '{{length (query "[author=?]" "Bo], *, [a")}} {{matches this "#?" slug}} {{join (where root.children "[level=?]" 2)}}',
    '0 true A',
  ],
  [`{{join (query '[categories~="Deep Space"]')}} {{join (query "[categories~=Deep]")}}`, 'A A, B'],
  ['{{formatDate "2024-03-05T10:00+02:00" "rfc822"}}', 'Tue, 05 Mar 2024 10:00:00 +0200'],
])('%s gives %s', async (template, html) => {
  expect(await render(template, LIST)).toMatchObject({ html, warnings: [] });
});

test('t gives the words of the language, under those of meta.yaml', async () => {
  const { html, warnings } = await render(
    '{{t "a"}} {{t "b" name=title}} {{t "c"}} {{t "d"}} {{t "e" count=1}} {{t "e" count=5}} {{t "nxet"}}',
    {
      '/meta.yaml': 'language: pt_BR\nwords: { d: own }',
      '/theme/words/en.yaml': 'a: en\nb: en\nc: en\nd: en',
      '/theme/words/pt.yaml': 'a: pt\nb: "pt {name}"\nd: pt\ne: { one: um, other: "{count} mais" }',
      '/theme/words/pt-BR.yaml': 'a: br',
    },
  );
  expect([html, warnings]).toEqual([
    'br pt A en own um 5 mais nxet',
    [expect.stringContaining('there is no UI string "nxet". Did you mean "next"?')],
  ]);
});

describe('a name that gen has added gives way', () => {
  test('to an argument that a caller leaves out, also further in', async () => {
    const includes = {
      '/theme/templates/includes/box.hbs': '{{> inner}}',
      '/theme/templates/includes/inner.hbs': '[{{#if path}}{{path}}{{/if}}|{{this.path}}]',
    };
    expect((await render('{{> box}}{{> box path="x"}}{{path}}', includes)).html).toBe('[|/a/][x|x]/a/');
  });

  test("to a theme's helper, but not in the built-in templates", async () => {
    const { files } = await publish(
      {
        'a.md': '',
        '/theme/helpers.js': 'export const t = () => "mine"; export const cover = t; export const picture = t;',
      },
      { strict: true },
    );
    expect([files['a/index.html'].includes('Skip to content'), holding(files, 'mine')]).toEqual([true, []]);
  });
});

describe('outputs', () => {
  const TITLE = 'A "b" <c> & \'d\' \\ ]]> \u0001';
  const site = (name, template) => ({
    '2024-01-01-a.md': page(`title: ${JSON.stringify(TITLE)}`, '[x](#h) ![](p.png)\n\n## H'),
    'p.png': PNG,
    '/meta.yaml': 'url: https://example.com/b/',
    '/theme/templates/includes/name.hbs': '{{title}}',
    [`/theme/templates/outputs/${name}.hbs`]: template,
  });
  const output = async (name, template) => (await publish(site(name, template), { strict: true })).files[name];

  test('escape values for their format, in includes too', async () => {
    const json = JSON.parse(
      await output(
        '.well-known/a.json',
        '{{#each posts}}["{{title}}", "{{> name}}", {{json title}}, "{{html}}"]{{/each}}',
      ),
    );
    expect(json).toEqual([
      TITLE,
      TITLE,
      TITLE,
      expect.stringMatching(/href="https:\/\/example.com\/b\/a\/#h".*src="https:\/\/example.com\/b\/p.png"/),
    ]);
    expect(await output('a.xml', '\n<t>{{> name posts.[0]}}</t>')).toBe(
      '<t>A &quot;b&quot; &lt;c&gt; &amp; &#39;d&#39; \\ ]]&gt; </t>',
    );
    expect(await output('a.xml', '<t><![CDATA[<b>{{posts.[0].excerpt}}]]></t>')).toMatch(
      /^<t>&lt;b&gt;&lt;p&gt;&lt;a href/,
    );
    expect(await output('a.txt', '{{posts.[0].title}}')).toBe(TITLE);
    expect(await output('a.html', '<a href="/a/">{{posts.[0].title}}</a>')).toMatch(
      /^<a href="\/b\/a\/">A &quot;b&quot; &lt;c/,
    );
  });

  test("replace gen's own files, give way to the site's, and can be linked to", async () => {
    const result = await publish({
      ...site('feed.xml', '<mine/>'),
      '/theme/templates/outputs/x.txt.hbs': 'theme',
      '/theme/templates/outputs/y.txt.hbs': '',
      '/static/x.txt': 'site',
      'b.md': '[y](/y.txt)',
    });
    expect([result.files['feed.xml'], result.files['x.txt'], messages(result)]).toEqual(['<mine/>', 'site', []]);
  });

  test('that are no valid JSON or XML are reported', async () => {
    expect(messages(await publish(site('a.xml', '<r>&nbsp;</r>')))).toEqual([
      expect.stringContaining('not valid XML: undefined entity'),
    ]);
    expect(messages(await publish(site('a.json', '[1, ]')))).toEqual([
      expect.stringMatching(/^theme\/templates\/outputs\/a.json.hbs: the output of this template is not valid JSON/),
    ]);
  });
});

describe('a theme as a package', () => {
  const inPackage = (files) =>
    Object.fromEntries(Object.entries(files).map(([path, text]) => [`/node_modules/look/${path}`, text]));
  const SITE = {
    'a.md': page('authors: [Ada]', '---'),
    '/meta.yaml': 'social: { b: site }\ngen: { theme: look }',
    '/static/own.txt': 'site',
    ...inPackage({
      'package.json': '{}',
      'meta.yaml': 'social: { a: theme, b: theme }\ngen:\n  taxonomies: [authors]\n  out: elsewhere',
      'static/icon.svg': 'icon',
      'static/own.txt': 'theme',
      'words/en.yaml': 'hello: Hi',
      'templates/layouts/base.hbs': '{{{body}}}',
      'templates/layouts/file.hbs':
        '{{meta.social.a}} {{meta.social.b}} {{t "hello"}} {{terms.authors.[0].url}} {{html}}{{> card}}',
      'templates/includes/card.hbs': '{{#if meta.loud}}{{shout title}}{{/if}}',
      'helpers.ts': 'import { mark } from "./lib/mark"; export const shout = (text: string): string => text + mark;',
      'lib/mark.ts': 'export const mark: string = "!";',
      'markdown.ts':
        'export default (md: { renderer: { rules: Record<string, () => string> } }) => { md.renderer.rules.hr = () => "wave"; };',
      'extra.gen.ts': 'export default function (dir: { url: string }, site) { site.addFile("/made.txt", dir.url); }',
    }),
  };
  const LOUD = { '/meta.yaml': `loud: true\n${SITE['/meta.yaml']}` };

  test('brings its defaults, files, words and code', async () => {
    const result = await publish({ ...SITE, ...LOUD });
    expect(result.files).toMatchObject({
      'a/index.html': 'theme site Hi /authors/ada/ waveA!',
      'icon.svg': 'icon',
      'own.txt': 'site',
      'made.txt': '/',
    });
    expect([result.out, hints(result)]).toEqual([
      join(result.folder, 'dist'),
      [expect.stringMatching(/^node_modules\/look\/meta.yaml:4: a theme cannot set the option "out"/)],
    ]);
  });

  test('runs none of its code without scripts', async () => {
    const trap = 'import { writeFileSync } from "node:fs"; writeFileSync("ran", ""); export default () => {};';
    const site = makeSite({ ...SITE, ...inPackage({ 'helpers.ts': trap, 'markdown.ts': trap, 'extra.gen.ts': trap }) });
    const { stderr } = await gen(site, ['build', '--no-scripts']);
    await startHost(site);
    expect([existsSync(join(site, 'ran')), stderr]).toEqual([
      false,
      expect.stringContaining('node_modules/look/extra.gen.ts: this script was skipped'),
    ]);
  });

  test('is what eject copies from, and gives the same site afterwards', async () => {
    const { folder, files } = await publish({ ...SITE, ...LOUD });
    for (const name of ['card', 'footer']) await gen(folder, ['eject', name]);
    expect(readFolder(join(folder, 'theme'))).toEqual({
      'templates/includes/card.hbs': SITE['/node_modules/look/templates/includes/card.hbs'],
      'templates/includes/footer.hbs': expect.any(String),
    });
    await gen(folder, ['eject']);
    expect([existsSync(join(folder, 'theme/lib/mark.ts')), (await publish(folder)).files]).toEqual([true, files]);
  });
});

test.each([
  ['helpers.js', 'lib.js', '\nexport const a = (;'],
  ['helpers.js', 'lib.js', '\nthrow new Error("no");'],
  ['helpers.js', 'lib.js', '\nimport "./missing.js";'],
  ['helpers.ts', 'lib.ts', '\nexport const a: = 1;'],
  ['helpers.ts', 'lib.ts', 'type A = 1;\nexport function fail(): A { throw new Error("no"); }'],
  ['x.gen.js', 'lib.js', '\nexport function fail() { throw new Error("no"); }'],
])('an error in what %s imports is at line 2 of %s: %s', async (name, imported, code) => {
  const importer = `import * as lib from "./${imported}";\nexport const fail = () => lib.fail();\nexport default () => lib.fail();`;
  const site = makeSite({
    'a.md': '',
    '/theme/templates/includes/footer.hbs': name === 'x.gen.js' ? '' : '{{fail}}',
    [`/theme/${name}`]: importer,
    [`/theme/${imported}`]: code,
  });
  expect((await gen(site, ['build'])).stderr).toContain(`theme/${imported}:2: `);
});

test('a helper can call options.lookupProperty', async () => {
  const helpers = 'export function read(name, { lookupProperty }) { return String(lookupProperty(this, name)); }';
  expect(
    (
      await render('{{read "title"}} {{read "constructor"}} {{#with data}}{{read "level"}}{{/with}}', {
        ...LIST,
        '/theme/helpers.js': helpers,
      })
    ).html,
  ).toBe('A undefined 2');
});

test.each([
  ['{{query ":post[author={{slug}}]"}}', {}, 'file.hbs:1: the selector ":post[author={{slug}}]" contains {{ }}'],
  ['{{query "[autor=Bo]"}}', {}, 'refers to "autor", which no page has. Did you mean "author"?'],
  ['{{#contentFor "head"}}x{{/contentFor}}', {}, 'file.hbs:1: theme/templates/layouts/base.hbs has no block "head"'],
  ['', { 'c.md': page('permalink: /feed.json') }, 'create theme/templates/outputs/feed.json.hbs'],
  ['', { 'c.md': page('layout: false') }, 'theme/templates/outputs/'],
  [
    '',
    { '/theme/partials/a.hbs': '' },
    'theme/partials: this folder is not used. Move its contents into theme/templates/includes/.',
  ],
  ['', { '/data/menu.yaml': '' }, 'data: templates cannot read the files in this folder. Move them into docs/'],
  ['', { '/gen.config.js': '' }, 'gen.config.js: gen does not read this file.'],
  ['{{terms.tag}}', {}, 'the option "taxonomies" has no "tag". Did you mean "tags"?'],
  ['{{now}}', {}, 'no node has the property "now". For a front matter key'],
  ['{{wit}}', {}, 'no node has the property "wit". For a front matter key'],
])('the slip %s %o is reported', async (template, files, message) => {
  const result = await publish({ ...BARE_THEME, ...LIST, ...files, '/theme/templates/layouts/file.hbs': template });
  expect([...messages(result), ...hints(result)]).toEqual([expect.stringContaining(message)]);
});
