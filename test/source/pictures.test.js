import { expect, test } from 'vitest';
import { exif, jpegWith, ORIENTATION } from '../support/pictures.js';
import { load } from '../support/sites.js';

async function sizeOf(name, bytes) {
  const { root } = await load({ 'index.md': `![](${name})`, [name]: bytes });
  return root.html.match(/(?<=(?:width|height)=")\d+/g)?.join('x');
}

test.each([
  [1, '3x2'],
  [3, '3x2'],
  [5, '2x3'],
  [6, '2x3'],
  [8, '2x3'],
])('a photo with the orientation %i is shown as %s', async (orientation, size) => {
  expect(await sizeOf('a.jpg', jpegWith(exif({ [ORIENTATION]: orientation })))).toBe(size);
});
