import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { onPosix } from '../support/platform.js';
import { GEN, gen, makeSite, page, publish, readFolder, titles } from '../support/sites.js';

const create = (site, ...flags) => gen(site, ['create', 'A b', '--date', '2024-03-05', ...flags]);

test.each([
  [{ '/meta.yaml': 'gen:\n  newPosts: blog/:year/:month' }, [], 'docs/blog/2024/03/2024-03-05-a-b.md'],
  [{ '/meta.yaml': 'gen:\n  newPosts: docs/blog' }, ['--folder'], 'docs/blog/2024-03-05-a-b/index.md'],
  [{ '/meta.yaml': 'gen:\n  newPosts: blog' }, ['-d', '.'], 'docs/2024-03-05-a-b.md'],
  [{ 'blog/a.md': '' }, ['-d', 'docs/blog'], 'docs/blog/2024-03-05-a-b.md'],
  [{ 'docs/a.md': '' }, ['-d', 'docs'], 'docs/docs/2024-03-05-a-b.md'],
  [{ 'blog/a.md': '' }, ['-d', 'Blog/New'], 'docs/blog/New/2024-03-05-a-b.md'],
])('in %j with %j, a post goes to %s', async (files, flags, path) => {
  const site = makeSite({ 'index.md': '', ...files });
  expect([await create(site, ...flags), existsSync(join(site, path))]).toEqual([
    { code: 0, stdout: `${path}\n`, stderr: '' },
    true,
  ]);
});

test.each([
  [{ '/_posts/2020-01-01-a.md': '' }, '', '"newPosts: _posts"'],
  [{ '/content/posts/a.md': page('date: 2020-01-01'), '/content/about.md': '' }, 'content/', '"newPosts: posts"'],
  [{ 'blog/2020/2020-01-01-a/index.md': '', 'blog/2021/2021-01-01-b.md': '' }, 'docs/', '"newPosts: blog/:year"'],
  [{ 'a.md': '', '/_posts/2020-01-01-a.md': '' }, 'docs/', '"content: ." and "newPosts: _posts"'],
])('in %j without the option, the place stays and a hint names the folder', async (files, folder, hint) => {
  expect(await create(makeSite(files))).toEqual({
    code: 0,
    stdout: `${folder}2024-03-05-a-b.md\n`,
    stderr: expect.stringContaining(hint),
  });
});

test('a post is not made twice, as a file and as a folder, and one that replaces the tags is reported', async () => {
  const site = makeSite({ 'index.md': '' });
  expect([(await create(site)).code, (await create(site, '--folder')).code]).toEqual([0, 1]);
  expect((await gen(site, ['create', 'Tags'])).stderr).toContain('replaces the generated page at /tags/');
});

describe("the theme's text", () => {
  const TITLE = `Q&A: "it's" <b>`;
  async function created(template, ...flags) {
    const site = makeSite({
      'index.md': '',
      '/meta.yaml': 'author: Me',
      '/theme/templates/create.md.hbs': template,
      '/theme/helpers.js': 'export const loud = (text) => text.toUpperCase();',
    });
    const result = await gen(site, ['create', TITLE, '--date', '2024-03-05', ...flags]);
    return { ...result, site };
  }

  test.each([
    '---\ntitle: {{title}}\ntags:\n  - log\ndraft: false\n---\n',
    '---\ntitle: "{{title}}"\ntags: [log]\n---\n',
    '+++\ntitle = {{json title}}\ntags = ["log"]\n[extra]\nx = 1\n+++\n',
  ])('%j keeps the title whole, and gets what the flags ask for', async (head) => {
    const { site, stderr } = await created(
      `${head}{{formatDate date}} by {{loud author}}, {{slug}} & more`,
      '--draft',
      '--tags',
      'x',
    );
    const result = await publish(site, { drafts: true, strict: true });
    const [{ title, tags, isDraft, markdown }] = result.site.root.posts;
    expect([stderr, title, titles(tags), isDraft, markdown]).toEqual([
      '',
      TITLE,
      ['log', 'x'],
      true,
      'March 5, 2024 by ME, q-a-it-s-b & more',
    ]);
  });

  test('that is broken is an error with its line, and no post is written', async () => {
    const { code, stderr, site } = await created('\n{{#if title}}');
    expect([code, stderr, readdirSync(join(site, 'docs'))]).toEqual([
      1,
      expect.stringMatching(/^theme\/templates\/create.md.hbs:2: /),
      ['index.md'],
    ]);
  });
});

onPosix('--edit opens the post in an editor that comes with flags', async () => {
  const site = makeSite({ 'index.md': '' });
  const { stdout } = await gen(site, ['create', 'A', '-d', 'a "$b', '--edit'], { VISUAL: '', EDITOR: 'cat -n' });
  expect(stdout).toMatch(/1\s+# A/);
  expect(await gen(site, ['create', 'B', '-e'], { VISUAL: '', EDITOR: '' })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Set EDITOR'),
  });
});

onPosix('on a full disk it leaves no file', () => {
  const site = makeSite({ 'index.md': '' });
  for (const flag of ['--draft', '--folder']) {
    const run = () =>
      execFileSync('sh', ['-c', `trap '' XFSZ; ulimit -f 0; exec "$0" "$1" create A ${flag}`, process.execPath, GEN], {
        cwd: site,
        stdio: 'pipe',
      });
    expect(run).toThrow(/docs\/.*-a.*: a file is larger/);
    expect(readdirSync(join(site, 'docs'))).toEqual(['index.md']);
  }
});

describe('--page and --kind', () => {
  const run = async (files, ...args) => {
    const site = makeSite({ 'index.md': '', ...files });
    const result = await gen(site, ['create', ...args]);
    return { ...result, text: readFolder(site)[result.stdout.trim()] };
  };
  const POST = { '/meta.yaml': 'gen: { newPosts: blog }', '/theme/templates/create.md.hbs': 'date: {{date}}' };
  const TALK = { '/theme/templates/create/talk.md.hbs': page('title: {{title}}\nlayout: talk', 'Slides') };

  test.each([
    [['--page', 'About us'], 'docs/about-us.md', '# About us\n\n'],
    [['About', '--page', '--folder', '-d', 'team'], 'docs/team/about/index.md', '# About\n\n'],
    [['Plan 2024-03-05', '--page'], 'docs/plan-2024-03-05.md', page('page: true', '\n# Plan 2024-03-05\n\n')],
    [['Owls', '--page', '--kind', 'talk'], 'docs/owls.md', page('title: Owls\nlayout: talk', 'Slides')],
    [['Owls', '--kind=talk', '--date=2024-03-05'], 'docs/blog/2024-03-05-owls.md', expect.stringContaining('Slides')],
  ])('%j writes %s', async (args, path, text) => {
    expect(await run({ ...POST, ...TALK }, ...args)).toEqual({ code: 0, stdout: `${path}\n`, stderr: '', text });
  });

  test('a page takes its text from create/page.md.hbs', async () => {
    expect((await run({ '/theme/templates/create/page.md.hbs': '= {{title}}' }, 'A', '--page')).text).toBe('= A');
  });

  test.each([
    [['--kind', 'tlak'], 'there is no kind "tlak". Did you mean "talk"?'],
    [['--kind', 'recipe'], 'Create theme/templates/create/recipe.md.hbs'],
    [['--page', '--date', '2024-03-05'], 'a page has no date'],
  ])('%j is refused', async (args, message) => {
    expect(await run(TALK, 'A', ...args)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });

  test('a page that has the name of a row of data is a warning', async () => {
    const files = { 'index.md': page('pagesFrom: rows'), 'rows.yaml': '- title: Owls' };
    expect((await run(files, 'Owls', '--page')).stderr).toMatch(
      /docs\/owls\.md.*rows\.yaml|rows\.yaml.*docs\/owls\.md/,
    );
  });

  test('--parents is checked against the site, with the pages that scripts add', async () => {
    const script = "export default (dir, site) => { site.addPage(dir, { title: 'Added' }); };";
    const files = { 'contour.md': '', 'a.gen.js': script, 'other.md': page('parents: [Nope]') };
    const { stderr, text } = await run(files, 'x', '--page', '--parents', 'Contuor,Added');
    expect(stderr.trim()).toBe(
      'docs/x.md:2: parent "Contuor" matches no page. Did you mean "Contour" (docs/contour.md)?',
    );
    expect(text).toContain('parents: [Contuor, Added]');
  });
});
