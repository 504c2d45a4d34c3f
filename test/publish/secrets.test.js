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
    '/meta.yaml': 'url: https://example.com\ngen: { search: true, graph: true, ignore: ["**/ignored"] }',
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
