import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from './sites.js';

/** A file of the project, such as a page of the manual. */
export const read = (path) => readFileSync(join(PROJECT, path), 'utf8');

/** The code blocks of a page. `path` is a block's title. */
export const fences = (text) =>
  [...text.matchAll(/^(`{3,})(\w+)(?: title="(.*)")?.*\n([\s\S]*?)^\1$/gm)].map(([, , language, path, code]) => ({
    language,
    path,
    code,
  }));

/** HTML without the whitespace that minifying may change. */
export const squeeze = (html) =>
  html
    .replace(/\s+/g, ' ')
    .replace(/ ?(<[^>]+>) ?/g, '$1')
    .trim();

/** Matches the squeezed output that an example shows, in which `…` stands for any text. */
export function patternOf(shown) {
  const parts = squeeze(shown).split(/ ?… ?/);
  return new RegExp(parts.map((part) => part.replace(/[^\w\s]/g, '\\$&')).join('.*'));
}
