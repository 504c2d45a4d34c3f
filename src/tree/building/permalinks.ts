import { fileNameOf, folderOf } from '../../base/locations.ts';
import { folderPathOf, pagePath } from '../../base/url-paths.ts';
import { tagListOf } from '../../source/fields.ts';
import { slugify } from '../../source/names.ts';
import { DEFAULT_PERMALINKS, PERMALINK_TOKEN } from '../../source/options/options.ts';
import { MONTH_NAMES, type PageDate, pad } from '../../source/page-date.ts';
import type { Entry } from '../core/entry.ts';

/** The values for the tokens of a permalink pattern. */
export interface PathParts {
  /** The path of its parent. */
  above: string;
  slug: string;
  title: string;
  date: PageDate | null;
  entry: Entry;
}

const DATE_TOKEN = /:(?:year|month|mon|day)\b(?:-|\.(?!html?$))?/g;

/** The name of a page's file or folder, or the title of a term, without slugifying it. */
function writtenNameOf({ stem, facts }: Entry): string {
  return stem === null ? facts.title.replace(/[\s/\\]+/g, '-').replace(/^\.+/, '') || facts.slug : fileNameOf(stem);
}

/** The value of a token such as `slug`. */
export function tokenValue(token: string, { above, slug, title, date, entry }: PathParts): string {
  if (token === 'dir') return folderPathOf(above);
  if (token === 'slug') return slug;
  if (token === 'title') return slugify(title) || slug;
  if (token === 'name') return writtenNameOf(entry);
  if (token === 'dashed') return writtenNameOf(entry).replace(/\s/g, '-');
  if (token === 'categories') {
    const { categories, category } = entry.data.values;
    const names =
      typeof categories === 'string' && !categories.includes(',') ? categories.split(' ') : (categories ?? category);
    return [...new Set(tagListOf(names).map(slugify))].join('/');
  }
  if (!date) return '';
  if (token === 'mon') return (MONTH_NAMES[date.month - 1] as string).slice(0, 3).toLowerCase();
  return pad(date[token as 'year' | 'month' | 'day']);
}

/** Expands a permalink pattern. For a page without a date, the date tokens are dropped. */
export function pathFrom(pattern: string, parts: PathParts): string {
  if (pattern === DEFAULT_PERMALINKS) {
    const path = `${folderPathOf(parts.above)}${parts.slug}/`;
    return path.includes('//') ? path.replace(/\/{2,}/g, '/') : path;
  }
  const applicable = parts.date ? pattern : pattern.replace(DATE_TOKEN, '');
  return pagePath(applicable.replace(PERMALINK_TOKEN, (_, token: string) => tokenValue(token, parts)));
}

/** Expands a per-folder pattern. A directory stays below its parent, and only uses the pattern's `:name` or `:dashed`. */
export function pathBy(pattern: string, parts: PathParts, isDirectory: boolean): string {
  if (!isDirectory) return pathFrom(pattern, parts);
  const token = parts.entry.data.ownValues.slug === undefined ? /:(name|dashed)/.exec(pattern)?.[1] : undefined;
  return pathFrom(DEFAULT_PERMALINKS, token ? { ...parts, slug: tokenValue(token, parts) } : parts);
}

/** The pattern of the nearest folder above a page that has one. */
export function patternFor(patterns: Readonly<Record<string, string>>, stem: string): string {
  for (let folder = folderOf(stem); ; folder = folderOf(folder)) {
    if (Object.hasOwn(patterns, folder)) return patterns[folder] as string;
    if (folder === '') return DEFAULT_PERMALINKS;
  }
}
