import { spawnSync } from 'node:child_process';
import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { createServer, get as httpGet } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { onPosix } from '../support/platform.js';
import { makeRepository } from '../support/repository.js';
import { start, startHost } from '../support/servers.js';
import { BARE_THEME, makeSite, page, publish, tempFolder, write } from '../support/sites.js';

const SECRET = { GEN_WEBHOOK_SECRET: 'open sesame' };
const sign = (body, secret = SECRET.GEN_WEBHOOK_SECRET) => createHmac('sha256', secret).update(body).digest('hex');
const hook = (host, headers, body = '{}') => host.get('/-/reload', { method: 'POST', headers, body });
const push = (host) => hook(host, { 'x-hub-signature-256': `sha256=${sign('{}')}` });

onPosix('serves what a build writes, from one snapshot, until SIGHUP', async () => {
  const site = makeSite({ '2024-01-01-a.md': page('tags: x', 'Old'), 'file.txt': 'old', 'd.md': page('draft: true') });
  const { '.gen-manifest': _, ...files } = (await publish(site)).files;
  const host = await startHost(site);
  write(site, { '2024-01-01-a.md': 'New', 'file.txt': 'new' });
  for (const [file, text] of Object.entries(files)) expect(await host.text(`/${file}`), file).toBe(text);
  expect([
    await host.status('/d/'),
    await host.status('/a'),
    await host.status('/.gen-manifest'),
    (await push(host)).status,
  ]).toEqual([404, 301, 404, 404]);
  host.child.kill('SIGHUP');
  await expect.poll(() => host.text('/file.txt')).toBe('new');
});

test('speaks HTTP: ETags, compression, HEAD, ranges and caching', async () => {
  const { get } = await startHost(makeSite({ 'a.md': 'word '.repeat(500) }));
  const plain = await get('/a/');
  expect(plain.headers).toMatchObject({
    'x-content-type-options': 'nosniff',
    'cache-control': 'no-cache',
    vary: 'Accept-Encoding',
  });
  expect(await get('/a/', { headers: { 'if-none-match': `"other", W/${plain.headers.etag}` } })).toMatchObject({
    status: 304,
    text: '',
  });
  for (const [accepted, encoding, decode] of [
    ['gzip, deflate, br', 'br', brotliDecompressSync],
    ['br;q=0, gzip', 'gzip', gunzipSync],
  ]) {
    const { headers, bytes } = await get('/a/', { headers: { 'accept-encoding': accepted } });
    expect([headers['content-encoding'], decode(bytes).toString(), headers.etag === plain.headers.etag]).toEqual([
      encoding,
      plain.text,
      false,
    ]);
  }
  expect(await get('/a/', { method: 'HEAD' })).toMatchObject({
    text: '',
    headers: { 'content-length': String(plain.bytes.length) },
  });
  const ranged = (headers) => get('/a/', { headers: { range: 'bytes=0-8', 'accept-encoding': 'br', ...headers } });
  expect(await ranged()).toMatchObject({ status: 206, text: '<!doctype' });
  expect([(await ranged({ 'if-range': '"old"' })).status, (await ranged({ range: 'bytes=999999-' })).status]).toEqual([
    200, 416,
  ]);
  expect(await ranged({ range: 'bytes=-999999' })).toMatchObject({ status: 200, text: plain.text });
  const caching = async (path) => (await get(path)).headers['cache-control'];
  expect([
    await caching(/\/assets\/main.css\?v=\w+/.exec(plain.text)[0]),
    await caching('/assets/main.css?v=old'),
  ]).toEqual(['public, max-age=31536000, immutable', 'no-cache']);
});

test('a file that Sass refers to is cached for good under its versioned URL', async () => {
  const site = makeSite({
    'a.md': '',
    '/theme/templates/layouts/base.hbs': '{{asset "site.scss"}}',
    '/assets/site.scss': 'a { background: url(dot.svg) }',
    '/assets/dot.svg': '<svg/>',
  });
  const { get } = await startHost(site);
  const [url] = /dot\.svg\?v=\w+/.exec((await get('/assets/site.css')).text);
  expect((await get(`/assets/${url}`)).headers['cache-control']).toBe('public, max-age=31536000, immutable');
});

test('follows pushes and force-pushes, and keeps the last good site when one fails', async () => {
  const repository = makeRepository({ ...BARE_THEME, 'a.md': 'one' });
  const host = await startHost(tempFolder(), ['--repo', repository.folder], SECRET);
  repository.commit({ 'a.md': 'two', 'b.md': '' });
  expect((await push(host)).status).toBe(202);
  await expect.poll(() => host.text('/a/')).toContain('two');

  repository.commit({ 'a.md': page('tags: [x') });
  await push(host);
  await expect.poll(host.health).toMatchObject({ status: 'stale', errors: [expect.stringContaining('docs/a.md:2')] });
  expect([await host.status('/-/health'), await host.text('/a/'), host.log()]).toEqual([
    200,
    '<p>two</p>\n',
    expect.stringContaining('docs/a.md:2'),
  ]);

  repository.git('reset', '-q', '--hard', 'HEAD~2');
  const commit = repository.commit({ 'a.md': 'rewritten' }, '--amend');
  await push(host);
  await expect.poll(host.health).toMatchObject({ status: 'ok', commit, errors: [] });
  expect([await host.text('/a/'), await host.status('/b/')]).toEqual(['<p>rewritten</p>\n', 404]);
});

test('what is in the clone but not in the repository is not published', async () => {
  const [{ folder }, temporary] = [makeRepository({ 'a.md': '', '/.gitignore': 'ignored.md' }), tempFolder()];
  const host = await startHost(tempFolder(), ['--repo', folder], { ...SECRET, TMPDIR: temporary });
  write(join(temporary, readdirSync(temporary)[0], 'site'), { 'stray.md': '', 'ignored.md': '' });
  await push(host);
  await expect.poll(async () => (await host.health()).loads).toBe(2);
  expect([await host.status('/a/'), await host.status('/stray/'), await host.status('/ignored/')]).toEqual([
    200, 404, 404,
  ]);
});

test.each(['', 'git/objects'])('clones again when %j of its temporary folder has been cleaned away', async (part) => {
  const [{ folder, commit }, temporary] = [makeRepository({ 'a.md': 'Old' }), tempFolder()];
  const host = await startHost(tempFolder(), ['--repo', folder], { ...SECRET, TMPDIR: temporary });
  rmSync(join(temporary, readdirSync(temporary)[0], part), { recursive: true });
  commit({ 'a.md': 'New' });
  await push(host);
  await expect.poll(() => host.text('/a/')).toContain('New');
  expect(readdirSync(temporary)).toHaveLength(1);
});

test('takes a repository with SHA-256, and the .gitignore above a folder of it', async () => {
  const { folder, commit } = makeRepository({ '/www/a.md': '', '/www/b.md': '' }, '--object-format=sha256');
  const id = commit({ '/.gitignore': 'b.md' });
  const host = await startHost(tempFolder(), ['www', '--repo', folder]);
  expect([(await host.health()).commit, await host.status('/a/'), await host.status('/b/')]).toEqual([id, 200, 404]);
});

test.skipIf(!process.env.CI && spawnSync('git', ['lfs', 'version']).status !== 0)(
  'fetches the files of Git LFS',
  async () => {
    const { folder, git, commit } = makeRepository({ 'a.md': '', '/.gitattributes': '*.bin filter=lfs -text' });
    git('lfs', 'install', '--local');
    commit({ 'large.bin': 'The real bytes' });
    expect(git('show', 'HEAD:docs/large.bin')).toContain('git-lfs');
    const host = await startHost(tempFolder(), ['--repo', pathToFileURL(folder).href]);
    expect(await host.text('/large.bin')).toBe('The real bytes');
  },
);

test("accepts GitLab's signature while it is recent", async () => {
  const key = Buffer.from('a key of some bytes');
  const host = await startHost(makeSite({ 'a.md': '' }), [], { GEN_WEBHOOK_SECRET: `whsec_${key.toString('base64')}` });
  const statusOf = async (age, signed) => {
    const time = Math.floor(Date.now() / 1000) - age;
    const signature = createHmac('sha256', key).update(`id.${time}.${signed}`).digest('base64');
    return (
      await hook(host, { 'webhook-id': 'id', 'webhook-timestamp': time, 'webhook-signature': `v1,old v1,${signature}` })
    ).status;
  };
  expect([await statusOf(0, '{}'), await statusOf(0, 'other'), await statusOf(600, '{}')]).toEqual([202, 401, 401]);
});

test('ranges and conditions are as RFC 9110 has them, in the preview too', async () => {
  const site = makeSite({ 'a.md': '', 'a.flac': '0123456789', 'a.m4v': '' });
  for (const { get } of [await startHost(site), await start(site, ['serve'])]) {
    const statusOf = async (headers, method) => (await get('/a.flac', { headers, method })).status;
    const { headers } = await get('/a.flac');
    expect([
      await statusOf({ range: 'bytes=0-1' }, 'HEAD'),
      await statusOf({ range: 'lines=20-30' }),
      await statusOf({ range: 'bytes=0-1', 'if-match': '"other"' }),
      await statusOf({ 'if-match': '"other"', 'if-none-match': '*' }),
      await statusOf({ range: 'bytes=0-1', 'if-match': `"other", ${headers.etag ?? '*'}` }),
      headers['content-type'],
      (await get('/a.m4v')).headers['content-type'],
    ]).toEqual([200, 200, 412, 412, 206, 'audio/flac', 'video/mp4']);
  }
});

test('a page goes when it expires, and a script that is skipped is reported', async () => {
  const site = makeSite({
    'a.md': '',
    'b.md': page(`expiryDate: ${new Date(Date.now() + 3000).toISOString()}`),
    'x.gen.js': '',
  });
  const host = await startHost(site);
  await expect.poll(() => host.status('/b/')).toBe(404);
  expect(host.log()).toMatch(/docs\/x.gen.js: this script was skipped.*Pass --scripts/);
});

test('takes a branch and a folder of the repository, and is 503 until the first load', async () => {
  const repository = makeRepository({ '/site/docs/a.md': 'main' });
  const host = await startHost(tempFolder(), ['site', '--repo', repository.folder, '--branch', 'live'], SECRET);
  expect([await host.status('/-/health'), await host.status('/a/')]).toEqual([503, 503]);
  repository.git('checkout', '-qb', 'live');
  repository.commit({ '/site/docs/a.md': 'on the branch' });
  await push(host);
  await expect.poll(() => host.text('/a/')).toContain('on the branch');
});

test('the webhook checks signatures, tokens and size, and folds a burst', async () => {
  const host = await startHost(makeSite({ 'a.md': '' }), [], SECRET);
  const wrong = [
    {},
    { 'x-hub-signature-256': `sha256=${sign('{}', 'guess')}` },
    { 'x-gitea-signature': sign('other body') },
    { 'x-gitlab-token': 'open' },
  ];
  for (const headers of wrong) expect((await hook(host, headers)).status).toBe(401);
  const token = { 'x-gitlab-token': SECRET.GEN_WEBHOOK_SECRET };
  for (const framing of [{}, { 'transfer-encoding': 'chunked' }]) {
    expect(
      (await hook(host, { ...token, ...framing, connection: 'keep-alive' }, Buffer.alloc(25 * 2 ** 20 + 1))).status,
    ).toBe(413);
  }
  expect([await host.status('/-/reload'), (await host.health()).loads]).toEqual([405, 1]);
  const burst = await Promise.all(
    Array.from({ length: 20 }, (_, index) => hook(host, index % 2 ? token : { 'x-gitea-signature': sign('{}') })),
  );
  expect(new Set(burst.map(({ status }) => status))).toEqual(new Set([202]));
  await expect.poll(async () => (await host.health()).loads).toBeGreaterThan(1);
  await new Promise((wake) => setTimeout(wake, 2000));
  expect((await host.health()).loads).toBeLessThanOrEqual(3);
});

test('a future post appears by itself, as it was when the site loaded', async () => {
  const due = new Date(Date.now() + 6000).toISOString();
  const site = makeSite({ 'a.md': '', 'soon/index.md': page(`date: ${due}`, 'Loaded'), 'soon/file.txt': 'loaded' });
  const host = await startHost(site);
  rmSync(join(site, 'docs/soon'), { recursive: true });
  const early = await host.status('/soon/file.txt');
  expect(early === 404 || Date.now() >= Date.parse(due)).toBe(true);
  await expect.poll(() => host.text('/soon/')).toContain('Loaded');
  expect([await host.text('/soon/file.txt'), await host.text('/feed.xml'), await host.text('/')]).toEqual([
    'loaded',
    expect.stringContaining('Soon'),
    expect.stringContaining('Soon'),
  ]);
});

test('a future post that will clash is a warning when it is loaded', async () => {
  const host = await startHost(makeSite({ 'a.md': '', '2999-01-01-b.md': page('slug: a') }));
  await expect
    .poll(host.log)
    .toContain('future posts will not be published until this error is fixed: /a/ is the URL of both');
});

test("a repository's scripts run only with --scripts", async () => {
  const { folder } = makeRepository({
    'a.md': '',
    'x.gen.js': 'export default (dir, site) => site.addFile("/ran.txt", "");',
  });
  const statusWith = async (...flags) =>
    (await startHost(tempFolder(), ['--repo', folder, ...flags])).status('/ran.txt');
  expect([await statusWith(), await statusWith('--scripts')]).toEqual([404, 200]);
});

onPosix("a repository's options and links cannot reach outside the clone", async () => {
  const outside = makeSite({ 'private.md': 'PRIVATE', '/meta.yaml': 'title: PRIVATE' });
  const repository = makeRepository({ 'a.md': '' });
  symlinkSync(join(outside, 'docs/private.md'), join(repository.folder, 'docs/link.md'));
  symlinkSync('../git', join(repository.folder, 'static'));
  repository.commit();
  const host = await startHost(tempFolder(), ['--repo', repository.folder], SECRET);
  expect([await host.status('/a/'), await host.status('/link/'), await host.status('/HEAD')]).toEqual([200, 404, 404]);
  const refuses = async (files, message) => {
    repository.commit(files);
    await push(host);
    await expect.poll(async () => (await host.health()).errors.join()).toContain(message);
  };
  await refuses({ '/meta.yaml': `gen:\n  content: ${join(outside, 'docs')}` }, 'content folder is outside');
  await refuses({ '/meta.yaml': `gen:\n  theme: ${outside}` }, 'theme folder is outside');
  rmSync(join(repository.folder, 'meta.yaml'));
  symlinkSync(join(outside, 'meta.yaml'), join(repository.folder, 'meta.yaml'));
  await refuses({}, 'points outside the repository');
  expect(await host.text('/')).not.toContain('PRIVATE');
});

test('credentials reach neither the log nor a response, and the URL reaches no shell', async () => {
  const remote = createServer((_, response) => response.writeHead(500).end()).listen(0, '127.0.0.1');
  onTestFinished(() => remote.close());
  await once(remote, 'listening');
  const host = await startHost(
    tempFolder(),
    ['--repo', `http://someone:hunter2@127.0.0.1:${remote.address().port}/x.git?token=abcdef`],
    { NO_PROXY: '127.0.0.1', no_proxy: '127.0.0.1' },
  );
  await expect.poll(host.log).toContain('git ls-remote failed');
  expect(host.log() + (await host.text('/-/health'))).not.toMatch(/someone|hunter2|abcdef/);

  const folder = tempFolder();
  for (const url of ['./x; touch ran', '--upload-pack=touch ran']) {
    expect((await (await startHost(folder, [`--repo=${url}`])).health()).status).toBe('starting');
  }
  expect(existsSync(join(folder, 'ran'))).toBe(false);
});

test('drops a client that never finishes its request', async () => {
  const { origin } = await startHost(makeSite({ 'a.md': '' }));
  const socket = connect(new URL(origin).port, '127.0.0.1');
  socket.write('GET / HTTP/1.1\r\n');
  expect((await socket.toArray()).join('')).toContain('408');
});

onPosix('on SIGTERM it finishes a response that is under way, and removes its clone', async () => {
  const [{ folder }, temporary] = [makeRepository({ 'a.md': '', 'big.bin': Buffer.alloc(20 * 2 ** 20) }), tempFolder()];
  const host = await startHost(tempFolder(), ['--repo', folder], { TMPDIR: temporary });
  const [response] = await once(httpGet(`${host.origin}/big.bin`), 'response');
  host.child.kill('SIGTERM');
  await expect.poll(() => readdirSync(temporary).filter((name) => name.startsWith('gen-host'))).toEqual([]);
  expect([Buffer.concat(await response.toArray()).length, await host.exited]).toEqual([20 * 2 ** 20, 0]);
});
