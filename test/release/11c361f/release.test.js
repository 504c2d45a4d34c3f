// What release 11c361f added for sites, themes, scripts and programs. CONTRIBUTING.md says when `expected/` may change.
import { spawn } from 'node:child_process';
import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, cpSync, existsSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, onTestFinished, test } from 'vitest';
import { built, listing, NOW, release, runProgram, transcriptIn, visibleFacts } from '../../support/releases.js';
import { start, startHost } from '../../support/servers.js';
import { BARE_THEME, GEN, gen, makeSite, PNG, page, readFolder, tempFolder, write } from '../../support/sites.js';
import { OLD_SITES } from './old-sites.js';

const { folder, siteWith, expectAsReleased, expectAtLeastAsReleased } = release('11c361f');

/** 600 by 400 pixels. It is uncompressed, because only an image over 200 kB gets a `srcset` in Markdown. */
const LARGE_PNG = await sharp({ create: { width: 600, height: 400, channels: 3, background: 'green' } })
  .png({ compressionLevel: 0 })
  .toBuffer();

/** The site with a theme, and with the files that do not belong in gen's own repository. */
const orchard = (theme, paths) =>
  write(siteWith(theme, paths), {
    'diary/2024-04-10-blossom/trees.png': LARGE_PNG,
    '/.gitignore': 'receipts.md\n',
    'receipts.md': 'Ignored by git.',
  });

/** The same with its own theme, and with the pages that need that theme's layout and components. */
const orchardWithOwnTheme = () =>
  write(orchard('own-theme'), {
    '/theme/assets/dot.png': PNG,
    'helpers.md': page('layout: helpers', '## Main'),
    'helpers.de.md': page('layout: helpers'),
    'syntax/own.md': `::: crate A *full* one count=5 full=true label="<5>" see="../visit.md"
Holds **these**:
:::

{{< crate first count="5" full=false title="Named" />}}

{% crate %}
{{< fruit "Pear & plum" >}} {{< fruit Fig >}}
{% endcrate %}

| In a table |
| --- |
| {{< fruit Sloe >}} |

***
`,
  });

const RESIZED = /(?<=assets\/resized\/)[^\s"/]*?(?=-\d+\.\w+)/g;
const TAB_GROUP = /(?<=name="tabs-)[^"]+/g;

/** A text without hashes and blank lines. Math, diagrams and redirect pages are reduced to what they are. */
function stable(text) {
  const redirect = text.match(/<meta http-equiv="refresh" content="0; url=(.*?)"/);
  if (redirect) return `[redirect to ${redirect[1]}]`;
  const groups = [...new Set(text.match(TAB_GROUP))];
  return text
    .replace(RESIZED, '…')
    .replace(TAB_GROUP, (group) => groups.indexOf(group) + 1)
    .replace(/<link rel="stylesheet" href="[^"]*\/gen\/(?:temml|math)\.css[^>]*>/g, '')
    .replace(/<math\b.*?<\/math>/gs, (math) => (/^[^>]*display="block"/.test(math) ? '[block math]' : '[math]'))
    .replace(/<div class="diagram\b[^>]*>\s*<svg\b.*?<\/svg>\s*<\/div>/gs, '[diagram]')
    .replace(/^[ \t]+|[ \t]+$/gm, '')
    .replace(/\n{2,}/g, '\n')
    .trim();
}

/** The output files in their stable form. Resized images are left out, as their names are hashes. */
const stableFiles = (files) =>
  Object.fromEntries(
    Object.entries(files)
      .filter(([path]) => !path.startsWith('assets/resized/'))
      .map(([path, text]) => [path, stable(text)]),
  );

/** The format and size of each resized image in a site's output. */
async function resizedImages(site) {
  const images = Object.entries(readFolder(join(site, 'dist/assets/resized'), null)).map(async ([name, bytes]) => {
    const { format, width, height } = await sharp(bytes).metadata();
    return `${stable(`assets/resized/${name}`)}: ${format} ${width}x${height}\n`;
  });
  return (await Promise.all(images)).sort().join('');
}

/** The paths of a site's output, without the built-in theme's assets and the search index. */
const pathsOf = (files) => Object.keys(files).filter((path) => !/^assets\/|^pagefind\/|^\.gen-manifest$/.test(path));

const NAMES_ONLY = /^(?!(?:de\/)?feed\.xml$|sitemap\.xml$|podcast\.xml$).*\.xml$|^feed(?:\/|$)|404\.html$/;

test('a site and a theme that use every new property, helper, option and Markdown construct', async () => {
  const site = orchardWithOwnTheme();
  const files = await built(site, ['--no-minify']);
  const feeds = Object.entries(files)
    .filter(([, text]) => text.includes('<feed '))
    .map(([path, text]) => `${path}: ${[...text.matchAll(/<id>(.*?)<\/id>/g)].map(([, id]) => id).join(' ')}\n`);
  const shown = listing(stableFiles(files), (path) => !NAMES_ONLY.test(path));
  expectAsReleased('own-theme', `${shown}\n${feeds.join('')}\n${await resizedImages(site)}`);

  expect(files['assets/main.css']).toMatch(/\.tree \.leaf\s*\{\s*color:\s*#135724/);
  expect(files['assets/main.css']).toContain('.markdown-alert');
  expect(files['assets/app.js']).toContain('quince');
  expect(files['assets/app.js']).not.toMatch(/\bimport\b|: string/);
  expect(files['assets/plain.css']).toMatch(/\.gate.*url\("?\/orchard\/logo\.svg"?\)/s);
  expect(files['syntax/math/index.html']).toMatch(/kg<\/m.*<mi>t<\/mi>.*Blossom.*Flower.*seed/s);
});

test('the same theme gives the same site as an installed package, and the site can replace its files', async () => {
  const [local, site] = [orchardWithOwnTheme(), orchardWithOwnTheme()];
  cpSync(join(site, 'theme'), join(site, 'node_modules/gen-theme-orchard'), { recursive: true });
  renameSync(join(site, 'theme'), join(tempFolder(), 'theme'));
  write(site, { '/meta.yaml': `${readFileSync(join(site, 'meta.yaml'), 'utf8')}  theme: gen-theme-orchard\n` });
  const [fromFolder, fromPackage] = await Promise.all([built(local), built(site)]);
  expect(listing(fromPackage)).toBe(listing(fromFolder));

  expect((await gen(site, ['eject', 'crate'])).code).toBe(0);
  const crate = 'templates/components/crate.hbs';
  expect(readFolder(join(site, 'theme'))).toEqual({ [crate]: readFileSync(join(folder, 'own-theme', crate), 'utf8') });
  write(site, { [`/theme/${crate}`]: 'An edited crate', '/static/theme.txt': 'From the site.' });
  const files = await built(site);
  expect(files['syntax/own/index.html']).toContain('An edited crate');
  expect(files['theme.txt']).toBe('From the site.');
});

test('the whole theme, ejected', async () => {
  const files = stableFiles(await built(orchard('ejected-theme'), ['--no-minify']));
  const whole = /^(?:index|(?:de\/2024\/bluete|diary\/2024\/picking\.v2|manual\/pruning)\/index)\.html$/;
  const mainOnly = /^(?:authors\/|cider\/|diary\/2024\/blossom\/|years\/|de\/besuchen\/|topic\/cold).*\.html$/;
  const articleOnly = /^syntax\/(?:callouts|components|includes|jsx)\//;
  for (const [path, html] of Object.entries(files)) {
    if (mainOnly.test(path)) files[path] = html.match(/<main.*<\/main>/s)[0];
    if (articleOnly.test(path)) files[path] = html.match(/<article.*<\/article>/s)[0];
  }
  expectAsReleased(
    'ejected-theme',
    listing(files, (path) => [whole, mainOnly, articleOnly].some((pattern) => pattern.test(path))),
  );
  expect(files['assets/main.css']).toContain('.markdown-alert');
});

test.each([
  ['layouts', ['templates/layouts', 'assets/main.css']],
  [
    'partials',
    [
      ...['head', 'header', 'title', 'card', 'connections'].map((name) => `templates/includes/${name}.hbs`),
      ...['templates/components/callout.hbs', 'templates/components/tab.hbs', 'words/en.yaml'],
    ],
  ],
])('only some %s, ejected: the built-in files may show more than they did, but not less', async (_name, paths) => {
  const pages =
    /^(?:index|(?:de\/2024\/bluete|diary\/2024\/picking\.v2|manual\/pruning|syntax\/callouts)\/index)\.html$/;
  const files = Object.entries(stableFiles(await built(orchard('ejected-theme', paths))));
  const facts = visibleFacts(Object.fromEntries(files.filter(([path]) => pages.test(path))));
  expectAtLeastAsReleased('partly-ejected', facts, 200);
});

test('render hooks replace the HTML of links, images, headings, tables and code', async () => {
  const site = makeSite({
    ...BARE_THEME,
    'trees.png': LARGE_PNG,
    'index.md': `## A *young* tree

[Here](#a-young-tree "Up") and [there](https://example.org/).

![Trees](trees.png "Rows") ![Far](https://example.org/far.png)

| Fruit |
| ----: |
| Pear |

~~~js title="a.js"
let a = 1 < 2;
~~~

~~~mermaid
graph LR; A-->B
~~~
`,
  });
  cpSync(join(folder, 'hooks'), join(site, 'theme'), { recursive: true });
  const files = await built(site, ['--no-minify']);
  expectAsReleased('hooks', `${stable(files['index.html'])}\n\n${await resizedImages(site)}`);
});

test('each Markdown switch turns its syntax on or off', async () => {
  const examples = {
    math: '$x$',
    diagrams: '```mermaid\ngraph LR; A-->B\n```',
    components: '::: tip\nRest.\n:::',
    embeds: '![[other]]',
    comments: 'a %%b%% c',
    attributes: '*a*{.b}',
    definitions: 'Term\n: Meaning',
    marks: '==a==',
    emoji: ':pear:',
    cjk: '**「梨」**は',
    typography: '"a" -- b',
    breaks: 'a\nb',
    inlineTags: 'a #pears',
    escapes: '`{{</* a */>}}`',
  };
  const pages = Object.fromEntries(Object.entries(examples).map(([name, text]) => [`${name}.md`, text]));
  const outputs = [true, false].map(async (isOn) => {
    const switches = Object.keys(examples).map((name) => `${name}: ${isOn}`);
    const options = `gen:\n  markdown: { ${switches.join(', ')} }`;
    const files = await built(makeSite({ ...BARE_THEME, ...pages, 'other.md': 'Other.', '/meta.yaml': options }));
    return Object.keys(examples).map(
      (name, index) => `=== ${switches[index]}\n${stable(files[`${name.toLowerCase()}/index.html`])}\n`,
    );
  });
  expectAsReleased('switches', (await Promise.all(outputs)).flat().join(''));
});

test('each new form of page, front matter, date and cover is read', async () => {
  const covers = ['image: a.png', 'images: [a.png]', 'featured_image: a.png', 'thumbnail: a.png', 'cover: /b.png'];
  const site = makeSite({
    ...BARE_THEME,
    '/theme/templates/layouts/file.hbs':
      '{{title}} | {{date}} | {{updated}} | {{join tags}} | {{cover.url}} | {{description}}',
    '/theme/templates/layouts/dir.hbs': '{{title}}: {{join children}}',
    'a.png': PNG,
    '/static/b.png': PNG,
    'closing-fence.md': 'title: Only a closing fence\n---\nText.',
    'toml.md': '---toml\ntitle = "TOML"\n---\nText.',
    'json.md': '{ "title": "A JSON object" }\n\nText.',
    'json-fence.md': '---json\n{ "title": "Fenced JSON" }\n---\nText.',
    'json-semicolons.md': ';;;\n{ "title": "JSON in semicolons" }\n;;;\nText.',
    'headers.md': 'Title: Header lines\nTags: pears, plums\nDate: 2024-03-05\nModified: 2024-03-06\n\nText.',
    'markup.html': page('title: HTML', '<p>Not *Markdown*.</p>'),
    'chinese.md': page('date: 2024年3月5日\ntags: 梨，桃、杏', 'Text.'),
    'image-first.md': '![](a.png)\n\nThe first words.',
    'clang.md': '',
    'clang++.md': '',
    '2024-03-06-node.js-tips.md': '',
    '2024-03-07-tree.pre.md': '',
    'sorted/index.md': page('sort: -rank'),
    'sorted/a.md': page('rank: 1'),
    'sorted/b.md': page('rank: 2'),
    ...Object.fromEntries(covers.map((line, index) => [`covers/c${index}.md`, page(`title: "${line}"\n${line}`)])),
  });
  expectAsReleased(
    'front-matter',
    listing(stableFiles(await built(site)), (path) => !/\.xml$|^404/.test(path)),
  );
});

test('drafts, their files and secrets stay out of the output', async () => {
  const drafts = [
    ...['private: true', 'isDraft: true', 'headless: true', 'published: false', 'publish: false', 'dg-publish: false'],
    ...['permalink: false', 'visibility: private', 'build: { render: never }', '_build: { render: false }'],
    ...['expiryDate: 2024-01-01', 'unpublishDate: 2024-01-01', 'publishDate: 2030-01-01'],
  ];
  const held = [
    ...['plan.docx', 'plan.assets/a.png', 'images/plan/b.png', 'scan.png', 'id_rsa', 'server.pem', 'shop.sqlite'],
    ...['Gemfile', 'tailwind.config.js', 'page.njk', '_layouts/a.txt', '_drafts/a.md', 'section/a.md', 'later/a.md'],
  ];
  const site = makeSite({
    ...BARE_THEME,
    ...Object.fromEntries(drafts.map((line, index) => [`draft-${index}.md`, page(line)])),
    ...Object.fromEntries(held.map((path) => [path, path.endsWith('.png') ? PNG : 'Held back.'])),
    'plan.md': page('draft: true', '![](scan.png) [Shared](shared.txt)'),
    'headers.md': 'Title: Plan\nStatus: draft\n\nText.',
    'notes.Rmd': page('draft: true'),
    'section/_index.md': page('draft: true'),
    'index.md': page('cascade: { draft: true, target: { path: "/later/**" } }', '[a](shared.txt) [b](schema.sql)'),
    'status.md': page('status: draft\nexpiryDate: 2030-01-01'),
    'shared.txt': 'Linked.',
    'schema.sql': 'Linked.',
    '/static/public.pem': 'Static.',
  });
  expect(pathsOf(await built(site))).toEqual([
    '404.html',
    'index.html',
    'public.pem',
    'schema.sql',
    'shared.txt',
    'status/index.html',
  ]);
});

test('the built-in UI strings keep their keys, in each language', async () => {
  const languages = ['en', 'de', 'fr', 'es', 'pt-BR', 'it', 'ru', 'ja', 'zh', 'ko', 'ar', 'fa'];
  const english = readFileSync(join(folder, 'ejected-theme/words/en.yaml'), 'utf8');
  const keys = [
    ...english.match(/^\w+(?=: |:\n {2}one)/gm),
    ...english.match(/(?<=^callouts:.*^ {2})\w+/gms).map((type) => `callouts.${type}`),
  ];
  const site = makeSite({
    ...BARE_THEME,
    ...Object.fromEntries(languages.map((code) => [`index.${code}.md`, ''])),
    '/meta.yaml': `gen:\n  languages: [${languages}]`,
    '/theme/templates/outputs/words.txt.hbs': keys.map((key) => `{{t "${key}" count=2 number=1 total=3}}`).join('\n'),
  });
  const files = await built(site);
  const words = Object.keys(files).filter((path) => path.endsWith('words.txt'));
  const folders = ['ar/', 'de/', 'es/', 'fa/', 'fr/', 'it/', 'ja/', 'ko/', 'pt-br/', 'ru/', '', 'zh/'];
  expect(words).toEqual(folders.map((prefix) => `${prefix}words.txt`));
  expect(new Set(words.map((path) => files[path])).size).toBe(languages.length);
  for (const path of words)
    expect(files[path].split('\n').filter((line) => /^[^{]+$/.test(line))).toHaveLength(keys.length);
});

test('stylesheets and scripts import installed packages, and can be printed inline', async () => {
  const site = makeSite({
    ...BARE_THEME,
    'index.md': '',
    '/theme/templates/layouts/dir.hbs':
      '{{asset "site.css"}} {{asset "app.ts"}} <style>{{inline "critical.scss"}}</style>',
    '/assets/site.css': '@import "orchard-font/index.css";',
    '/assets/critical.scss': '$gap: 7px; p { b { top: $gap } }',
    '/assets/app.ts': 'import { kind } from "orchard-font"; document.title = kind as string;',
    '/assets/unused.ts': 'export const kept: number = 1;',
    '/assets/classic.js': 'var   crateCount = 40;',
    '/assets/vendor.min.js': 'var   untouched = 1;',
    '/node_modules/orchard-font/package.json': '{ "name": "orchard-font", "version": "1.0.0", "main": "index.js" }',
    '/node_modules/orchard-font/index.js': 'export const kind = "serif";',
    '/node_modules/orchard-font/index.css': '@font-face { font-family: Orchard; src: url(orchard.woff2) }',
    '/node_modules/orchard-font/orchard.woff2': 'A font.',
  });
  const files = await built(site);
  expect(files['index.html']).toMatch(
    /^\/assets\/site\.css\?v=\w+ \/assets\/app\.js\?v=\w+ <style>p b\s*\{\s*top:\s*7px/,
  );
  const [font] = Object.keys(files).filter((path) => path.startsWith('assets/bundled/'));
  expect(files[font]).toBe('A font.');
  expect(files['assets/site.css']).toContain(font.slice('assets/'.length));
  expect(files['assets/app.js']).toContain('serif');
  expect(files['assets/unused.ts']).toBe('export const kept: number = 1;');
  expect(files['assets/classic.js']).toContain('var crateCount');
  expect(files['assets/vendor.min.js']).toBe('var   untouched = 1;');
});

const helpersNamed = (names) => names.map((name) => `export const ${name} = () => 'own ${name}';`).join('\n');

const NEW_PROPERTIES = [
  ...['path', 'shortTitle', 'siteTitle', 'terms', 'taxonomy', 'taxonomies', 'cover', 'width', 'height', 'size'],
  ...['language', 'languageName', 'languages', 'translations'],
];
const NEW_HELPERS = [
  ...['list', 'indexOf', 't', 'concat', 'split', 'replace', 'lower', 'upper'],
  ...['inline', 'resize', 'picture', 'linkTo', 'uniqueId'],
];

test("a theme's own helper wins over a new helper or property", async () => {
  const names = [...NEW_PROPERTIES, ...NEW_HELPERS];
  const site = makeSite({
    ...BARE_THEME,
    'index.md': '',
    '/theme/templates/outputs/names.txt.hbs': [
      ...NEW_PROPERTIES.map((name) => `{{${name}}}`),
      ...NEW_HELPERS.map((name) => `{{${name} "a"}}`),
    ].join('\n'),
    '/theme/helpers.js': helpersNamed(names),
  });
  expect((await built(site))['names.txt'].split('\n')).toEqual(names.map((name) => `own ${name}`));
});

test("the built-in templates do not call a theme's helper that has a new name", async () => {
  const names = [...NEW_PROPERTIES, ...NEW_HELPERS];
  const site = write(orchard('own-theme', []), { '/theme/helpers.js': helpersNamed(names) });
  const [withHelpers, plain] = await Promise.all([built(site), built(orchard('own-theme', []))]);
  expect(listing(withHelpers)).toBe(listing(plain));
});

test('a partial argument or a data key wins over a new property or helper of its name', async () => {
  const names = [...NEW_PROPERTIES, ...NEW_HELPERS];
  const forEach = (list, template) => list.map(template).join(' ');
  const keys = (value) => names.map((name) => `${name}: ${value}`).join('\n');
  const site = makeSite({
    ...BARE_THEME,
    '/meta.yaml': `title: Names\nrecord: { ${names.map((name) => `${name}: key`).join(', ')} }`,
    // `path` is also a page's URL.
    'a.md': page(keys('z').replace('path: z', 'path: /z/')),
    'b.md': page(keys('y').replace('path: y', 'path: /y/')),
    'c.md': '',
    '/theme/templates/includes/names.hbs': `${forEach(names, (name) => `${name}=[{{${name}}}]`)} this.path={{this.path}}\n`,
    '/theme/templates/outputs/names.txt.hbs': [
      `given: {{> names ${forEach(names, (name) => `${name}="argument"`)}}}`,
      'left out: {{> names}}',
      `in a map: {{#with meta.record}}${forEach(names, (name) => `{{${name}}}`)}{{/with}}`,
      ...NEW_PROPERTIES.map(
        (name) =>
          `${name}: selected={{join (query "[${name}*=y]")}} sorted={{join (sort children by="${name}")}} grouped={{#each (groupBy children "${name}")}}{{key}};{{/each}}`,
      ),
    ].join('\n'),
  });
  const { code } = await gen(site, ['build', ...NOW]);
  expect(code).toBe(0);
  expectAsReleased('names', `${readFolder(join(site, 'dist'))['names.txt']}\n`);
});

test('a program that uses every new option and result of the library', () => {
  const site = write(orchardWithOwnTheme(), {
    'plan.md': page('private: true'),
    'plan.pdf': '',
    '2030-01-01-a.md': '',
  });
  expectAsReleased('program', runProgram(site, join(folder, 'program.js')));
});

test('every new command and flag that prints a result or writes files', async () => {
  const site = write(orchardWithOwnTheme(), {
    '/kept.txt': '/orchard/visit/\nhttps://example.com/orchard/cutting/\n/cider\n',
    '/lost.xml':
      '<urlset>\n<url><loc>https://example.com/orchard/visit/</loc></url>\n<url><loc>https://example.com/orchard/gone/</loc></url>\n</urlset>',
    '/old/visit/index.html': '',
    '/old/theme.css': '',
  });
  const { run, silent, note, text } = transcriptIn(site);
  const noteFile = (path) => note(readFileSync(join(site, path.trim()), 'utf8'));

  await run('eval "{{title}}: {{join posts}}" --now 2024-06-01');
  await run('eval "{{shortTitle}} {{label}} {{> properties}}" --page handbook/planting --base-path /b/');
  await run('eval "{{url}} {{meta.title}}" --page Besuch --language de --no-cache');
  await silent('eval "{{title}}" --page nowhere');
  await run('tree --language de');
  await run('graph --language de --format mermaid');
  for (const old of ['kept.txt', 'old']) await silent(`check --against ${old}`);
  const [{ severity, path, line, message }] = JSON.parse(await silent('check --against lost.xml --json'));
  note(JSON.stringify({ severity, path, line, hasUrl: message.includes('/gone/') }));

  noteFile(await run('create "Late: frost" --date 2024-05-02 --tags frost --draft'));
  noteFile(await run('create Mowing --date 2024-05-03 --folder --dir docs/Handbook'));
  noteFile(await run('create Ernte --date 2024-09-03 --language de'));
  for (const name of ['magazine', 'manual', 'catalogue']) {
    await silent(`init ${name} --example ${name}`, `${name}/theme/templates/layouts/base.hbs`);
  }
  await silent('eject callout', 'theme/templates/components/callout.hbs');
  await silent('eject fr.yaml', 'theme/words/fr.yaml');
  expectAsReleased('commands', text());
});

test('--pedantic fails on a hint, and --verbose lists what is left out', async () => {
  const site = makeSite({ '/meta.yaml': 'title: A\nurl: https://example.com/', 'index.md': 'Text.' });
  const codeOf = async (...args) => (await gen(site, args)).code;
  expect(await codeOf('build', '--pedantic')).toBe(0);

  write(site, { 'a.md': '{{< no-such-component >}}', 'plan.md': page('draft: true') });
  expect(await codeOf('build', '--pedantic')).toBe(1);
  const [plain, pedantic, verbose] = await Promise.all(
    [['--json'], ['--json', '--pedantic'], ['--verbose']].map((flags) => gen(site, ['check', ...flags])),
  );
  expect({ code: plain.code, problems: JSON.parse(plain.stdout) }).toEqual({ code: 0, problems: [] });
  expect({ code: pedantic.code, problems: JSON.parse(pedantic.stdout) }).toMatchObject({
    code: 1,
    problems: [{ severity: 'hint', path: 'docs/a.md', line: 1, message: expect.any(String) }],
  });
  expect(verbose.stdout + verbose.stderr).toContain('docs/plan.md');
});

test('an output replaces a file that gen makes, and a static file replaces an output', async () => {
  const site = makeSite({
    '/meta.yaml': 'title: A\nurl: https://example.com/\ngen: { theme: .theme }',
    '2024-01-02-a.md': '',
    '/.theme/templates/outputs/robots.txt.hbs': 'From an output.',
    '/.theme/templates/outputs/humans.txt.hbs': 'From an output.',
    '/static/humans.txt': 'Static.',
  });
  expect(await built(site)).toMatchObject({ 'robots.txt': 'From an output.', 'humans.txt': 'Static.' });
});

test("--no-scripts runs neither a theme's Markdown plug-in nor its scripts", async () => {
  const site = makeSite({ ...BARE_THEME, 'index.md': 'A\n\n***' });
  for (const file of ['markdown.js', 'count.gen.js'])
    cpSync(join(folder, 'own-theme', file), join(site, 'theme', file));
  expect((await gen(site, ['build', '--no-scripts'])).code).toBe(0);
  const files = readFolder(join(site, 'dist'));
  expect(files['index.html']).toContain('<hr>');
  expect(files['count.txt']).toBeUndefined();
});

test('a command finds the site from a folder inside its content', async () => {
  const site = makeSite({ '/meta.yaml': 'title: Above', 'deep/a.md': '' });
  expect((await gen(join(site, 'docs/deep'), ['eval', '{{siteTitle}}'])).stdout).toBe('Above\n');
});

test.skipIf(process.platform === 'win32').each([
  ['--edit', 'VISUAL'],
  ['-e', 'EDITOR'],
])('create %s opens the new post in the editor that %s names', async (flag, variable) => {
  const site = makeSite({ 'index.md': '', '/editor': '#!/bin/sh\necho Edited >> "$1"' });
  chmodSync(join(site, 'editor'), 0o755);
  await gen(site, ['create', 'A', '--date', '2024-01-02', flag], { VISUAL: '', [variable]: join(site, 'editor') });
  expect(readFolder(join(site, 'docs'))['2024-01-02-a.md']).toContain('Edited');
});

test.each(Object.keys(OLD_SITES))('a site that is imported from %s keeps its title and URLs', async (generator) => {
  const site = makeSite(OLD_SITES[generator]);
  expect((await gen(site, ['import'])).code).toBe(0);
  write(site, { '/theme/templates/outputs/title.txt.hbs': '{{meta.title}}' });
  const { 'title.txt': title, ...files } = await built(site, ['--theme', 'theme', '--out', 'new'], 'new');
  expect(Object.keys(files).filter((path) => /plan/i.test(path))).toEqual([]);
  // These two have no setting for a title.
  if (!['obsidian', 'eleventy'].includes(generator)) expect(title).toMatch(/^Old /);
  expectAtLeastAsReleased(`import/${generator}`, pathsOf(files), 2);
});

test('import --from picks one of two generators, and --dry-run writes nothing', async () => {
  const site = makeSite({ ...OLD_SITES.mkdocs, ...OLD_SITES.mdbook });
  const { code, stdout } = await gen(tempFolder(), ['import', site, '--from', 'mdbook', '--dry-run']);
  expect({ code, isWritten: existsSync(join(site, 'meta.yaml')) }).toEqual({ code: 0, isWritten: false });
  expect(stdout).toContain('title: Old mdBook');
});

test.each(['--watch', '-w'])('build %s builds again after a save', async (flag) => {
  const site = makeSite({ ...BARE_THEME, 'index.md': 'Before' });
  const child = spawn(process.execPath, [GEN, 'build', flag], { cwd: site, stdio: 'ignore' });
  const exited = once(child, 'exit');
  onTestFinished(() => child.kill() && exited);
  const home = () => readFileSync(join(site, 'dist/index.html'), 'utf8');
  await expect.poll(home).toContain('Before');
  write(site, { 'index.md': 'After' });
  await expect.poll(home).toContain('After');
});

test('serve and host answer for languages, outputs, redirects and compiled assets, and only serve has the inspector', async () => {
  const site = orchardWithOwnTheme();
  const [preview, host] = await Promise.all([start(site, ['serve', ...NOW]), startHost(site, ['--scripts'])]);
  const paths = ['de/', 'de/absent/', 'de/feed.json', 'topic/cold.html', 'cutting/', 'diary/rss.xml', 'prices.txt'];
  const lines = [];
  for (const [name, server] of Object.entries({ preview, host })) {
    const assets = (await server.text('/orchard/helpers/')).match(/[^\s"]*(?:main\.css|app\.js|-120\.webp)/g);
    for (const path of ['/-/', ...paths.map((each) => `/orchard/${each}`), ...assets.slice(0, 3)]) {
      const { status, headers } = await server.get(path);
      lines.push(`${name} ${stable(path)}: ${status} ${status === 200 ? headers['content-type'] : ''}`.trim());
    }
    expect(await server.text('/orchard/de/absent/')).toContain('language=de');
  }
  expectAsReleased('servers', `${lines.join('\n')}\n`);
});

test("host reloads for a webhook that is signed with GitLab's signing token", async () => {
  const key = Buffer.from('a key of the test');
  const env = { GEN_WEBHOOK_SECRET: `whsec_${key.toString('base64')}` };
  const host = await startHost(makeSite({ ...BARE_THEME, 'index.md': '' }), [], env);
  const timestamp = `${Math.floor(Date.now() / 1000)}`;
  const signature = createHmac('sha256', key).update(`push-1.${timestamp}.{}`).digest('base64');
  const headers = { 'webhook-id': 'push-1', 'webhook-timestamp': timestamp, 'webhook-signature': `v1,${signature}` };
  expect((await host.get('/-/reload', { method: 'POST', headers, body: '{}' })).status).toBe(202);
  await expect.poll(async () => (await host.health()).loads).toBe(2);
});
