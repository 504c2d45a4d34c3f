import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tests as specExamples } from 'commonmark-spec';
import fc from 'fast-check';
import hljs from 'highlight.js';
import markdownIt from 'markdown-it';
import footnotePlugin from 'markdown-it-footnote';
import { expect, test } from 'vitest';
import { highlight } from '../../src/markdown/code/highlight.ts';
import { LANGUAGES } from '../../src/markdown/code/languages.ts';
import { DEFAULT_MARKDOWN, isOn } from '../../src/markdown/construct.ts';
import { CONSTRUCTS } from '../../src/markdown/constructs.ts';
import { constructsFor, createParser, createPlainParser } from '../../src/markdown/parser.ts';
import { textOf } from '../support/arbitraries.js';
import { PROJECT, readFolder } from '../support/sites.js';

const USUAL = constructsFor({ text: '', isMdx: false }, { markdown: {} });

test('the tuned markdown-it renders what the plain one renders', () => {
  const options = { ...DEFAULT_MARKDOWN, highlight: false };
  const withRules = CONSTRUCTS.filter(
    ({ startsAt, name }) => startsAt && name && isOn(options, name) && !USUAL.some((usual) => usual.name === name),
  );
  const tokensOf = (md, text) =>
    md
      .parse(text, { source: { text, math: true }, firstLine: 1, notes: [], tags: [] })
      .flatMap((token) => [token, ...(token.children ?? [])])
      .map(({ type, content }) => type + content);
  const [fast, plain] = [createParser(options, USUAL), createPlainParser(options, USUAL)];
  const [fastAll, plainAll] = [createParser, createPlainParser].map((create) =>
    create(options, [...USUAL, ...withRules]),
  );
  const units = [
    ...'\n\n\n  \t*_`~[]()!<>&\\#-+:/|@.^="',
    ...CONSTRUCTS.flatMap(({ startsAt }) => [...Object.values(startsAt ?? {}).join('')]),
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
    '::: a\n',
    ':::\n',
    '!!! a "b"\n',
    '{.a}',
    '==',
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
      expect(tokensOf(fastAll, text)).toEqual(tokensOf(plainAll, text));
    }),
    { numRuns: 6000, examples: real.map((text) => [text]) },
  );
});

test('footnotes are gathered as their plugin gathers them', () => {
  const [own, plugin] = [createParser({ html: true, highlight: false }, USUAL), markdownIt().use(footnotePlugin)];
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
        expect(own.render(text)).toBe(plugin.render(text).replace(/:\d+\]/g, ']'));
      },
    ),
  );
});

test('URLs that skip normalising would not have been changed by it', () => {
  const options = { ...DEFAULT_MARKDOWN, highlight: false };
  const [fast, plain] = [createParser(options, USUAL), createPlainParser(options, USUAL)];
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

test.each([...'$=+^%{'])('a construct that starts at %s is read, whether or not it says so', (mark) => {
  const readPair = (state, silent) => {
    const end = state.src[state.pos] === mark ? state.src.indexOf(mark, state.pos + 1) : -1;
    if (end < 0) return false;
    if (!silent) state.push('code_inline', 'code', 0).content = state.src.slice(state.pos + 1, end);
    state.pos = end + 1;
    return true;
  };
  const use = (md) => md.inline.ruler.push('pair', readPair);
  for (const construct of [{ use, startsAt: { inline: mark } }, { use }]) {
    const md = createParser({ html: true, highlight: false }, [...USUAL, construct]);
    expect(md.renderInline('a ?b? [c ?]? d](http://e.org)'.replaceAll('?', mark))).toBe(
      'a <code>b</code> <a href="http://e.org">c <code>]</code> d</a>',
    );
  }
});

test("the fast states and tokens have every field of the library's own", () => {
  const fieldsOf = (md) => {
    const [block, inline] = [new md.block.State('a', md, {}, []), new md.inline.State('a', md, {}, [])];
    return [block, inline, inline.push('text', '', 0)].map((each) =>
      Object.keys(each)
        .filter((key) => key !== 'Token' && key !== 'offset')
        .sort(),
    );
  };
  expect(fieldsOf(createParser({ html: true, highlight: false }, USUAL))).toEqual(fieldsOf(markdownIt()));
});

test('code is highlighted as highlight.js with all its languages would', () => {
  const samples = { ts: 'src/tree/node.ts', hbs: 'examples/manual/templates/layouts/base.hbs', md: 'docs/start.md' };
  for (const [language, path] of Object.entries(samples)) {
    const code = readFileSync(join(PROJECT, path), 'utf8');
    expect(highlight(code, language), language).toBe(hljs.highlight(code, { language, ignoreIllegals: true }).value);
  }
});

test('any code, in any language that embeds no other, gets the HTML of the emitter of highlight.js', () => {
  const code = ['src/markdown/calls/arguments.ts', 'theme/templates/includes/head.hbs']
    .map((path) => readFileSync(join(PROJECT, path), 'utf8').slice(0, 700))
    .join('');
  const languages = hljs
    .listLanguages()
    .filter(
      (name) =>
        !/subLanguage/.test(readFileSync(join(PROJECT, `node_modules/highlight.js/lib/languages/${name}.js`), 'utf8')),
    );
  const differing = languages.filter(
    (language) =>
      language !== 'plaintext' &&
      highlight(code, language) !== hljs.highlight(code, { language, ignoreIllegals: true }).value,
  );
  expect([languages.length > 100, differing]).toEqual([true, []]);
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
