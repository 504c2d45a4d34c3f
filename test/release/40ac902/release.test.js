// What release 40ac902 gives to themes, scripts and programs. CONTRIBUTING.md says when `expected/` may change.
import { chmodSync, cpSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { built, listing, release, runProgram, transcriptIn, visibleFacts } from '../../support/releases.js';
import { makeRepository } from '../../support/repository.js';
import { start, startHost } from '../../support/servers.js';
import { readFolder, tempFolder, write } from '../../support/sites.js';

const { folder, siteWith, expectAsReleased, expectAtLeastAsReleased } = release('40ac902');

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
  expectAtLeastAsReleased('partly-ejected', visibleFacts(await built(site)), 300);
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
  expectAsReleased('program', runProgram(siteWith('own-theme'), join(folder, 'program.js')));
});

test('every command and flag that prints a result or writes files', async () => {
  const site = siteWith('own-theme');
  const { run, silent, note, text } = transcriptIn(site);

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
    note(readFileSync(join(site, path), 'utf8'));
  }
  const [{ severity, path, line, message }] = JSON.parse(await silent('check --json --drafts'));
  note(JSON.stringify({ severity, path, line, message: typeof message }));
  for (const line of ['build --drafts', 'build --drafts --strict', 'build --nope', 'build --help']) await silent(line);
  for (const flag of ['-v', '--version']) expect(await silent(flag)).toMatch(/^\d+\.\d+\.\d+\n$/);
  await silent('init one --title Named', 'one/docs/index.md');
  await silent('i two --skeleton', 'two/theme/templates/layouts/base.hbs');
  await run('eject footer', { path: 'theme/templates/includes/footer.hbs' });
  await silent('eject', 'theme/assets/main.css');
  expectAsReleased('commands', text());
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
