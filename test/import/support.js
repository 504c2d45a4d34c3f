import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { loadSite } from '../../lib/index.js';
import { gen, makeSite } from '../support/sites.js';

export const siteOf = (files) =>
  makeSite(Object.fromEntries(Object.entries(files).map(([path, text]) => [`/${path}`, text])));
export const metaOf = (site) => readFileSync(join(site, 'meta.yaml'), 'utf8');

/** Imports a site, and gives what the command printed with the settings that it wrote. */
export async function imported(files, args = []) {
  const site = siteOf(files);
  const result = await gen(site, ['import', ...args]);
  return { site, ...result, meta: existsSync(join(site, 'meta.yaml')) ? parse(metaOf(site)) : null };
}

/** The URL of each published page of a site, by its source path. */
export async function pathsOf(site) {
  const { languages } = await loadSite(site, { search: false });
  const pages = languages
    .flatMap((root) => [root, ...root.descendants])
    .filter(({ sourcePath }) => /\.mdx?$/.test(sourcePath));
  return Object.fromEntries(pages.map(({ sourcePath, url }) => [sourcePath, url]));
}
