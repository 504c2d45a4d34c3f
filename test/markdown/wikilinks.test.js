import fc from 'fast-check';
import { expect, test } from 'vitest';
import { wikilinkAt } from '../../src/markdown/syntax/wikilinks.ts';

const textOf = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 30 });

test('a wikilink gives back its parts, and any other text at most a part of itself', () => {
  const word = fc.stringMatching(/^[a-z#][a-z #./]{0,20}[a-z]$/);
  fc.assert(
    fc.property(
      word,
      word,
      fc.constantFrom('|', '\\|'),
      textOf('[[', ']]', '|', '!', 'a', '\\', '\n'),
      (target, label, bar, soup) => {
        expect(wikilinkAt(`x ![[${target}${bar}${label}]] y`, 2)).toMatchObject({ target, label, isEmbed: true });
        expect(soup.startsWith(wikilinkAt(soup, 0)?.typed ?? '')).toBe(true);
      },
    ),
  );
});
