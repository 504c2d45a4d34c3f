import { expect, test } from 'vitest';
import { nameFinder } from '../../src/base/suggest.ts';

test('among many names, a typo at either end is found', () => {
  const find = nameFinder([...Array.from({ length: 5000 }, (_, index) => `note ${index}`), 'science fiction']);
  expect([find('sciense fiction'), find('cience fiction')]).toEqual([['science fiction'], ['science fiction']]);
});
