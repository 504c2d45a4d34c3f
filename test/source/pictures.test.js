import { expect, test } from 'vitest';
import { exif, jpegWith, ORIENTATION } from '../support/pictures.js';
import { load, PNG } from '../support/sites.js';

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

test.each([
  ['width="30" height="20" viewBox="0 0 3 2"', '30x20'],
  [`stroke-width="9" width='1in' height="15pt"`, '96x20'],
  ['viewBox="0 0 3 2"', undefined],
  ['width="100%" height="100%" viewBox="0 0 3 2"', undefined],
  ['width="30" viewBox="0 0 3 2"', undefined],
])('an SVG with %s has the size %s', async (attributes, size) => {
  expect(await sizeOf('a.svg', `<svg xmlns="http://www.w3.org/2000/svg" ${attributes}></svg>`)).toBe(size);
});

test('a PNG and an AVIF that are turned on their side are upright', async () => {
  const box = (name, ...parts) => {
    const bytes = Buffer.concat([Buffer.from(`\0\0\0\0${name}`), ...parts.map((part) => Buffer.from(part))]);
    bytes.writeUInt32BE(bytes.length);
    return bytes;
  };
  const avif = (turns) =>
    Buffer.concat([
      box('ftyp', 'avif\0\0\0\0'),
      box(
        'meta',
        [0, 0, 0, 0],
        box('iprp', box('ipco', box('ispe', [0, 0, 0, 0, 0, 0, 0, 3, 0, 0, 0, 2]), box('irot', [turns]))),
      ),
    ]);
  const png = Buffer.concat([PNG.subarray(0, 33), box('eXIf', exif({ [ORIENTATION]: 6 })), PNG.subarray(33)]);
  expect([await sizeOf('a.png', png), await sizeOf('a.avif', avif(1)), await sizeOf('a.avif', avif(2))]).toEqual([
    '2x3',
    '2x3',
    '3x2',
  ]);
});
