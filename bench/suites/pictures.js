// Photos of 12 megapixels at three widths in WebP beside Hugo, and the memory that 1,000 of them take.
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { createRandom, generatePages } from '../corpus.js';
import { inTurn, ratio, startTable, timeAndMemory, timeProcess } from '../measure.js';
import { buildCold, TOOLS, writeSite } from '../tools.js';

const [WIDTH, HEIGHT] = [4000, 3000];

/** Quality 80 is gen's default. */
const HUGO_HOOK = `{{ $photo := .Page.Resources.Get .Destination }}<img src="{{ $photo.RelPermalink }}" srcset="
{{- range slice 480 960 1600 }}{{ ($photo.Resize (printf "%dx webp q80" .)).RelPermalink }} {{ . }}w, {{ end }}">`;

/** Noise at several scales, which a JPEG holds in about as many bytes as a photo. */
async function makePhoto(seed) {
  const random = createRandom(seed);
  const layerOf = (width) => {
    const raw = { width, height: (width * HEIGHT) / WIDTH, channels: 3 };
    const bytes = Buffer.alloc(raw.width * raw.height * 3).map(() => random(256));
    return sharp(bytes, { raw }).resize(WIDTH, HEIGHT).raw().toBuffer();
  };
  const [shapes, things, detail, grain] = await Promise.all([8, 64, 500, 2000].map(layerOf));
  const pixels = shapes.map(
    (value, index) => 0.5 * value + 0.3 * things[index] + 0.13 * detail[index] + 0.07 * grain[index],
  );
  return sharp(pixels, { raw: { width: WIDTH, height: HEIGHT, channels: 3 } })
    .jpeg({ quality: 92 })
    .toBuffer();
}

/** A page in a folder for each photo. Bytes after its end make each photo another file. */
function writeAlbum(tool, photos, count) {
  const pages = generatePages('note', count).map((page) => ({
    ...page,
    body: `![A photo](photo.jpg)\n\n${page.body}`,
  }));
  const ofPages = pages.map(({ folder, name }, index) => [
    `content/${folder}/${name}/photo.jpg`,
    [photos[index % photos.length], Buffer.from(`${index}`)],
  ]);
  const hook = tool === 'hugo' ? [['layouts/_default/_markup/render-image.html', HUGO_HOOK]] : [];
  const site = writeSite(
    tool,
    pages.map((page) => ({ ...page, name: `${page.name}/index` })),
    { files: [...hook, ...ofPages] },
  );
  return { site, build: () => buildCold(tool, site, pages) };
}

function kilobytesOf(folder, count) {
  const files = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith('.webp'));
  if (files.length !== 3 * count) throw new Error(`${folder} holds ${files.length} pictures.`);
  return `${Math.round(files.reduce((sum, path) => sum + statSync(join(folder, path)).size, 0) / count / 1000)} kB`;
}

export default async function ({ runs, peers, only }) {
  const photos = [];
  for (let seed = 1; seed <= 4; seed++) photos.push(await makePhoto(seed));
  const printRow = startTable(`Photos of ${(photos[0].length / 1e6).toFixed(1)} MB`, [
    'Photos',
    'gen',
    'hugo',
    'Ratio',
    'gen, with the cache',
    'WebP of each: gen',
    'hugo',
  ]);
  const rows = [
    [24, runs, peers.includes('hugo')],
    [1000, 1, false],
  ];
  for (const [count, times, hasHugo] of rows.filter((_, index) => only?.includes(index + 1) ?? true)) {
    const [own, other] = [writeAlbum('gen', photos, count), hasHugo && writeAlbum('hugo', photos, count)];
    const { gen, hugo, cached } = inTurn(times, {
      gen: own.build,
      ...(other && { hugo: other.build }),
      cached: () => timeProcess(TOOLS.gen.command, own.site),
    });
    const sizes = [
      kilobytesOf(join(own.site, 'dist'), count),
      other ? kilobytesOf(join(other.site, 'public'), count) : '',
    ];
    printRow(count, timeAndMemory(gen), timeAndMemory(hugo), ratio(gen, hugo), timeAndMemory(cached), ...sizes);
  }
}
