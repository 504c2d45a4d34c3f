import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { onPosix } from '../support/platform.js';
import { spawnGen, start, startHost } from '../support/servers.js';
import { failures, gen, makeSite, PROJECT, page, publish, readFolder, tempFolder, write } from '../support/sites.js';

const SITE = {
  '/meta.yaml': 'gen: { search: true }',
  'a.md': page('title: Apple\ntags: [fruit]', 'An [orchard](b.md).\n\n{{< fact />}}'),
  'b.md': 'Secret recipe',
  '/theme/templates/components/fact.hbs': 'Crisp',
};

/** Wraps Pagefind in a script that counts its runs, and that waits while it is held. */
function watchedPagefind() {
  const real = join(PROJECT, `node_modules/@pagefind/${process.platform}-${process.arch}/bin/pagefind_extended`);
  const script = `#!/bin/sh\necho $$ >> "$0.runs"\nwhile [ -e "$0.held" ]; do sleep 0.02; done\nexec '${real}' "$@"\n`;
  const location = join(write(tempFolder(), { '/pagefind': script, '/pagefind.runs': '' }), 'pagefind');
  chmodSync(location, 0o755);
  const processIds = () => readFileSync(`${location}.runs`, 'utf8').match(/\d+/g) ?? [];
  return {
    env: { PAGEFIND_EXTENDED_BINARY_PATH: location },
    processIds,
    runs: () => processIds().length,
    hold: () => writeFileSync(`${location}.held`, ''),
    release: () => rmSync(`${location}.held`),
  };
}

/** A build may remove a file between its listing and its reading. */
function outputOf(site) {
  try {
    return readFolder(join(site, 'dist'), 'latin1');
  } catch {
    return {};
  }
}

async function coldOutputOf(site) {
  const out = tempFolder();
  await publish(site, { cache: false, out });
  return readFolder(out, 'latin1');
}

function indexedTextOf(site) {
  const fragments = Object.entries(outputOf(site)).filter(([file]) => file.endsWith('.pf_fragment'));
  return fragments.map(([, bytes]) => gunzipSync(Buffer.from(bytes, 'latin1'))).join();
}

test.each([
  ['', 'en'],
  ['language: de', 'de'],
  ['language: pt_BR', 'pt-br'],
])('with %j, the index is made for the language %s', async (meta, language) => {
  const { files } = await publish({ 'a.md': 'Text', '/meta.yaml': meta }, { search: true });
  expect(Object.keys(JSON.parse(files['pagefind/pagefind-entry.json']).languages)).toEqual([language]);
});

test('a component that fails is reported as that, and not as a failure of Pagefind', async () => {
  const files = { ...SITE, '/theme/templates/components/fact.hbs': '{{> missing}}' };
  expect(await failures(files)).toEqual([expect.stringMatching(/^theme\/templates\/components\/fact.hbs:1: /)]);
});

describe('a second build', () => {
  onPosix.each([
    ['nothing', {}, 0],
    ['a layout', { '/theme/templates/layouts/file.hbs': 'New {{html}}' }, 0],
    ['only markup', { 'b.md': 'Secret *recipe*' }, 0],
    ['a text', { 'b.md': 'Secret sauce' }, 1],
    ['a title', { 'b.md': page('title: Pie', 'Secret recipe') }, 1],
    ['a description', { 'b.md': page('description: Pie', 'Secret recipe') }, 1],
    ['a tag', { 'b.md': page('tags: [pie]', 'Secret recipe') }, 1],
    ['a URL', { 'b.md': page('slug: c', 'Secret recipe') }, 1],
    ['what is a draft', { 'b.md': page('draft: true', 'Secret recipe') }, 1],
    ['what is searched', { 'b.md': page('search: false', 'Secret recipe') }, 1],
    ['a component', { '/theme/templates/components/fact.hbs': 'Sour' }, 1],
    ['the language', { '/meta.yaml': 'language: de\ngen: { search: true }' }, 1],
    ['the cached index', { '/.gen/search-build': 'damaged' }, 1],
  ])('after a change of %s equals a cold one, and runs Pagefind only if it must', async (_, change, runs) => {
    const [site, pagefind] = [makeSite(SITE), watchedPagefind()];
    await publish(site, { cache: true });
    write(site, change);
    expect((await gen(site, ['build'], pagefind.env)).code).toBe(0);
    expect(pagefind.runs()).toBe(runs);
    expect(outputOf(site)).toEqual(await coldOutputOf(site));
  });
});

describe('under --watch', () => {
  /** Watches a site, and makes a page a draft while Pagefind is held. */
  async function withPendingIndex() {
    const [site, pagefind] = [makeSite({ ...SITE, '/static/pagefind/own.txt': 'Own' }), watchedPagefind()];
    const watcher = spawnGen(site, ['build', '--watch'], { env: pagefind.env });
    await expect.poll(watcher.log).toContain('Watching');
    expect(indexedTextOf(site)).toContain('Secret');
    pagefind.hold();
    write(site, { 'b.md': page('draft: true', 'Secret recipe'), 'a.md': 'Edited' });
    await expect.poll(() => outputOf(site)['a/index.html']).toContain('Edited');
    await expect.poll(pagefind.runs).toBeGreaterThan(1);
    return { site, pagefind, ...watcher };
  }

  onPosix('pages do not wait for the index, which stays usable and then equals that of a cold build', async () => {
    const { site, pagefind, log } = await withPendingIndex();
    write(site, { 'a.md': 'Again' });
    rmSync(join(site, 'static/pagefind/own.txt'));
    await expect.poll(() => outputOf(site)['a/index.html']).toContain('Again');
    expect(outputOf(site)).toHaveProperty(['pagefind/pagefind-entry.json']);
    pagefind.release();
    await expect.poll(() => outputOf(site)).toEqual(await coldOutputOf(site));
    await expect.poll(log).toContain('Updated the search index');
    expect(log()).not.toMatch(/failed|Error/);
  });

  onPosix('the index catches up with the last output when the next build fails', async () => {
    const { site, pagefind, log } = await withPendingIndex();
    const expected = await coldOutputOf(site);
    write(site, { '/theme/templates/layouts/file.hbs': '{{#if}' });
    await expect.poll(log).toContain('The previous output is kept');
    pagefind.release();
    await expect.poll(() => outputOf(site)).toEqual(expected);
  });

  onPosix.each(['SIGINT', 'SIGHUP'])(
    '%s finishes the index, so that it does not keep the text of a draft',
    async (signal) => {
      const { site, pagefind, log, child, exited } = await withPendingIndex();
      child.kill(signal);
      await expect.poll(log).toContain('Finishing the search index');
      pagefind.release();
      await exited;
      expect(child.signalCode ?? child.exitCode).toBe(signal === 'SIGINT' ? 0 : signal);
      expect(indexedTextOf(site)).not.toContain('Secret');
      expect(outputOf(site)).toEqual(await coldOutputOf(site));
    },
  );
});

onPosix(
  "under serve, pages and Pagefind's scripts do not wait for the index, and a search gets the newest",
  async () => {
    const [site, pagefind] = [makeSite(SITE), watchedPagefind()];
    const { get } = await start(site, ['serve'], { env: pagefind.env });
    const { files } = await publish(site, { cache: false, out: tempFolder() });
    expect((await get('/pagefind/pagefind.js')).text).toBe(files['pagefind/pagefind.js']);
    pagefind.hold();
    const entry = get('/pagefind/pagefind-entry.json');
    await expect.poll(pagefind.runs).toBe(2);
    write(site, { 'c.md': 'New page' });
    await expect.poll(async () => (await get('/c/')).text).toContain('New page');
    expect((await get('/pagefind/pagefind-ui.js')).text).toBe(files['pagefind/pagefind-ui.js']);
    pagefind.release();
    expect(JSON.parse((await entry).text).languages.en.page_count).toBe(3);
  },
);

const FAILS_ONCE_PAGEFIND_RUNS = {
  '/theme/templates/layouts/file.hbs': '{{fail}}',
  '/theme/helpers.js': `import { statSync } from 'node:fs';
    export function fail() {
      while (statSync(process.env.PAGEFIND_EXTENDED_BINARY_PATH + '.runs').size === 0);
      throw new Error('failed');
    }`,
};

onPosix.each([
  ['succeeds', {}],
  ['fails', FAILS_ONCE_PAGEFIND_RUNS],
])('under host, a build that %s leaves no process of Pagefind behind', async (_, files) => {
  const pagefind = watchedPagefind();
  await startHost(makeSite({ ...SITE, ...files }), ['--scripts'], pagefind.env);
  expect(pagefind.runs()).toBe(1);
  // A zombie process still accepts signals.
  expect(() => process.kill(Number(pagefind.processIds()[0]), 0)).toThrow('ESRCH');
});

onPosix('if Pagefind stops while pages are sent to it, the cause is the only message', async () => {
  const created = btoa(JSON.stringify({ message_id: 1, payload: { type: 'NewIndex', index_id: 0 } }));
  const site = makeSite({
    ...SITE,
    'large.md': 'More than fits into a pipe. '.repeat(50_000),
    '/pagefind': `#!/bin/sh\nprintf '${created},'\nsleep 1\nexit 3\n`,
  });
  chmodSync(join(site, 'pagefind'), 0o755);
  const { stderr } = await gen(site, ['build'], { PAGEFIND_EXTENDED_BINARY_PATH: join(site, 'pagefind') });
  expect(stderr.trim().split('\n')).toEqual([expect.stringContaining('its process ended with exit code 3')]);
});
