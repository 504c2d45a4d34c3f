// The checker on whole themes: it finds nothing in correct ones, and finds a name that is misspelt in them.

import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Problems } from '../../src/base/problems.ts';
import { loadSnapshot } from '../../src/publish/snapshot.ts';
import { checkTheme } from '../../src/render/checker/check-theme.ts';
import { BUILT_IN_HELPERS } from '../../src/render/helpers/built-in.ts';
import { Disk } from '../../src/source/files/disk.ts';
import { readConfig } from '../../src/source/options/config.ts';
import { analysisOf, statementsOf } from '../../src/theme/analysis.ts';
import { readTheme } from '../../src/theme/read-theme.ts';
import { withTemplate } from '../../src/theme/theme-files.ts';
import { vocabularyFinder } from '../../src/theme/vocabulary.ts';
import { PNG, PROJECT, seededRandom, tempFolder, write } from '../support/sites.js';

const SEED = Number(process.env.GEN_SEED ?? 1);
const THEMES = [
  ['theme', 'sample/site'],
  ['examples/magazine', 'sample/magazine'],
  ['examples/portfolio', 'sample/portfolio'],
  ['examples/manual', 'sample/site'],
  ['examples/catalogue', 'sample/site'],
  ['sample/skeleton/theme', 'sample/site'],
  ...['40ac902', '11c361f'].flatMap((release) =>
    ['own-theme', 'ejected-theme'].map((name) => [`test/release/${release}/${name}`, `test/release/${release}/site`]),
  ),
  ['test/release/11c361f/hooks', 'test/release/11c361f/site'],
];

/** Loads a site with a copy of a theme as its own. `check` checks that with one template replaced, and renders nothing. */
async function loadWithTheme(themeFolder, siteFolder) {
  const folder = tempFolder();
  cpSync(join(PROJECT, siteFolder), folder, { recursive: true });
  cpSync(join(PROJECT, themeFolder), join(folder, 'theme'), { recursive: true });
  // The test of one release adds this file to its theme.
  write(folder, { '/theme/assets/dot.png': PNG });
  const config = readConfig(folder, { cache: false }, new Problems());
  const { tree, nodes, routes, themeReport } = await loadSnapshot(config, new Problems());
  const theme = await readTheme(config, new Disk(), new Problems());
  const check = (file, source) => {
    const changed = withTemplate(theme, { ...file, source });
    const site = { tree, nodes, assets: routes.renderer.assets };
    return checkTheme(changed, site, vocabularyFinder(changed, [...BUILT_IN_HELPERS.keys()])).hints;
  };
  return { theme, themeReport, check };
}

test.each(THEMES)('%s gives no finding', async (themeFolder, siteFolder) => {
  const { themeReport } = await loadWithTheme(themeFolder, siteFolder);
  expect(themeReport.hints).toEqual([]);
});

/** Each name in a template, with its kind and offset. A key is a name that the site's content decides, and may be optional. */
function namesIn(file) {
  const lineStarts = [0, ...[...file.source.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const offsetOf = ({ line, column }) => lineStarts[line - 1] + column;
  const found = [];
  const addPath = (path, isHelper) => {
    let offset = offsetOf(path) + /^[@./]*(?:this[./])?/.exec(path.typed)[0].length;
    for (const [index, name] of path.parts.entries()) {
      offset = file.source.indexOf(name, offset);
      const isKey = path.parts.slice(0, index).some((part) => /^(?:data|meta|args|terms|taxonomies|menus)$/.test(part));
      const kind = isHelper ? 'helper' : isKey ? 'key' : 'property';
      if (/^[a-z]\w+$/i.test(name)) found.push({ kind, name, offset, line: path.line });
      offset += name.length;
    }
  };
  const visit = (syntax) => {
    if (!syntax) return;
    if (syntax.kind === 'path') addPath(syntax, false);
    if (syntax.kind === 'call') addPath(syntax.path, syntax.params.length + syntax.hash.length > 0);
    if (syntax.kind === 'partial' && typeof syntax.name === 'string' && syntax.name[0] !== '@' && !syntax.block) {
      const offset = file.source.indexOf(syntax.name, offsetOf(syntax));
      found.push({ kind: 'partial', name: syntax.name, offset, line: syntax.line });
    }
    const { params = [], hash = [], statements = [], inlines = [], block, inverse } = syntax;
    [
      ...params,
      ...hash.map(({ value }) => value),
      ...statements,
      ...inlines.map(([, inner]) => inner),
      block,
      inverse,
    ].forEach(visit);
  };
  visit(statementsOf(file));
  return found;
}

/** Swaps, drops, doubles or replaces a letter. */
function misspell(name, random) {
  const at = random(name.length);
  const [before, letter, after] = [name.slice(0, at), name[at], name.slice(at + 1)];
  const typos = [
    after && after[0] + letter + after.slice(1),
    after,
    letter + letter + after,
    random.pick([...'aeinorst']) + after,
  ];
  const typo = before + random.pick(typos);
  return typo === name || /^(?:this|else|true|false|null|\W.*|.?)$/.test(typo) ? misspell(name, random) : typo;
}

/** A block's name is also in its end tag, which is the first one that lets the template parse again. */
function withTypo(file, { name, offset }, typo) {
  const replace = (text, start) => text.slice(0, start) + typo + text.slice(start + name.length);
  const source = replace(file.source, offset);
  const ends = [...source.matchAll(new RegExp(`(?<=\\{\\{~?/)${name}\\b`, 'g'))].map(({ index }) =>
    replace(source, index),
  );
  return [source, ...ends].find((each) => analysisOf({ label: 'typo', source: each, isBuiltIn: false }).isValid);
}

// It checks a whole theme again for each of thousands of typos, which takes minutes on a busy machine.
test('at least 95% of misspelt properties, helpers and partials are found at their line', async () => {
  const random = seededRandom(SEED);
  const results = { property: [], helper: [], partial: [] };
  for (const [themeFolder, siteFolder] of THEMES) {
    const { theme, check } = await loadWithTheme(themeFolder, siteFolder);
    for (const file of [...theme.templates, ...theme.createTemplates.values()].filter(({ isBuiltIn }) => !isBuiltIn)) {
      for (const found of namesIn(file).filter(({ kind }) => kind !== 'key')) {
        const typo = misspell(found.name, random);
        const source = withTypo(file, found, typo);
        expect(source, `${file.label}:${found.line} ${typo}`).toBeDefined();
        const isFound = check(file, source).some(({ path, line }) => path === file.label && line === found.line);
        results[found.kind].push(isFound ? null : `${themeFolder} ${file.label}:${found.line} ${found.name} ${typo}`);
      }
    }
  }
  for (const all of Object.values(results)) {
    const missed = all.filter(Boolean);
    expect(all.length).toBeGreaterThan(100);
    expect(missed.length / all.length, missed.join('\n')).toBeLessThanOrEqual(0.05);
  }
}, 600_000);
