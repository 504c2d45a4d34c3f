import { expect, test } from 'vitest';
import { hints, load } from '../support/sites.js';

const NOTES = { 'a.md': '', 'private/b.md': '', 'n/x.psd': '' };

test.each([
  [
    { '/meta.yaml': 'title: T\nignore: [private]' },
    /^meta.yaml:2: "ignore" at the top level is only template data.*under "gen:"/,
  ],
  [
    { '/meta.yaml': 'exclude: [private]' },
    /^meta.yaml:1: "exclude" at the top level is only template data.*indent "ignore:"/,
  ],
  [
    { '/meta.yaml': 'title: T', '/theme/meta.yaml': 'a: 1\npageSize: 5' },
    /^theme\/meta.yaml:2: "pageSize" at the top level is only template data/,
  ],
  [
    { '/meta.yaml': 'pageSize: 3', '/theme/meta.yaml': 'a: 1\npageSize: 5' },
    /^meta.yaml:1: "pageSize" at the top level is only template data/,
  ],
  [
    { 'meta.yaml': 'gen:\n  ignore: [private]' },
    /^docs\/meta.yaml: this file is read as data, not as the site's settings/,
  ],
  [{ '/meta.yaml': '', '/meta.yml': '' }, /^meta.yml: this file is not read as the site's settings/],
  [{ '/meta.yaml.txt': '' }, /^meta.yaml.txt: this file is not read/],
  [
    { '/meta.yaml': 'gen:\n  ignore: [Private]' },
    /^meta.yaml:2: "Private" .* matches nothing. Did you mean "private"\?/,
  ],
  [{ '/meta.yaml': 'gen:\n  ignore:\n    - private\n    - "*.psd"' }, /^meta.yaml:4: .* Did you mean "\*\*\/\*.psd"\?/],
  [{ '/meta.yaml': 'gen:\n  ignore: [privat]' }, /Did you mean "private"\?/],
  [{ '/meta.yaml': "gen:\n  ignore: ['privat\\b.md']" }, /Did you mean "private\/b.md"\?/],
  [
    { '/index.md': '', '/about.md': '', '/README.md': '' },
    /^about.md: this file and 1 more Markdown file are outside the content folder, docs\/.*"content"/,
  ],
  [{ '/_posts/2024-01-01-a.md': '' }, /^_posts\/2024-01-01-a.md: this file is outside/],
])('%j is a hint', async (files, message) => {
  expect(hints(await load({ ...NOTES, ...files }))).toEqual([expect.stringMatching(message)]);
});

test.skipIf(process.platform !== 'linux')('so is Meta.yaml', async () => {
  expect(hints(await load({ ...NOTES, '/Meta.yaml': '' }))).toEqual([
    expect.stringMatching(/^Meta.yaml: this file is not read/),
  ]);
});

test.each([
  [{ '/meta.yaml': 'theme: dark\ngen:\n  theme:' }],
  [{ '/theme/meta.yaml': 'theme: dark\ngen:\n  theme:' }],
  [{ '/meta.yaml': 'search: Find', '/theme/templates/includes/footer.hbs': '{{meta.search}}' }],
  [{ '/meta.yaml': 'gen:\n  ignore: [private/, private/b.md, "docs/n/**", "**/.obsidian"]', '.obsidian/a': '' }],
  [{ '/CHANGELOG.md': '', '/src/README.md': '', '/.github/a.md': '', '/build/a.md': '', '/.gitignore': 'build' }],
  [{ '/index.md': '', '/meta.yaml': 'gen:\n  content: docs' }],
])('%j is not', async (files) => expect((await load({ ...NOTES, ...files })).problems).toEqual([]));

test('each script that is skipped is a hint', async () => {
  const site = await load({ 'a.md': '', 'a.gen.js': '', 'd/b.gen.mjs': '' }, { scripts: false });
  expect(hints(site).map((hint) => hint.split('. ')[0])).toEqual([
    'docs/a.gen.js: this script was skipped',
    'docs/d/b.gen.mjs: this script was skipped',
  ]);
});
