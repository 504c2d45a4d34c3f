import { execFile } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { build, formatProblem, loadSite, SiteError } from '../../lib/index.js';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
/** The gen that commands run. It is another only while the release's results are recorded. */
export const PACKAGE = resolve(process.env.GEN_RECORD ?? PROJECT);
export const GEN = join(PACKAGE, 'lib/gen.cjs');

/** A picture 3 pixels wide and 2 high. */
export const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAMAAAACCAIAAAASFvFNAAAAC0lEQVR4nGNgwAQAABQAAX3+Hu4AAAAASUVORK5CYII=',
  'base64',
);

/** A theme that adds nothing to a page's own HTML. */
export const BARE_THEME = {
  '/theme/templates/layouts/base.hbs': '{{{body}}}',
  '/theme/templates/layouts/dir.hbs': '{{html}}',
  '/theme/templates/layouts/file.hbs': '{{html}}',
};

/** An empty folder that goes when the test ends. */
export function tempFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'gen-test-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

/** Writes files into a site. A path is in `docs/` unless it starts with `/`. */
export function write(site, files) {
  for (const [path, content] of Object.entries(files)) {
    const location = join(site, path.startsWith('/') ? '.' : 'docs', path);
    mkdirSync(dirname(location), { recursive: true });
    writeFileSync(location, content);
  }
  return site;
}

export const makeSite = (files) => write(tempFolder(), files);

/** A page with YAML front matter. */
export const page = (frontMatter, text = '') => `---\n${frontMatter}\n---\n${text}`;

export const load = (files, options) => loadSite(makeSite(files), { cache: false, ...options });

export const titles = (nodes) => nodes.map((node) => node.title);
export const urls = (nodes) => nodes.map((node) => node.url);

/** The warnings and errors of a site, a result or an error, as they are printed. */
export const messages = ({ problems }) => problems.filter(({ severity }) => severity !== 'hint').map(formatProblem);

/** The hints of a site, a result or an error, but for the one that every site without a `url` gets. */
export const hints = ({ problems }) =>
  problems
    .filter(({ severity, message }) => severity === 'hint' && !message.startsWith('the site has no "url"'))
    .map(formatProblem);

/** The files of a build that hold a text, in their name or their content. */
export const holding = (files, text) =>
  Object.entries(files)
    .filter((entry) => entry.join().toLowerCase().includes(text.toLowerCase()))
    .map(([file]) => file);

/** Every file below a folder, by path, as text. */
export function readFolder(folder, encoding = 'utf8') {
  if (!existsSync(folder)) return {};
  const paths = readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile());
  return Object.fromEntries(
    paths.sort().map((path) => [path.replaceAll(sep, '/'), readFileSync(join(folder, path), encoding)]),
  );
}

/** Builds a site, and gives the result with the `files` of its output. */
export async function publish(files, options) {
  const folder = typeof files === 'string' ? files : makeSite(files);
  const result = await build(folder, options);
  return { ...result, folder, files: readFolder(result.out) };
}

/** The messages of a build that must fail. */
export async function failures(files, options) {
  const thrown = await publish(files, options).then(
    () => new Error('the build did not fail'),
    (error) => error,
  );
  if (!(thrown instanceof SiteError)) throw thrown;
  return messages(thrown);
}

/** What a template gives for `a.md`, with the warnings of the build. */
export async function render(template, files = {}, options = {}) {
  const all = {
    ...BARE_THEME,
    'a.md': '',
    ...files,
    '/theme/templates/layouts/file.hbs': `{{#if (eq name "a")}}${template}{{/if}}`,
  };
  const result = await publish(all, { minify: false, cache: false, ...options });
  return { html: result.files['a/index.html'], warnings: messages(result), files: result.files };
}

/** Runs the built command. */
export function gen(folder, args, env = {}) {
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      [GEN, ...args],
      { cwd: folder, env: { ...process.env, ...env }, maxBuffer: 1 << 28 },
      (error, stdout, stderr) => resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });
}

/** The same numbers from 0 up to `below` for the same seed. */
export function seededRandom(seed) {
  let state = seed;
  const random = (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
  return Object.assign(random, { pick: (items) => items[random(items.length)] });
}

/** The HTML of the text `a.md` in a bare theme, with the warnings and hints of the build. */
export async function renderPage(text, files = {}, options = {}) {
  const result = await publish({ ...BARE_THEME, 'a.md': text, ...files }, { cache: false, minify: false, ...options });
  return { html: result.files['a/index.html'], files: result.files, warnings: messages(result), hints: hints(result) };
}
