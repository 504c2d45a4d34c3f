import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { startHost } from '../support/servers.js';
import { holding, makeSite, page, publish, readFolder, seededRandom, tempFolder } from '../support/sites.js';

const SECRET = 'zq7secret';
const BODY = `# ${SECRET}\n\nThe ${SECRET} of [[p0]] and [p1](/p1.md).\n\n## ${SECRET}\n`;
const FIELDS = `title: ${SECRET}\ntags: [shared, ${SECRET}]\nparents: [p0]\naliases: [/${SECRET}/]\ndate: 2020-01-01`;
const hiddenBy = (key) => (at) => ({ [`${at}${SECRET}.md`]: page(`${FIELDS}\n${key}`, BODY) });
const written = (extension, head) => (at) => ({ [`${at}${SECRET}.${extension}`]: `${head}\n\n${BODY}` });
const file = (name) => (at) => ({ [`${at}${name}`]: SECRET });

const nameIn = (at) => at.replace(/.*\//, '');

/** Each way to refer to a file, given its name without the extension. */
const REFERENCES = [
  ['.png', (name) => `![](${name}.png)`],
  ['.pdf', (name) => `[a](${name}.pdf#page=2)`],
  ['.png', (name) => `![[${name}.png]]`],
  ['.png', (name) => `<img srcset="${name}.png 2x">`],
  ['.png', (name) => `{{< figure src="${name}.png" >}}`],
  ['.py', (name) => `{{< include "${name}.py" >}}`],
  ['.py', (name) => `{% include ${name}.py %}`],
  ['.py', (name) => `{{#include ${name}.py:1}}`],
  ['.py', (name) => `--8<-- "${name}.py"`],
  ['.py', (name) => `<<< ./${name}.py`],
];
const IN_FENCE = ['.py', (name) => `\`\`\`py\n{{#include ${name}.py}}\n\`\`\``];

/** Each kind of text that is not published. It is given the start of a path, a language's suffix, and its Markdown. */
const HIDDEN_TEXTS = [
  (at, suffix, text) => ({ [`${at}-d${suffix}.md`]: page('draft: true', text) }),
  (at, suffix, text) => ({ [`${at}-d${suffix}.md`]: page('publishDate: 2999-01-01', text) }),
  (at, suffix, text) => ({ [`${at}-local${suffix}.md`]: text }),
  (at, suffix, text) => ({ [`${at}-ignored${suffix}.md`]: text }),
  (at, suffix, text) => ({ [`${at}-c${suffix}.md`]: `%%\n${text}\n%%` }),
  (at, suffix, text) => ({ [`${at}-c${suffix}.md`]: `{% comment %}\n${text}\n{% endcomment %}` }),
  (at, suffix, text) => ({ [`${at}-c${suffix}.md`]: `::: comment\n${text}\n:::` }),
];

/** A file that only hidden text refers to, for each way, each kind of text and each language. */
const ONLY_REFERRED_TO = ['', '.de'].flatMap((suffix) => [
  ...HIDDEN_TEXTS.flatMap((hide) =>
    REFERENCES.map(([extension, refer]) => (at) => ({
      ...hide(at, suffix, refer(`${nameIn(at)}x`)),
      [`${at}x${extension}`]: SECRET,
    })),
  ),
  (at) => ({ ...HIDDEN_TEXTS[0](at, suffix, IN_FENCE[1](`${nameIn(at)}x`)), [`${at}x.py`]: SECRET }),
  (at) => ({ [`${at}-d${suffix}.md`]: page(`draft: true\ncover: ${nameIn(at)}x.png`), [`${at}x.png`]: SECRET }),
  (at) => ({ [`${at}-local${suffix}.md`]: page(`cover: ${nameIn(at)}x.png`), [`${at}x.png`]: SECRET }),
  // The paths in a snippet start from the page that includes it.
  ...HIDDEN_TEXTS.map((hide) => (at) => ({
    ...hide(at, suffix, `{{< include "/snippets/${nameIn(at)}.md" >}}`),
    [`/snippets/${nameIn(at)}.md`]: `![](${nameIn(at)}x.png)`,
    [`${at}x.png`]: SECRET,
  })),
]);

/** Published pages and assets that try to pull a secret in. Each is refused. */
const PULLED_IN = [
  (at) => ({ [`${at}.md`]: `{{< include "${nameIn(at)}-local.txt" >}}`, [`${at}-local.txt`]: SECRET }),
  (at) => ({ [`${at}.de.md`]: `![[${nameIn(at)}-d]]`, [`${at}-d.de.md`]: page('draft: true', SECRET) }),
  (at) => ({ [`${at}.md`]: page(`cover: ${nameIn(at)}-local.png`), [`${at}-local.png`]: SECRET }),
  (at) => ({
    [`/assets/${nameIn(at)}.js`]: `import a from "..${at}-local.json"; alert(a);`,
    [`${at}-local.json`]: `"${SECRET}"`,
  }),
  (at) => ({
    [`/assets/${nameIn(at)}.css`]: `@import "..${at}-local.css";`,
    [`${at}-local.css`]: `.${SECRET} { top: 0 }`,
  }),
  (at) => ({
    [`${at}.md`]: `{{< include "/snippets/${nameIn(at)}.md" >}}`,
    [`/snippets/${nameIn(at)}.md`]: `Shown. %%${SECRET}%%`,
  }),
];

/** Each kind of hidden place. It is given a folder, with the start of a name. */
const PLACES = [
  ...[
    'draft: true',
    'published: no',
    'publish: false',
    'dg-publish: false',
    'isDraft: true',
    'private: true',
    'visibility: private',
    'permalink: false',
    'headless: true',
    'build: { render: never }',
    '_build: { render: false }',
    'expiryDate: 2021-01-01',
    'publishDate: 2999-01-01',
    'draft: perhaps',
  ].map(hiddenBy),
  ...[
    '{ "draft": true }',
    '---json\n{ "draft": true }\n---',
    '---js\n{ draft: true }\n---',
    'title: T\ndraft: true\n---',
    'Title: T\nStatus: draft',
    '----\ndraft: true\n----',
    '<!-- c -->\n---\ndraft: true\n---',
    '+++\nprivate = true\n+++',
    'draft:: true',
  ].map((head) => written('md', head)),
  ...['mdx', 'Rmd', 'qmd', 'html'].map((extension) => written(extension, page('draft: true'))),
  written('html', page('title: T', '{% include a %}')),
  ...[
    '.pem',
    '.env',
    '.sqlite',
    '.lock',
    '.njk',
    '.md.bak',
    '/.hidden.md',
    '/drafts/a.md',
    '/_drafts/a.pdf',
    '/_layouts/a.html',
    '/_includes/a.md',
    '/_site/a.html',
    '/node_modules/a.md',
    '/ignored/a.md',
    '-private.json',
    '/id_rsa',
  ].map(file),
  (at) => ({ [`${at}/.gitignore`]: '*.md\n!open.md', [`${at}/${SECRET}.md`]: BODY, [`${at}/open.md`]: '' }),
  (at) => ({ [`${at}/_data.yaml`]: 'private: true', [`${at}/a.md`]: BODY, [`${at}/a.pdf`]: SECRET }),
  (at) => ({ [`${at}/_index.md`]: page('cascade: { draft: true }'), [`${at}/${SECRET}/a.md`]: BODY }),
  (at) => ({ [`${at}/_index.md`]: page(`title: ${SECRET}\npublish: false`), [`${at}/a.md`]: BODY }),
  (at) => ({
    [`${at}.md`]: page('draft: true'),
    [`${at}.assets/a.png`]: SECRET,
    [`${at}/a.pdf`]: SECRET,
    [`${at}/sub.md`]: '',
  }),
  (at) => ({ [`${at}.md`]: page('draft: true', `![](${at.replace(/.*\//, '')}x.png)`), [`${at}x.png`]: SECRET }),
  (at) => ({ [`${at}/2999-01-01-${SECRET}.md`]: BODY }),
  (at) => ({
    [`${at}/2020-02-02-a.md`]: `# Open %%${SECRET}%%\n\nShown. %%${SECRET} [[p0]]%%\n\n%%\n${BODY}\n%%\n\nMore.`,
  }),
  (at) => ({ [`${at}.mdx`]: `import ${SECRET} from './x';\n\nShown. {/* ${SECRET} */}` }),
  (at) => ({ [`${at}.md`]: `Shown. {% comment %}${SECRET}{% endcomment %} {{< comment >}}${SECRET}{{< /comment >}}` }),
  (at) => ({ [`${at}.de.md`]: `Shown.\n\n!!! comment\n    ${SECRET}\n\n::: comment\n${SECRET}\n:::` }),
  ...['', '.de'].flatMap((suffix) => [
    (at) => ({ [`${at}${suffix}.md`]: page('title: T\ndraft：true', BODY) }),
    (at) => ({ [`${at}${suffix}.mdx`]: `${BODY}\nexport const draft = true` }),
  ]),
  ...ONLY_REFERRED_TO,
  ...PULLED_IN,
];

function randomSite(random) {
  const folder = () => random.pick(['/', '/', '/blog/', '/notes/', '/notes/deep/']);
  const open = Array.from({ length: 8 }, (_, index) => [
    `${index < 2 ? '/' : folder()}p${index}.md`,
    page(
      `tags: [shared, t${random(3)}]\nparents: [p${random(2)}]\n${random.pick(['', 'date: 2020-01-02'])}`,
      `Text [[p${random(8)}]].`,
    ),
  ]);
  return makeSite({
    ...Object.fromEntries(open),
    ...Object.assign({}, ...PLACES.map((place, index) => place(`${folder()}h${index}`))),
    '/meta.yaml': `url: https://example.com
gen: { search: true, graph: true, languages: [en, de], static: { snippets: false }, ignore: ['**\\ignored', '**/*-ignored*'] }`,
    '/.gitignore': '*-local*',
    '/_data.yaml': 'feed: true',
    '/theme/templates/includes/footer.hbs':
      '{{#each root.descendants}}{{json this}}{{markdown}}{{text}}{{json toc}}{{join related}}{{join backlinks}}{{join attachments}}{{/each}}',
  });
}

const plain = (bytes) => (bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes).toString('latin1');

test.each([1, 2, 3])(
  'a secret in each kind of hidden place is in no byte of build or host (site %i)',
  async (number) => {
    const site = randomSite(seededRandom(Number(process.env.GEN_SEED ?? 0) + number));
    const { out } = await publish(site);
    const files = Object.fromEntries(
      Object.entries(readFolder(out, null)).map(([path, bytes]) => [path, plain(bytes)]),
    );
    expect(holding(files, SECRET)).toEqual([]);
    // The search index and the feeds are among what was searched.
    expect(holding(files, 'Shown.').map((path) => path.replace(/\/.*/, ''))).toEqual(
      expect.arrayContaining(['pagefind', 'feed.xml']),
    );

    const [host, leaky] = [
      await startHost(site),
      await publish(site, { out: tempFolder(), drafts: true, future: true, gitignore: false }),
    ];
    expect(holding(leaky.files, SECRET).length).toBeGreaterThan(30);
    const sources = Object.keys(readFolder(site)).filter((path) => !/^(?:dist|\.gen)\//.test(path));
    for (const path of new Set([...Object.keys(files), ...Object.keys(leaky.files), ...sources])) {
      const { bytes, status } = await host.get(`/${encodeURI(path)}`);
      expect(plain(bytes), path).not.toContain(SECRET);
      if (path.endsWith('.html')) expect(status, path).toBe(path in files ? 200 : 404);
    }
  },
);
