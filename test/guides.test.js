// Follows the manual's guides and recipes step by step, as a reader would.
import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { deadLinks } from './support/html.js';
import { fences, patternOf, read, squeeze } from './support/manual.js';
import { onPosix } from './support/platform.js';
import { GEN, holding, PROJECT, readFolder, tempFolder, write } from './support/sites.js';

/** The commands of a page. Nothing is downloaded, and the preview is not started. */
const COMMANDS = {
  gen: `[ "$1" = serve ] || exec "${process.execPath}" "${GEN}" "$@"`,
  npx: `PATH="$PATH:${PROJECT}/node_modules/.bin" exec "$@"`,
  npm: `for name; do :; done; mkdir -p node_modules; ln -s "${PROJECT}/node_modules/$name" node_modules/`,
};

/** A terminal in an empty folder. It stays in the folder that its last command changed to. */
function openTerminal() {
  const bin = tempFolder();
  for (const [name, code] of Object.entries(COMMANDS)) {
    writeFileSync(join(bin, name), `#!/bin/sh\n${code}\n`, { mode: 0o755 });
  }
  const env = { ...process.env, PATH: `${bin}:${process.env.PATH}` };
  const terminal = {
    cwd: tempFolder(),
    async run(commands) {
      const script = `${commands}\npwd > "${bin}/cwd"`;
      const { stdout } = await promisify(execFile)('sh', ['-ec', script], { cwd: terminal.cwd, env });
      terminal.cwd = readFileSync(join(bin, 'cwd'), 'utf8').trim();
      return stdout;
    },
  };
  return terminal;
}

/** Writes each file, runs each command and checks each result of a page. Returns the files of `dist/`. */
async function follow(path, setUp = '') {
  const terminal = openTerminal();
  await terminal.run(setUp);
  for (const { language, path: file, code } of fences(read(`docs/${path}`))) {
    if (file?.startsWith('dist/')) {
      expect(squeeze(readFileSync(join(terminal.cwd, file), 'utf8'))).toMatch(patternOf(code));
    } else if (file) write(terminal.cwd, { [`/${file}`]: code });
    else if (language === 'sh') await terminal.run(code);
    else if (language === 'console') {
      const [command, ...printed] = code.split('\n');
      expect(await terminal.run(command.slice('$ '.length))).toBe(printed.join('\n'));
    }
  }
  const problems = JSON.parse(await terminal.run('gen check --pedantic --json || true'));
  expect(problems.filter(({ code }) => code !== 'missing-site-url')).toEqual([]);
  return readFolder(join(terminal.cwd, 'dist'));
}

onPosix('the guide to a blog ends in a site with social cards, and without the draft', async () => {
  const files = await follow('guides/blog.md');
  expect(deadLinks(files, 'https://example.com/')).toEqual([]);
  expect(Object.keys(files)).toEqual(expect.arrayContaining(['blog/sourdough/card.png', 'tags/bread/index.html']));
  expect(holding(files, 'flatbread')).toEqual([]);
});

onPosix('the guide to project docs ends in a site in which the moved page redirects', async () => {
  const files = await follow('guides/docs.md');
  expect(deadLinks(files, 'https://example.com/')).toEqual([]);
  expect(files['rules/index.html']).toContain('url=/guide/rules/');
  expect(files['llms.txt']).toContain('## Getting started');
});

onPosix('the guide to a notebook ends in a site without the private note and comment', async () => {
  const files = await follow('guides/notebook.md');
  expect(deadLinks(files, 'https://example.com/')).toEqual([]);
  expect(files['soil/index.html']).toMatch(/Beans.*Compost|Compost.*Beans/s);
  expect([...holding(files, 'budget'), ...holding(files, 'Ask the neighbours')]).toEqual([]);
});

onPosix('the recipe for Tailwind publishes only the classes in use', async () => {
  const { 'assets/site.css': css } = await follow('recipes/tailwind.md', 'gen init');
  expect([css.includes('.max-w-2xl'), css.includes('.max-w-3xl')]).toEqual([true, false]);
});

onPosix('the recipe for TypeScript passes tsc, and runs its script', async () => {
  const files = await follow(
    'recipes/typescript.md',
    `gen init; mkdir node_modules; ln -s "${PROJECT}" node_modules/gen-ssg`,
  );
  expect(JSON.parse(files['titles.json'])).toEqual(['One post, two places', 'Hello, world']);
});

onPosix('the recipe for comments adds them to posts only, and analytics to every page', async () => {
  const closed = `printf -- '---\\ncomments: false\\n---\\n' > docs/blog/2025-03-01-closed.md`;
  const files = await follow('recipes/comments.md', `gen init; ${closed}`);
  expect(holding(files, 'giscus')).toEqual(['blog/hello-world/index.html', 'blog/one-post-two-places/index.html']);
  expect(holding(files, 'goatcounter')).toEqual(Object.keys(files).filter((file) => file.endsWith('.html')));
});

onPosix('the recipe for versions builds each tag as it was, and hides old ones from search engines', async () => {
  const commit = 'git add --all; git -c user.name=A -c user.email=a@example.com commit --message a';
  const files = await follow(
    'recipes/versions.md',
    `gen init; git init; ${commit}; git tag v0.9; echo New > docs/new.md; ${commit}`,
  );
  expect(Object.keys(files).filter((file) => file.endsWith('new/index.html'))).toEqual([
    'new/index.html',
    'v1.0/new/index.html',
  ]);
  expect(holding(files, 'noindex').filter((file) => file.endsWith('about/index.html'))).toEqual([
    'v0.9/about/index.html',
    'v1.0/about/index.html',
  ]);
});
