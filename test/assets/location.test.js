import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { exifIn } from '../../src/source/images/exif.ts';
import { withoutLocation } from '../../src/source/images/location.ts';
import { noise } from '../support/pictures.js';
import { start } from '../support/servers.js';
import { BARE_THEME, failures, gen, hints, makeSite, page, publish, readFolder } from '../support/sites.js';

const XMP = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description xmlns:exif="http://ns.adobe.com/exif/1.0/" exif:GPSLatitude="51,30.7N" exif:ISO="200">
<exif:GPSLongitude>7,39.1E</exif:GPSLongitude></rdf:Description></rdf:RDF></x:xmpmeta>`;
const EXIF = { IFD0: { Copyright: 'Kept' }, IFD3: { GPSLatitudeRef: 'N', GPSLatitude: '51/1 30/1 4231/100' } };
const photo = (format) => noise(40, 30).withExif(EXIF).withXmp(XMP).toFormat(format).toBuffer();
const REMOVE = { '/meta.yaml': 'gen: { images: { location: remove } }' };
const PHOTO = await photo('jpeg');

test.each(['jpeg', 'png', 'webp', 'avif'])('a photo in %s loses its position, and nothing else', async (format) => {
  const original = await photo(format);
  const bytes = withoutLocation(original);
  const { exif, xmp = '' } = await sharp(bytes).metadata();
  expect([exifIn(original).hasPosition, exifIn(exif).hasPosition, exif.includes('Kept')]).toEqual([true, false, true]);
  expect([exif.includes(Buffer.from('87100000', 'hex')), /51,30|7,39/.test(xmp)]).toEqual([false, false]);
  expect(await sharp(bytes).raw().toBuffer()).toEqual(await sharp(original).raw().toBuffer());
  expect(withoutLocation(bytes)).toBe(null);
});

test('every way to publish a photo removes it, and the source stays as it is', async () => {
  const site = makeSite({
    ...BARE_THEME,
    ...REMOVE,
    'a.md': page('cover: a.jpg', `![](data:image/jpeg;base64,${PHOTO.toString('base64')})`),
    'a.jpg': PHOTO,
    '/static/b.JPG': PHOTO,
    '/assets/c.jpg': PHOTO,
    '/theme/templates/outputs/inline.txt.hbs': '{{inline "c.jpg"}}',
  });
  const result = await publish(site);
  const photos = Object.entries(readFolder(result.out, null)).filter(([path]) => /\.jpe?g$/i.test(path));
  const wanted = withoutLocation(PHOTO);
  expect([photos.map(([, bytes]) => bytes), hints(result)]).toEqual([Array(4).fill(wanted), []]);
  expect(result.files['inline.txt']).toContain(wanted.toString('base64'));
  expect((await (await start(site, ['serve'])).get('/a.jpg')).bytes).toEqual(wanted);
  expect(readFileSync(join(site, 'docs/a.jpg'))).toEqual(PHOTO);
});

test('without the option, the hint for a cover names it', async () => {
  expect(hints(await publish({ 'a.md': page('cover: a.jpg'), 'a.jpg': PHOTO }))).toEqual([
    expect.stringMatching(/^docs\/a.jpg: .* "images: { location: remove }"/),
  ]);
});

test("the option alone keeps the theme's sizes", async () => {
  const files = { ...BARE_THEME, ...REMOVE, '/theme/meta.yaml': 'gen: { images: { widths: [123] } }' };
  const result = await publish({ ...files, 'a.md': '![](a.png)', 'a.png': await noise().png().toBuffer() });
  expect(result.files['a/index.html']).toContain(' 123w');
});

test('another value is an error', async () => {
  expect(await failures({ 'a.md': '', '/meta.yaml': 'gen: { images: { location: strip } }' })).toEqual([
    'meta.yaml:1: option "images" needs keep or remove as its "location".',
  ]);
});

test.each([
  [['init'], {}],
  [['init', '--skeleton'], {}],
  [['init', '--example', 'magazine'], {}],
  [['init', '--example', 'portfolio'], {}],
  [['import'], { '/mkdocs.yml': 'site_name: A', 'index.md': '' }],
])('gen %j sets it', async (args, files) => {
  const site = makeSite(files);
  await gen(site, args);
  expect(readFileSync(join(site, 'meta.yaml'), 'utf8')).toMatch(/images:\s+(\{ )?location: remove/);
});
