// What release 40ac902 gives to themes, scripts and programs. CONTRIBUTING.md says when `expected/` may change.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { attribute, nodesOf } from '../support/html.js';
import { makeRepository } from '../support/repository.js';
import { start, startHost } from '../support/servers.js';
import { gen, PACKAGE, PROJECT, readFolder, tempFolder, write } from '../support/sites.js';

const HERE = join(PROJECT, 'test/release');
const NOW = ['--now', '2025-01-01'];

function expected(name, observed) {
  const location = join(HERE, 'expected', `${name}.txt`);
  if (process.env.GEN_RECORD) writeFileSync(location, observed);
  return readFileSync(location, 'utf8');
}

const expectAsReleased = (name, observed) => expect(observed).toBe(expected(name, observed));

/** The site, with a theme or with some of its files. */
function siteWith(theme, paths = ['.']) {
  const site = tempFolder();
  cpSync(join(HERE, 'site'), site, { recursive: true });
  for (const path of paths) cpSync(join(HERE, theme, path), join(site, 'theme', path), { recursive: true });
  return site;
}

async function built(site, flags = [], out = 'dist') {
  const { code, stderr } = await gen(site, ['build', '--strict', '--quiet', ...NOW, ...flags]);
  expect([code, stderr.replace(/^.*: logged\n/gm, '')]).toEqual([0, '']);
  return readFolder(join(site, out));
}

/** Files as one text. What a minifier, Graphviz or Pagefind makes, and the hash of an asset, are no promise. */
function listing(files, isShown = () => true) {
  return Object.entries(files)
    .filter(([path]) => !path.startsWith('pagefind/') || path === 'pagefind/pagefind.js')
    .map(([path, text]) => {
      const isText = !/\.(?:css|js|png)$|^\.gen-manifest$|^graph\//.test(path);
      return `=== ${path}\n${isText && isShown(path) ? `${text.replace(/\?v=\w+/g, '?v=…')}\n` : ''}`;
    })
    .join('');
}

test('a theme that uses every property and helper, with helpers of its own under names that gen adds', async () => {
  const files = await built(siteWith('own-theme'), ['--no-minify']);
  expectAsReleased('own-theme', listing(files));
  expect(files['assets/content.css']).toContain('.own');
});

test('the whole theme, ejected', async () => {
  const site = siteWith('ejected-theme');
  write(site, { '/theme/templates/layouts/wide.hbs': readFileSync(join(site, 'theme/templates/layouts/file.hbs')) });
  expectAsReleased(
    'ejected-theme',
    listing(await built(site), (path) => !path.endsWith('.xml')),
  );
});

test('only file and head, ejected: the built-in includes may show more than they did, but not less', async () => {
  const site = siteWith('ejected-theme', ['templates/layouts/file.hbs', 'templates/includes/head.hbs']);
  write(site, { '/theme/templates/layouts/wide.hbs': readFileSync(join(site, 'theme/templates/layouts/file.hbs')) });
  const factsOf = (node) => {
    if (node.nodeName === '#text') return node.parentNode.nodeName === 'script' ? [] : node.value.trim() || [];
    if (node.nodeName === 'meta') return node.attrs.map(({ value }) => value).join(' ');
    const url = attribute(node, 'href') ?? attribute(node, 'src');
    return url?.match(/^[^#?]+/)?.[0] ?? [];
  };
  const facts = Object.entries(await built(site))
    .filter(([path, html]) => path.endsWith('.html') && html.includes('<article'))
    .flatMap(([path, html]) => [...new Set(nodesOf(html).flatMap(factsOf))].map((fact) => `${path} ${fact}`))
    .map((fact) => fact.replace(/\s+/g, ' '));
  const released = expected('partly-ejected', facts.join('\n')).split('\n');
  expect(released.length).toBeGreaterThan(300);
  expect(released.filter((fact) => !facts.includes(fact))).toEqual([]);
});

test('every option, in meta.yaml', async () => {
  const site = siteWith('own-theme');
  cpSync(join(site, 'docs'), join(site, 'text'), { recursive: true });
  cpSync(join(site, 'theme'), join(site, 'look'), { recursive: true });
  write(site, {
    '/look/templates/layouts/wide.hbs': '{{html}}',
    '/look/templates/includes/properties.hbs': '{{date.iso}} {{join tags}} {{html}}',
    '/meta.yaml': `gen:
      content: text
      theme: look
      out: public
      basePath: /base/
      relative: true
      permalinks: /:year/:month/:mon/:day/:title.html
      timezone: America/Lima
      ignore: [scratch]
      pageSize: 3
      folderTags: true
      html: false
      minify: false
      highlight: false
      search: true
      graph: true`,
  });
  expectAsReleased('options', listing(await built(site, [], 'public')));
});

test('a program that uses every export', () => {
  const site = write(siteWith('own-theme'), { '/program.mjs': readFileSync(join(HERE, 'program.js')) });
  mkdirSync(join(site, 'node_modules'));
  symlinkSync(PACKAGE, join(site, 'node_modules/gen-ssg'), 'junction');
  const options = { cwd: site, encoding: 'utf8', stdio: 'pipe' };
  expectAsReleased('program', execFileSync(process.execPath, ['program.mjs'], options));
});

test('every command and flag that prints a result or writes files', async () => {
  const site = siteWith('own-theme');
  let transcript = '';
  const run = async (line, { path, prints = true } = {}) => {
    const { code, stdout } = await gen(site, line.match(/(?<=")[^" ][^"]*(?=")|[^" ]+/g));
    const file = path ? `${path}: ${existsSync(join(site, path)) ? 'is there' : 'is not there'}\n` : '';
    transcript += `$ gen ${line}\nexit ${code}\n${prints ? stdout : ''}${file}\n`;
    return stdout;
  };
  const silent = (line, path) => run(line, { path, prints: false });

  await run('tree --now 2025-01-01');
  await run('tree . --select ":post, :draft" --json --drafts --future --base-path /b/ --now 2025-01-01');
  await run('tree --content docs/guide --theme theme --no-scripts --no-cache --relative --author Guest --verbose');
  for (const format of ['dot', 'mermaid', 'json']) await run(`graph --format ${format} --links --now 2025-01-01`);
  expect(await silent('graph --format svg')).toContain('<svg');
  await run('check --json -q');
  await silent('b . -o out --no-cache --quiet', '.gen');
  await silent('build --out out --future', 'out/log/2030/launch/index.html');
  write(site, { '/taken/index.html': 'Not from gen.' });
  for (const flag of ['', '-f', '--force']) await silent(`build -o taken ${flag}`, 'taken/about/index.html');

  for (const line of [
    'create "Sea legs" --date 2024-06-01',
    'c "Low: tide" -d log --date "2024-06-02 10:00" --tags a,b --parents Knots,Nowhere --draft',
    'create Ebb --dir new/deep --date 2024-06-03',
  ]) {
    const path = (await run(line)).trim();
    transcript += `${readFileSync(join(site, path), 'utf8')}\n`;
  }
  const [problem] = JSON.parse(await silent('check --json --drafts'));
  transcript += `${JSON.stringify({ ...problem, message: typeof problem.message })}\n`;
  for (const line of ['build --drafts', 'build --drafts --strict', 'build --nope', 'build --help']) await silent(line);
  for (const flag of ['-v', '--version']) expect(await silent(flag)).toMatch(/^\d+\.\d+\.\d+\n$/);
  await silent('init one --title Named', 'one/docs/index.md');
  await silent('i two --skeleton', 'two/theme/templates/layouts/base.hbs');
  await run('eject footer', { path: 'theme/templates/includes/footer.hbs' });
  await silent('eject', 'theme/assets/main.css');
  expectAsReleased('commands', transcript);
});

test.skipIf(process.platform !== 'linux')('the flags and routes of serve and host', async () => {
  const site = siteWith('own-theme');
  const tools = write(tempFolder(), { '/xdg-open': '#!/bin/sh\necho "$1" > "$0.url"' });
  chmodSync(join(tools, 'xdg-open'), 0o755);
  const env = { PATH: tools + delimiter + process.env.PATH };
  const preview = await start(site, ['s', '--open'], { env, port: ['--port', '0'] });
  await expect.poll(() => readFolder(tools)['xdg-open.url']).toBe(`${preview.origin}/log/\n`);

  const files = Object.entries(readFolder(site, null)).map(([path, bytes]) => [`/www/${path}`, bytes]);
  const repository = makeRepository(Object.fromEntries(files));
  repository.git('branch', 'live');
  const flags = ['www', '--repo', repository.folder, '--branch', 'live', '--scripts'];
  const host = await startHost(tempFolder(), flags, { GEN_WEBHOOK_SECRET: 'secret' });

  const lines = [];
  for (const path of ['/', '/log/about', '/log/about/', '/log/log/2024/plan/', '/log/boats.json', '/log/feed.xml']) {
    for (const [name, server] of Object.entries({ preview, host })) {
      const { status, headers } = await server.get(path);
      lines.push(`${name} ${path}: ${status} ${headers.location ?? headers['content-type']}`);
    }
  }
  const { status, pages, commit, loads, errors, loadedAt } = await host.health();
  lines.push(JSON.stringify([status, pages > 20, commit.length, loads, errors, typeof loadedAt]));
  for (const token of ['secret', 'wrong']) {
    lines.push((await host.get('/-/reload', { method: 'POST', headers: { 'x-gitlab-token': token } })).status);
  }
  expectAsReleased('servers', `${lines.join('\n')}\n`);
});
