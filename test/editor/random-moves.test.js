// Moves random pages, folders and files of random sites. What is expected comes from builds before and after.
import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { loadSite } from '../../lib/index.js';
import {
  BARE_THEME,
  gen,
  makeSite,
  PNG,
  page,
  publish,
  readFolder,
  seededRandom,
  tempFolder,
} from '../support/sites.js';

const SEED = Number(process.env.GEN_SEED ?? 29);
const FOLDERS = ['', 'a/', 'a/b/', 'c/', 'Größe und mehr/'];
const NAMES = ['one', 'two', 'todo', 'a', 'my note', 'été', '2024-03-05-post', '2024-04-01-news', 'index'];

const stemOf = (path) => path.replace(/\.md$/, '');
const relative = (from, to) => posix.relative(posix.dirname(from), to);

const PAGE_STYLES = [
  (from, to) => `[x](<${relative(from, to)}>)`,
  (from, to) => `[x](${encodeURI(relative(from, to))}#part)`,
  (_, to) => `[x](</${to}>)`,
  (from, to, id) => `[x][r${id}]\n\n[r${id}]: <${relative(from, to)}>`,
  (from, to) => `<a href="${relative(from, to)}">x</a>`,
  (_, to) => `[[/${stemOf(to)}]]`,
  (_, to) => `[[${posix.basename(stemOf(to))}|x]]`,
  (_, to) => `[x]({{< ref "/${to}" >}})`,
  (_, to) => `![[/${to}#Part]]`,
  (_, to) => `{{< include "/${to}#part" >}}`,
];

/** Each page and image has an id that no move changes. */
function randomSite(random) {
  const pathOf = (names, extension) => random.pick(FOLDERS) + random.pick(names) + extension;
  const candidates = [...new Set(Array.from({ length: 14 }, () => pathOf(NAMES, '.md')))];
  const paths = candidates.filter((path) => !candidates.includes(path.replace(/\.md$/, '/index.md')));
  const images = [...new Set(Array.from({ length: 3 }, () => pathOf(['map', 'my photo'], '.png')))];
  const pages = paths.map((path, id) => {
    const other = () => random.pick(paths.filter((each) => each !== path));
    const keys = [`id: ${id}`, `parents: ["/${other()}"]`, `cover: ${relative(path, random.pick(images))}`];
    const links = [0, 1, 2].map((number) => random.pick(PAGE_STYLES)(path, other(), number));
    const body = [...links, `![x](<${relative(path, random.pick(images))}>)`, '## Part', `ID${id}.`].join('\n\n');
    const text = page(
      [...keys.filter((_, index) => index === 0 || random(2)), ...(random(8) ? [] : ['draft: true'])].join('\n'),
      body,
    );
    return [path, random(3) ? text : text.replaceAll('\n', '\r\n')];
  });
  return {
    ...BARE_THEME,
    ...Object.fromEntries([
      ...pages,
      ...images.map((path, id) => [path, Buffer.concat([PNG, Buffer.from(`ID${id}.`)])]),
    ]),
    '/theme/templates/layouts/base.hbs': '<title>{{#if (ne data.id null)}}page {{data.id}}{{/if}}</title>{{{body}}}',
    '/meta.yaml': `url: https://example.com${random.pick(['/', '/sub/'])}\ngen:\n  images: false\n${random.pick(['', '  permalinks: /:year/:slug/\n'])}`,
  };
}

/** The ids of the parents, link targets and images of each page, drafts too. */
async function edgesOf(site) {
  const { root } = await loadSite(site, { drafts: true, cache: false });
  const files = readFolder(join(site, 'docs'), 'latin1');
  const pages = [root, ...root.descendants];
  const images = pages.flatMap(({ attachments }) => attachments);
  const imageId = (image) => image && /ID\d+/.exec(files[image.sourcePath])[0];
  const edges = pages
    .filter(({ data }) => data.id !== undefined)
    .map(({ data, graph, links, cover, html }) => [
      data.id,
      {
        parents: graph.parents.map((each) => each.data.id),
        links: links.map((each) => each.data.id),
        cover: imageId(cover),
        images: [...html.matchAll(/<img src="([^"]*)"/g)].map(([, url]) =>
          imageId(images.find((image) => image.url === url)),
        ),
        embedded: html.match(/ID\d+/g),
      },
    ]);
  return Object.fromEntries(edges);
}

/** What each URL shows once its redirects are followed: the id of a page or an image, or true for anything else. */
async function urlsOf(site) {
  const { files } = await publish(site, { out: tempFolder(), cache: false });
  const shownAt = (file) => {
    const target = /url=([^"]*)/.exec(files[file])?.[1].replace(/^\/(?:sub\/)?/, '');
    if (target !== undefined) return shownAt(`${decodeURIComponent(target)}index.html`);
    return (file.endsWith('.png') ? /ID\d+/ : /(?<=<title>)page \d+/).exec(files[file])?.[0] ?? true;
  };
  return Object.fromEntries(Object.keys(files).map((file) => [file, shownAt(file)]));
}

function randomMove(site, random) {
  const file = random.pick(Object.keys(readFolder(join(site, 'docs'))));
  const isFolder = file.includes('/') && random(3) === 0;
  const from = isFolder ? posix.dirname(file) : file;
  const name = isFolder
    ? random.pick(['d', 'e f', 'b'])
    : random.pick([posix.basename(file), random.pick(NAMES) + posix.extname(file)]);
  const to = random.pick([...FOLDERS, 'new/']) + name;
  const isPossible = !existsSync(join(site, 'docs', to)) && !`${to}/`.startsWith(`${from}/`);
  return isPossible ? [`docs/${from}`, `docs/${to}`] : randomMove(site, random);
}

test.each([0, 1, 2, 3, 4, 5, 6, 7])('random moves keep every edge and every old URL, in site %i', async (number) => {
  const random = seededRandom(SEED * 1000 + number * 7919);
  let site;
  // Some random sites have two pages at one URL.
  do site = makeSite(randomSite(random));
  while (!(await publish(site, { out: tempFolder(), cache: false, drafts: true }).catch(() => null)));
  let moved = 0;
  for (let step = 0; step < 6; step++) {
    const [files, edges, urls, move] = [
      readFolder(site, 'hex'),
      await edgesOf(site),
      await urlsOf(site),
      randomMove(site, random),
    ];
    const { code, stderr } = await gen(site, ['mv', ...move]);
    const context = `gen mv ${move.join(' ')}\n${stderr}`;
    if (code !== 0) {
      expect(stderr, context).toMatch(
        /after this move|would have no pages|would be left out|would publish|when drafts are included/,
      );
      expect(readFolder(site, 'hex'), context).toEqual(files);
      continue;
    }
    moved++;
    // A link that was broken may have found a page.
    const [edgesAfter, shown] = [await edgesOf(site), await urlsOf(site)];
    for (const [id, { links, ...others }] of Object.entries(edges))
      expect(edgesAfter[id], `page ${id} after ${context}`).toEqual({
        ...others,
        links: expect.arrayContaining(links),
      });
    // gen says so if a page takes the URL of another, or is no longer published.
    const isExcused = (file) =>
      stderr.includes(`/${file.replace(/index\.html$/, '')} cannot redirect`) || stderr.includes('no longer published');
    const lost = Object.entries(urls).filter(
      ([file, id]) => !(id === true ? file in shown : shown[file] === id) && !isExcused(file),
    );
    expect(lost, context).toEqual([]);
  }
  expect(moved).toBeGreaterThan(1);
});
