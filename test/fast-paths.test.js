import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tests as specExamples } from 'commonmark-spec';
import fc from 'fast-check';
import hljs from 'highlight.js';
import markdownIt from 'markdown-it';
import footnotePlugin from 'markdown-it-footnote';
import { expect, test } from 'vitest';
import { highlight } from '../src/markdown/highlight.ts';
import { LANGUAGES } from '../src/markdown/languages.ts';
import { createPlainParser, parserFor } from '../src/markdown/parser.ts';
import { minifyHtml, minifyWithLibrary } from '../src/publish/minify-html.ts';
import { parseDate } from '../src/source/dates.ts';
import { readPlainYaml } from '../src/source/plain-yaml.ts';
import { scanFolder } from '../src/source/scan.ts';
import { readFullYaml } from '../src/source/yaml.ts';
import { formatDate, formatWithLuxon } from '../src/theme/helpers/dates.ts';
import { SIMPLE_SELECTORS } from '../src/tree/simple-selectors.ts';
import { nodesOf } from './support/html.js';
import { load, makeSite, PROJECT, page, publish, readFolder } from './support/sites.js';

const textOf = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength, size: 'max' });

test('plain YAML gives what the yaml package gives, or nothing', () => {
  const words = [
    'a',
    'b c',
    '1',
    '1.10',
    '007',
    '0x1f',
    '1e3',
    '.5',
    '-1',
    'true',
    'True',
    'null',
    '~',
    '2024-01-02',
    'é',
    '.inf',
    '0o7',
  ];
  const value = fc.oneof(
    textOf(words, 1),
    textOf([...words, ...' ,:#"\'[]{}-&*!|>%@`\\?='], 4),
    fc.array(textOf(words, 1), { maxLength: 3 }).map((items) => `[${items.join(', ')}]`),
  );
  const start = fc.constantFrom(
    'title: ',
    'Tags: ',
    'x: ',
    'y: ',
    'z:',
    'tags:',
    'gen:',
    '  k: ',
    '  j:',
    '    m: ',
    '- ',
    '  - ',
    '# ',
    '  ',
    'null: ',
  );
  let read = 0;
  fc.assert(
    fc.property(fc.array(fc.tuple(start, value), { minLength: 1, maxLength: 4 }), (lines) => {
      const text = lines.map(([key, rest]) => (key.endsWith(':') ? key : key + rest)).join('\n');
      const fast = readPlainYaml(text);
      if (fast === null) return;
      const notes = [];
      read++;
      expect([fast, notes], text).toEqual([readFullYaml(text, true, notes) ?? {}, []]);
    }),
    { numRuns: 20_000 },
  );
  expect(read).toBeGreaterThan(1000);
});

test('the tuned markdown-it renders what the plain one renders', () => {
  const options = { html: true, highlight: false };
  const [fast, plain] = [parserFor(options), createPlainParser(options)];
  const units = [
    ...'\n\n\n  \t*_`~[]()!<>&\\#-+:/|@.^="',
    'a',
    'word ',
    'é',
    '```',
    '    ',
    '1. ',
    '> ',
    '- ',
    'http://a.org/b',
    'www.a.org',
    'me@a.org',
    '&amp;',
    '[^1]',
    '[^1]: ',
    '[a]: /u',
    '<div>',
    '[[',
    ']]',
    '---',
    '<!--more-->',
  ];
  const real = [
    ...specExamples.map(({ markdown }) => markdown.replaceAll('→', '\t')),
    ...Object.entries(readFolder(join(PROJECT, 'docs')))
      .filter(([path]) => path.endsWith('.md'))
      .map(([, text]) => text),
  ];
  fc.assert(
    fc.property(textOf(units, 40), (text) => {
      expect(fast.render(text)).toBe(plain.render(text));
    }),
    { numRuns: 10_000, examples: real.map((text) => [text]) },
  );
});

test('footnotes are gathered as their plugin gathers them', () => {
  const [own, plugin] = [parserFor({ html: true, highlight: false }), markdownIt().use(footnotePlugin)];
  fc.assert(
    fc.property(
      textOf(
        [
          'a[^1]\n\n',
          'b[^2][^1]\n\n',
          '[^1]: one\n\n',
          '[^2]: two[^1]\n\n    - more\n\n',
          '[^3]: unused\n\n',
          '[^2]:\n\n',
        ],
        6,
      ),
      (text) => {
        expect(own.render(text)).toBe(plugin.render(text));
      },
    ),
  );
});

test('URLs that skip normalising would not have been changed by it', () => {
  const options = { html: true, highlight: false };
  const [fast, plain] = [parserFor(options), createPlainParser(options)];
  const start = fc.constantFrom('', 'http://', 'https://a.org', 'https://a.org/', 'data:image/png;base64,');
  fc.assert(
    fc.property(start, textOf([...'a/.-_#?:@&=+$,!~*();%é A', 'xn--bcher-kva', '%20'], 8), (scheme, rest) => {
      const url = scheme + rest;
      expect([fast.normalizeLink(url), fast.normalizeLinkText(url)]).toEqual([
        plain.normalizeLink(url),
        plain.normalizeLinkText(url),
      ]);
    }),
    { numRuns: 10_000 },
  );
});

test('code is highlighted as highlight.js would by itself', () => {
  const samples = {
    ts: 'src/tree/references.ts',
    js: 'theme/assets/search.js',
    css: 'theme/assets/main.css',
    hbs: 'examples/manual/templates/layouts/base.hbs',
    yaml: 'meta.yaml',
    md: 'docs/start.md',
  };
  for (const [language, path] of Object.entries(samples)) {
    const code = readFileSync(join(PROJECT, path), 'utf8');
    expect(highlight(code, language), language).toBe(hljs.highlight(code, { language, ignoreIllegals: true }).value);
  }
});

test('the table of languages has every name that highlight.js knows, for the same grammar', () => {
  const names = hljs
    .listLanguages()
    .flatMap((name) => [name, ...(hljs.getLanguage(name).aliases ?? [])].map((each) => each.toLowerCase()));
  expect([...LANGUAGES.keys()].sort()).toEqual([...new Set(names)].sort());
  for (const [name, language] of LANGUAGES) {
    expect(hljs.getLanguage(name) === hljs.getLanguage(language), name).toBe(true);
  }
});

test('dates are formatted as Luxon formats them', () => {
  for (let month = 1; month <= 12; month++) {
    const date = parseDate(`2024-${month}-${month + 4} 23:30 -0800`);
    for (const format of ['long', 'short', 'yyyy-MM-dd']) {
      expect(formatDate(date, format, 'en')).toBe(formatWithLuxon(date, format, 'en'));
    }
  }
});

test('the simple selectors match what css-select matches', async () => {
  const { root } = await load({
    'd/2024-01-01-a.md': page('frontpage: no\ntags: t'),
    'd/2024-01-02-b.md': '',
    'c.md': '',
    'pic.png': '',
  });
  const nodes = [root, ...root.query('*, asset, tag, archive')];
  for (const selector of SIMPLE_SELECTORS.keys()) {
    expect(nodes.map((node) => node.matches(selector))).toEqual(nodes.map((node) => node.matches(`${selector} `)));
  }
});

test('the scan without globs finds what fast-glob finds', () => {
  const site = makeSite({
    'a.md': '',
    'b/[c] (d).md': '',
    'b/e/f.png': '',
    '.hidden/x.md': '',
    'b/node_modules/y.md': '',
    'z~': '',
  });
  const scan = (ignore) => scanFolder({ location: join(site, 'docs'), label: 'docs' }, { ignore, reach: [site] });
  expect(scan([]).files.map(({ path }) => path)).toEqual(['a.md', 'b/[c] (d).md', 'b/e/f.png']);
  expect(scan(['nothing'])).toEqual(scan([]));
});

test('a minified layout shows what the library would make it show', async () => {
  const shown = (html) =>
    nodesOf(html)
      .flatMap(({ nodeName, attrs, value, parentNode }) => {
        if (nodeName === '#comment') return [];
        if (nodeName !== '#text') return `<${nodeName} ${JSON.stringify(attrs)}>`;
        return ['pre', 'textarea'].includes(parentNode.nodeName)
          ? `[${value.replaceAll(' ', '·')}]`
          : parentNode.nodeName === 'head'
            ? []
            : value;
      })
      .join('')
      .replace('device-width, ', 'device-width,')
      .replace(/[ \n\t]+/g, ' ')
      .replace(/ ?(<(?:html|head|body|meta|title|link|script) [^>]*>) ?| $/g, '$1');
  const { files } = await publish({ 'a/2024-01-01-b.md': 'Text', 'a/c.md': '' }, { minify: false });
  const units = [
    '<b>x</b>',
    '<i title="a  b">y</i>',
    '<span\n  id="s">z</span>',
    '<!-- c -->',
    '<pre>a\n  b</pre>',
    '<textarea>a  b</textarea>',
    ' ',
    '\n  ',
    '\t',
    'word',
    '&nbsp;',
    '<br>',
  ];
  await fc.assert(
    fc.asyncProperty(
      textOf(units, 12).map((body) => `<div>(${body})</div>`),
      async (html) => {
        const fast = await minifyHtml(html);
        expect(shown(fast)).toBe(shown(await minifyWithLibrary(html)));
        expect(shown(fast)).toBe(shown(html));
        expect(fast).not.toContain('<!--');
      },
    ),
    { numRuns: 300, examples: ['index.html', 'a/c/index.html', 'a/b/index.html'].map((file) => [files[file]]) },
  );
});
