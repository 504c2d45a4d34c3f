import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { attribute, nodesOf } from './html.js';
import { gen, PACKAGE, PROJECT, readFolder, tempFolder, write } from './sites.js';

export const NOW = ['--now', '2025-01-01'];

/** The fixtures and expected results in `test/release/<commit>/`. With GEN_RECORD set, results are written first. */
export function release(commit) {
  const folder = join(PROJECT, 'test/release', commit);

  function expected(name, observed) {
    const location = join(folder, 'expected', `${name}.txt`);
    if (process.env.GEN_RECORD) writeFileSync(location, observed);
    return readFileSync(location, 'utf8');
  }

  return {
    folder,

    /** A copy of the release's site, with a theme or with some of its files. */
    siteWith(theme, paths = ['.']) {
      const site = tempFolder();
      cpSync(join(folder, 'site'), site, { recursive: true });
      for (const path of paths) cpSync(join(folder, theme, path), join(site, 'theme', path), { recursive: true });
      return site;
    },

    expectAsReleased(name, observed) {
      expect(observed).toBe(expected(name, observed));
    },

    /** Every recorded line must still be there, and new ones may join them. `minimum` guards against an empty record. */
    expectAtLeastAsReleased(name, lines, minimum) {
      const released = expected(name, lines.join('\n')).split('\n');
      expect(released.length).toBeGreaterThan(minimum);
      expect(released.filter((line) => !lines.includes(line))).toEqual([]);
    },
  };
}

/** Builds a site with the command, which must give no warning, and returns the output files. */
export async function built(site, flags = [], out = 'dist') {
  const { code, stderr } = await gen(site, ['build', '--strict', '--quiet', ...NOW, ...flags]);
  expect([code, stderr.replace(/^.*: logged\n/gm, '')]).toEqual([0, '']);
  return readFolder(join(site, out));
}

/** Files as one text. What a minifier, Graphviz or Pagefind makes, and the hash of an asset, are no promise. */
export function listing(files, isShown = () => true) {
  return Object.entries(files)
    .filter(([path]) => !path.startsWith('pagefind/') || path === 'pagefind/pagefind.js')
    .map(([path, text]) => {
      const isText = !/\.(?:css|js|png|woff2)$|^\.gen-manifest$|^graph\//.test(path);
      return `=== ${path}\n${isText && isShown(path) ? `${text.replace(/\?v=\w+/g, '?v=…')}\n` : ''}`;
    })
    .join('');
}

/** The texts, link targets and meta tags of each page with an `<article>`, one a line, whatever markup holds them. */
export function visibleFacts(files) {
  const factsOf = (node) => {
    if (node.nodeName === '#text') return node.parentNode.nodeName === 'script' ? [] : node.value.trim() || [];
    if (node.nodeName === 'meta') return node.attrs.map(({ value }) => value).join(' ');
    const url = attribute(node, 'href') ?? attribute(node, 'src');
    return url?.match(/^[^#?]+/)?.[0] ?? [];
  };
  return Object.entries(files)
    .filter(([path, html]) => path.endsWith('.html') && html.includes('<article'))
    .flatMap(([path, html]) => [...new Set(nodesOf(html).flatMap(factsOf))].map((fact) => `${path} ${fact}`))
    .map((fact) => fact.replace(/\s+/g, ' '));
}

/** Runs a program in a site that has gen installed, and returns what it prints. */
export function runProgram(site, program) {
  write(site, { '/program.mjs': readFileSync(program) });
  mkdirSync(join(site, 'node_modules'));
  symlinkSync(PACKAGE, join(site, 'node_modules/gen-ssg'), 'junction');
  return execFileSync(process.execPath, ['program.mjs'], { cwd: site, encoding: 'utf8', stdio: 'pipe' });
}

/**
 * Records commands that run in a site. `run` records the exit code and stdout, and `silent` only the exit code. Both
 * can also record whether a path exists afterwards. `note` adds a text, and `text` returns the whole transcript.
 */
export function transcriptIn(site, env = {}) {
  let transcript = '';
  const run = async (line, { path, prints = true } = {}) => {
    const { code, stdout } = await gen(site, line.match(/(?<=")[^" ][^"]*(?=")|[^" ]+/g), env);
    const file = path ? `${path}: ${existsSync(join(site, path)) ? 'is there' : 'is not there'}\n` : '';
    transcript += `$ gen ${line}\nexit ${code}\n${prints ? stdout : ''}${file}\n`;
    return stdout;
  };
  return {
    run,
    silent: (line, path) => run(line, { path, prints: false }),
    note(text) {
      transcript += `${text}\n`;
    },
    text: () => transcript,
  };
}
