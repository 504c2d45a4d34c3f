import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodePath, encodePath, isSafePath } from '../../src/base/url-paths.ts';
import { parseDate } from '../../src/source/dates.ts';
import { splitFrontMatter } from '../../src/source/front-matter/split.ts';
import { datesIn, nameAtEndOf, naturalKey, slugify, titleFromName } from '../../src/source/names.ts';
import { MONTH_NAMES } from '../../src/source/page-date.ts';

const anyText = fc.string({ unit: 'binary' });
const textOf = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 30 });
const days = fc.date({ min: new Date('1900-01-01'), max: new Date('2999-12-31'), noInvalidDate: true });

describe('dates', () => {
  test.each([
    ['2017-01-23', '2017-01-23'],
    ['2017W042', '2017-01-24'],
    ['2017-W04-2', '2017-01-24'],
    ['2017023', '2017-01-23'],
    ['2017-023', '2017-01-23'],
    ['20170123', '2017-01-23'],
    ['2017-01', '2017-01-01'],
    ['2017/01/23', '2017-01-23'],
    ['2024-3-5', '2024-03-05'],
    ['March 5, 2024', '2024-03-05'],
    ['5 Mar 2024', '2024-03-05'],
    ['Tuesday, Sept. 3rd 2024', '2024-09-03'],
    ['25/03/2024', '2024-03-25'],
    ['2024-02-29', '2024-02-29'],
    ['2024-03-05 10:00:00 +0200', '2024-03-05T10:00:00+02:00'],
    ['2024-03-05T23:30-08:00', '2024-03-05T23:30:00-08:00'],
    ['20240305T233000Z', '2024-03-05T23:30:00Z'],
    ['2024-03-05T10:00:00.123Z', '2024-03-05T10:00:00Z'],
    ['March 5, 2024 at 3:15 pm', '2024-03-05T15:15:00Z'],
    ['Tue, 05 Mar 2024 10:00:00 GMT', '2024-03-05T10:00:00Z'],
    ['03/04/2024', 'ambiguous'],
    ['2023-02-30', 'impossible'],
    ['2023-13-01', 'impossible'],
    ['2023366', 'impossible'],
    ['2024-03-05 10:00 CST', 'unknown'],
    ['soon', 'unknown'],
  ])('%s is %s', (text, expected) => {
    const date = parseDate(text);
    expect(date.toJSON?.() ?? date).toBe(expected);
  });

  test('a zone applies only to times that name none, with its summer time', () => {
    const inBerlin = (text) => parseDate(text, 'Europe/Berlin').iso;
    expect(inBerlin('2024-07-01 10:00')).toBe('2024-07-01T10:00:00+02:00');
    expect(inBerlin('2024-01-01')).toBe('2024-01-01T00:00:00+01:00');
    expect(inBerlin('2024-07-01T10:00Z')).toBe('2024-07-01T10:00:00Z');
  });

  test('a day comes back from every way of writing it', () => {
    fc.assert(
      fc.property(days, (date) => {
        const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
        const name = MONTH_NAMES[month - 1];
        for (const text of [
          `${year}-${month}-${day}`,
          `${name} ${day}, ${year}`,
          `${day} ${name.slice(0, 3)} ${year}`,
        ]) {
          expect(String(parseDate(text))).toBe(date.toISOString().slice(0, 10));
        }
        expect(parseDate(date.toISOString()).timestamp).toBe(date.getTime());
        expect(datesIn(`x/${year}-${name}-${day}-y`).map((found) => found.day)).toEqual([{ year, month, day }]);
      }),
    );
  });

  test('any text gives a fault, or a date that reads back as itself', () => {
    const texts = fc.oneof(anyText, textOf('2024', '-', '03', '5', 'T', ':', ' ', 'Z', '+', 'W', 'mar', '/', '30'));
    fc.assert(
      fc.property(texts, (text) => {
        const date = parseDate(text);
        if (typeof date === 'string') expect(['ambiguous', 'impossible', 'unknown']).toContain(date);
        else expect(parseDate(date.iso).iso).toBe(date.iso);
      }),
      { numRuns: 2000 },
    );
  });
});

describe('names', () => {
  test.each([
    ['2017-02-25-hello', 'hello'],
    ['2017-feb-5-x', 'x'],
    ['2016-nov-13-tree.pre', 'tree'],
    ['2024-07-25-rust-1.80', 'rust-1.80'],
    ['2024-03-05', '2024-03-05'],
    ['2017/feb-25', 'feb-25'],
    ['2017/02/25/x', 'x'],
    ['node.js', 'node.js'],
    ['1234-56-78-part', '1234-56-78-part'],
  ])('the name in %s is %s', (path, name) => expect(nameAtEndOf(path).name).toBe(name));

  test.each([
    ['Hello, World!', 'hello-world'],
    ['Rust 1.80.0', 'rust-1.80.0'],
    ['..hidden.', 'hidden'],
    ['Привет мир', 'привет-мир'],
    ['हिन्दी लेख', 'हिन्दी-लेख'],
    ['Cafe\u0301', 'caf\u00e9'],
    ['50% [off] #1?', '50-off-1'],
    ['🎉', '🎉'],
  ])('the slug of %s is %s', (text, slug) => expect(slugify(text)).toBe(slug));

  test.each([
    ['getting-started', 'Getting Started'],
    ['iOS-notes', 'iOS notes'],
    ['_posts', 'Posts'],
  ])('the title of %s is %s', (name, title) => expect(titleFromName(name)).toBe(title));

  test('numbers sort by value, and neither case nor accents count', () => {
    const sorted = ['2-b', '10-a', 'a9', 'A10', 'École', 'zebra'];
    expect(sorted.toReversed().sort((a, b) => (naturalKey(a) < naturalKey(b) ? -1 : 1))).toEqual(sorted);
  });

  test('any name gives a slug that is safe, is its own slug, and survives a URL', () => {
    fc.assert(
      fc.property(fc.oneof(anyText, textOf('.', '/', '\\', 'a', ' ', '2024-01-02', '%', '-')), (text) => {
        const slug = slugify(nameAtEndOf(text).name);
        expect(isSafePath(slug) && !slug.includes('/')).toBe(true);
        expect(slugify(slug)).toBe(slug);
        expect(decodePath(encodePath(slug))).toBe(slug);
      }),
      { numRuns: 1000 },
    );
  });
});

describe('front matter', () => {
  test('fields and text come back as they were written', () => {
    const fields = fc.dictionary(fc.stringMatching(/^k[a-z]{1,6}$/), fc.string({ unit: 'grapheme' }), {
      minKeys: 1,
      noNullPrototype: true,
    });
    fc.assert(
      fc.property(fields, anyText, fc.boolean(), (data, body, isToml) => {
        const [fence, sign] = isToml ? ['+++', ' = '] : ['---', ': '];
        const lines = Object.entries(data).map(([key, value]) => key + sign + JSON.stringify(value));
        const text = `${fence}\n${lines.join('\n')}\n${fence}\n${body}`;
        const split = splitFrontMatter(text, []);
        expect([split.data, text.slice(split.bodyStart)]).toEqual([data, body]);
      }),
    );
  });

  test('any text splits, and every note names one of its lines', () => {
    const soup = textOf(
      '---',
      '+++',
      '...',
      '\n',
      '\n',
      'a',
      ': ',
      '=',
      '"',
      '[',
      '{',
      '\t',
      ' ',
      '*',
      '&a',
      '- ',
      '#',
      '? ',
      '!',
    );
    fc.assert(
      fc.property(
        fc.constantFrom('', '---\na: ', '+++\n'),
        soup,
        fc.constantFrom('', '\n---\n', '\n+++\n'),
        (...parts) => {
          const [text, notes] = [parts.join(''), []];
          expect(splitFrontMatter(text, notes).bodyStart).toBeLessThanOrEqual(text.length);
          for (const { line } of notes) expect(line >= 1 && line <= text.split('\n').length).toBe(true);
        },
      ),
      { numRuns: 3000 },
    );
  });
});
