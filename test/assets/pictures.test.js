import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { genIn, siteWithGen } from '../support/installation.js';
import { noise } from '../support/pictures.js';
import { onPosix } from '../support/platform.js';
import { start, startHost } from '../support/servers.js';
import {
  BARE_THEME,
  failures,
  hints,
  load,
  PNG,
  page,
  publish,
  readFolder,
  render,
  renderPage,
  write,
} from '../support/sites.js';

const PHOTO = await noise().jpeg({ quality: 95 }).toBuffer();
const flat = (width, height, background = 'red', channels = 3) =>
  sharp({ create: { width, height, channels, background } });
const resizedIn = (files) => Object.keys(files).filter((path) => path.startsWith('assets/resized/'));
const bare = (html) => html.replace(/\/assets\/resized\/\w{16}/g, '');

/** The one copy that a template makes of a picture. */
async function copyOf(name, bytes, call) {
  const { folder, files } = await publish({
    ...BARE_THEME,
    'a.md': '',
    [name]: bytes,
    '/theme/templates/layouts/file.hbs': `{{resize "${name}" ${call}}}`,
  });
  return sharp(readFileSync(join(folder, 'dist', files['a/index.html'])), { animated: true });
}

describe('a cover', () => {
  test.each([
    ['cover: lake.png', '/b/trips/a/lake.png'],
    ['cover: { image: lake.png, alt: x }', '/b/trips/a/lake.png'],
    ['cover: "[[lake.png]]"', '/b/trips/a/lake.png'],
    ['images: [/img/top.png, lake.png]', '/b/img/top.png'],
    ['featured_image: img/top.png', '/b/img/top.png'],
    ['image: https://example.com/b/img/top.png', '/b/img/top.png'],
    ['thumbnail: https://example.org/x?id=1', 'https://example.org/x?id=1'],
    ['cover: paperback\nimage: node:20.1', undefined],
    ['cover: false\nimage: lake.png', undefined],
  ])('of %s is %s', async (keys, url) => {
    const site = await load({
      'trips/a/index.md': page(keys),
      'trips/a/lake.png': PNG,
      '/static/img/top.png': PNG,
      '/meta.yaml': 'url: https://example.com/b/',
    });
    const { cover } = site.find('a');
    expect(cover?.url).toBe(url);
    if (url?.startsWith('/'))
      expect([cover.permalink, cover.width, cover.height, cover.size]).toEqual([
        `https://example.com${url}`,
        3,
        2,
        PNG.length,
      ]);
    else if (url) expect([cover.permalink, cover.width]).toEqual([url, null]);
  });

  test('that is missing is a hint at its key', async () => {
    const result = await publish({
      ...BARE_THEME,
      'a.md': page('title: A\ncover: laek.png'),
      'lake.png': PNG,
      '/theme/templates/layouts/file.hbs': '{{cover.url}}',
    });
    expect(hints(result)).toEqual([
      'docs/a.md:3: cover "laek.png" matches no image. Did you mean "lake.png" (docs/lake.png)?',
    ]);
  });
});

test.each([
  ['300', '300x200 webp'],
  ['300 300', '300x300 webp'],
  ['300 100 fit="contain" format="jpg"', '150x100 jpeg'],
  ['5000 format="original"', '900x600 jpeg'],
  ['2000 2000 format="png"', '600x600 png'],
  ['30 format="avif"', '30x20 heif'],
])('resize %s gives %s, and says so', async (call, wanted) => {
  const { folder, files } = await publish({
    ...BARE_THEME,
    'a.md': page('cover: p.jpg'),
    'p.jpg': PHOTO,
    '/theme/templates/layouts/file.hbs': `{{#with (resize cover ${call})}}{{url}} {{width}}x{{height}}{{/with}}`,
  });
  const [url, said] = files['a/index.html'].split(' ');
  const { width, height, format } = await sharp(join(folder, 'dist', url)).metadata();
  expect([`${width}x${height} ${format}`, said]).toEqual([wanted, wanted.split(' ')[0]]);
});

describe('a copy', () => {
  test('is upright, and has no metadata', async () => {
    const left = await flat(20, 20, 'blue').png().toBuffer();
    const photo = await flat(40, 20)
      .composite([{ input: left, left: 0, top: 0 }])
      .withMetadata({ orientation: 6 })
      .withExifMerge({ IFD0: { Artist: 'x' } })
      .jpeg()
      .toBuffer();
    const copy = await copyOf('p.jpg', photo, '10');
    expect(await copy.metadata()).toMatchObject({ width: 10, height: 20, hasProfile: false });
    expect([(await copy.metadata()).exif, (await copy.raw().toBuffer())[2] > 200]).toEqual([undefined, true]);
  });

  test('looks the same without its colour profile', async () => {
    const wide = await flat(20, 20, { r: 200, g: 40, b: 40 }).withIccProfile('p3').png().toBuffer();
    const [red, green] = await (await copyOf('p.png', wide, '10 format="png"')).raw().toBuffer();
    expect([Math.abs(red - 200) < 4, Math.abs(green - 40) < 4]).toEqual([true, true]);
  });

  test.each(['webp', 'jpeg'])('keeps transparency and motion, though %s is asked for', async (format) => {
    const clear = await flat(20, 20, '#f008', 4).png().toBuffer();
    const frames = await Promise.all(['red', 'blue', 'green'].map((colour) => flat(20, 10, colour).png().toBuffer()));
    const moving = await sharp(frames, { join: { animated: true } })
      .gif({ delay: [50, 200, 50] })
      .toBuffer();
    expect((await (await copyOf('p.png', clear, `10 format="${format}"`)).metadata()).hasAlpha).toBe(true);
    expect(await (await copyOf('p.gif', moving, `10 format="${format}"`)).metadata()).toMatchObject({
      pages: 3,
      width: 10,
      pageHeight: 5,
      delay: [50, 200, 50],
    });
  });
});

test('picture prints an img, and passes through what cannot be resized', async () => {
  const template = [
    'cover alt=title',
    'cover width=100 height=100 sizes="5rem" class="c" loading="eager"',
    '"s.svg"',
    '"https://example.org/a.png"',
    'parent.cover',
  ]
    .map((call) => `{{picture ${call}}}`)
    .join('\n');
  const { html, warnings } = await render(template, {
    'a.md': page('title: A "b"\ncover: p.jpg'),
    'p.jpg': PHOTO,
    's.svg': '<svg width="4" height="5"></svg>',
  });
  expect([...bare(html).split('\n'), ...warnings]).toEqual([
    '<img src="-900.webp" srcset="-480.webp 480w, -900.webp 900w" sizes="(max-width: 900px) 100vw, 900px" width="900" height="600" alt="A &quot;b&quot;" loading="lazy">',
    '<img src="-100.webp" srcset="-100.webp 100w, -200.webp 200w" sizes="5rem" width="100" height="100" alt="" class="c" loading="eager">',
    '<img src="/s.svg" width="4" height="5" alt="" loading="lazy">',
    '<img src="https://example.org/a.png" alt="" loading="lazy">',
    '',
  ]);
});

test('in Markdown a large picture gets a srcset and keeps its src, and each size is made once', async () => {
  const text =
    '![a](p.jpg)\n![[twin.jpg|300]]\n<img src="p.jpg">\n<img src="p.jpg" srcset="small.png 1x">\n![b](small.png)';
  const pictures = { 'p.jpg': PHOTO, 'twin.jpg': PHOTO, 'unshown.jpg': PHOTO, 'small.png': PNG };
  const { html, files } = await renderPage(text, pictures, { images: { widths: [200, 400], format: 'jpeg' } });
  expect(
    bare(html)
      .match(/<img.*?>/g)
      .map((tag) => tag.match(/ (?:src|srcset|sizes)=".*?"/g).join('')),
  ).toEqual([
    ' src="/p.jpg" srcset="-200.jpg 200w, -400.jpg 400w" sizes="(max-width: 400px) 100vw, 400px"',
    ' src="/twin.jpg" srcset="-200.jpg 200w, -400.jpg 400w" sizes="(max-width: 300px) 100vw, 300px"',
    ' src="/p.jpg" srcset="-200.jpg 200w, -400.jpg 400w" sizes="(max-width: 400px) 100vw, 400px"',
    ' src="/p.jpg" srcset="/small.png 1x"',
    ' src="/small.png"',
  ]);
  expect([resizedIn(files).length, 'unshown.jpg' in files]).toEqual([2, true]);
  expect((await renderPage(text, pictures, { images: false })).html).not.toContain('resized');
});

test('a copy is named by its content, comes from the cache, and is made again where that is damaged', async () => {
  const { folder, files } = await publish({ 'a.md': '![](p.jpg)', 'p.jpg': PHOTO }, { images: { widths: [50] } });
  const build = async () => (await publish(folder, { images: { widths: [50] } })).files;
  const cached = join(
    folder,
    '.gen',
    readdirSync(join(folder, '.gen')).find((name) => name.endsWith('.webp')),
  );
  const { mtimeMs } = statSync(cached);
  expect([await build(), statSync(cached).mtimeMs]).toEqual([files, mtimeMs]);
  writeFileSync(cached, readFileSync(cached).subarray(0, 40));
  expect(await build()).toEqual(files);
  write(folder, { 'p.jpg': await noise().jpeg({ quality: 96 }).toBuffer() });
  expect(resizedIn(await build())).toEqual([expect.not.stringContaining(resizedIn(files)[0])]);
});

test.each([
  ['cut short', PHOTO.subarray(0, 250_000)],
  ['no picture at all', Buffer.alloc(250_000, 'x')],
])('a picture that is %s stops the build at the line that shows it', async (_, bytes) => {
  const { folder, files } = await publish({ 'a.md': 'Text\n\n![](p.jpg)', 'p.jpg': PNG });
  expect(await failures(write(folder, { 'p.jpg': bytes }))).toEqual([
    expect.stringMatching(/^docs\/a.md:3: the image docs\/p.jpg is damaged: /),
  ]);
  expect(readFolder(join(folder, 'dist'))).toEqual(files);
});

test('a picture beyond the limit is published as it is, with a hint', async () => {
  const huge = Buffer.concat([PNG, Buffer.alloc(210_000)]);
  for (const offset of [16, 20]) huge.writeUInt32BE(30_000, offset);
  const { html, hints } = await renderPage('![](p.png)', { 'p.png': huge });
  expect([html.includes('srcset'), hints]).toEqual([
    false,
    [expect.stringContaining('docs/p.png: this image has over 500 million pixels')],
  ]);
});

test('without sharp a site builds with its originals, and one hint', () => {
  const site = siteWithGen(
    {
      ...BARE_THEME,
      'a.md': page('cover: p.jpg', '![](p.jpg)'),
      'p.jpg': PHOTO,
      '/theme/templates/layouts/file.hbs': '{{picture cover}}{{html}}',
    },
    { without: ['sharp'] },
  );
  const { status, stderr } = genIn(site, ['build']);
  expect([status, stderr.match(/npm install sharp/g).length]).toEqual([0, 1]);
  expect(readFolder(join(site, 'dist'))['a/index.html'].match(/src\w*="[^"]*/g)).toEqual([
    'src="/p.jpg',
    'src="/p.jpg',
  ]);
});

onPosix('serve makes a size when it is asked for, even before its page, and host lets browsers keep it', async () => {
  const { folder, files } = await publish({ 'a.md': '![](p.jpg)', 'p.jpg': PHOTO }, { cache: false });
  const [path] = resizedIn(files);
  const bytes = readFileSync(join(folder, 'dist', path));
  const preview = await start(folder, ['serve']);
  expect((await preview.get(`/${path}`)).bytes).toEqual(bytes);
  expect(readdirSync(join(folder, '.gen')).filter((name) => name.endsWith('.webp'))).toHaveLength(1);
  const host = await startHost(folder);
  host.child.kill('SIGHUP');
  await expect.poll(async () => (await host.health()).loads).toBe(2);
  expect(await host.get(`/${path}`)).toMatchObject({
    bytes,
    headers: { 'cache-control': expect.stringContaining('immutable') },
  });
});
