import { commaListOf, type Data, flagOf, inherit, isData, textOf, textsOf } from '../source/fields.ts';
import { fileNameOf, folderOf } from '../source/locations.ts';
import { fold, nameAtEndOf, slugify, titleFromName } from '../source/names.ts';
import { startOf } from '../source/page-date.ts';
import type { FolderScope } from './data.ts';
import { readDates } from './dating.ts';
import { type Entry, NONE } from './entry.ts';

const DRAFT_FOLDER = /(?:^|\/)(?:draft|drafts|_drafts)\//i;
const TAG_KEYS = ['tags', 'keywords', 'categories', 'category'];

/** Whether a path lies below `draft/`, `drafts/` or `_drafts/`. */
export function isInDraftFolder(path: string): boolean {
  return DRAFT_FOLDER.test(path);
}

/** A key that is on or off. Any other value is a warning, and counts as `unclear`. */
export function flagAt(entry: Entry, key: string, unclear: boolean | null = null): boolean | null {
  const value = entry.values[key];
  if (value === undefined || value === null || value === '') return null;
  const flag = flagOf(value);
  if (flag !== null) return flag;
  const outcome = unclear === null ? 'is not used' : `counts as ${unclear}`;
  entry.tree.problems.warn(
    entry.placeOfKey(key),
    `"${key}" is neither true nor false, and ${outcome}. Write one of the two.`,
  );
  return unclear;
}

/** A key that holds one text. A list or a map there is a warning. */
export function textAt(entry: Entry, values: Data, key: string): string | null {
  const value = values[key];
  if (typeof value === 'object' && value !== null) {
    entry.tree.problems.warn(
      entry.placeOfKey(key),
      `"${key}" must be one text, and is not used. Put its value in quotes.`,
    );
  }
  return textOf(value);
}

function isEmpty(data: Data): boolean {
  for (const _key in data) return false;
  return true;
}

function readValues(entry: Entry, scope: FolderScope): void {
  const written = entry.page?.data ?? entry.values;
  entry.scope = scope;
  entry.values = isEmpty(scope.values) ? written : inherit(scope.values, written);
  entry.ownValues = entry.hasFolder && scope.settings ? inherit(scope.settings.data, written) : written;
}

function readNames(entry: Entry): void {
  const { ownValues, document, parent, tree } = entry;
  const { name, isOnlyDate } = nameAtEndOf(entry.stem ?? '');
  const tomlName = entry.page?.isToml ? textOf(ownValues.name) : null;
  const { heading } = document.lead;
  entry.name = name;
  entry.slug = parent
    ? (textAt(entry, ownValues, 'slug')?.normalize('NFC') ?? (slugify(tomlName ?? name) || 'page'))
    : '';
  entry.title =
    textAt(entry, ownValues, 'title') ??
    tomlName ??
    heading?.text ??
    (parent ? (isOnlyDate ? name : titleFromName(name)) : (textOf(tree.config.meta.title) ?? 'Home'));
  entry.showsHeading =
    heading !== null && heading.text !== entry.title && comparable(heading.text) !== comparable(entry.title);
}

/** A title in front matter may hold the backticks and stars that a heading turns into markup. */
function comparable(title: string): string {
  return fold(title).replace(/[`*_\s]/g, '');
}

function urlKeyOf({ ownValues }: Entry): string | null {
  if (textOf(ownValues.permalink) !== null) return 'permalink';
  if (textOf(ownValues.path) !== null) return 'path';
  return textOf(ownValues.url)?.startsWith('/') ? 'url' : null;
}

function writtenTags({ values }: Entry): string[] {
  const names: string[] = [];
  for (const key of TAG_KEYS) {
    if (values[key] !== undefined) for (const name of commaListOf(values[key])) names.push(name);
  }
  return isData(values.taxonomies) ? names.concat(commaListOf(values.taxonomies.tags)) : names;
}

/** The nearest folder whose name is more than a part of a date. */
function folderTagOf({ parent }: Entry): string | null {
  let folder = parent;
  while (folder?.parent && (/^\d+$/.test(folder.name) || nameAtEndOf(`${folder.stem}-1`).isOnlyDate))
    folder = folder.parent;
  return folder?.parent ? fileNameOf(folder.stem ?? '') : null;
}

function readTagsAndLead(entry: Entry, isDateLineUsed: boolean): void {
  const { heading, date, tags } = entry.document.lead;
  const written = writtenTags(entry);
  const inLine = tags?.names ?? NONE;
  const repeatsWritten = (): boolean => inLine.every((name) => written.some((other) => fold(other) === fold(name)));
  const isTagsLineUsed = written.length === 0 || repeatsWritten();
  const names = written.length > 0 ? written : inLine;
  const folderTag = entry.isPost && entry.tree.config.folderTags ? folderTagOf(entry) : null;
  entry.tagNames = folderTag === null ? names : [folderTag, ...names];
  entry.leadHtml =
    (heading && entry.showsHeading ? heading.html : '') +
    (date && !isDateLineUsed ? date.html : '') +
    (tags && !isTagsLineUsed ? tags.html : '');
}

function readOrder(entry: Entry): number | null {
  const key = (entry.values.order ?? null) === null ? 'weight' : 'order';
  const text = textOf(entry.values[key]);
  if (text === null) return null;
  if (Number.isFinite(Number(text))) return Number(text);
  entry.tree.problems.warn(entry.placeOfKey(key), `"${key}" is not a number, and is not used. Write one, such as 10.`);
  return null;
}

/** An `_index.md` that is a draft takes its section along. A directory that only inherits `draft` does not. */
function isDraftSection({ isDraft, parent, page }: Entry): boolean {
  if (!isDraft || !parent) return false;
  const { draft, published } = page && /(?:^|\/)_index\.\w+$/i.test(page.path) ? page.data : ({} as Data);
  return ((draft ?? null) !== null && flagOf(draft) !== false) || flagOf(published) === false || isDraftSection(parent);
}

function readStatus(entry: Entry): void {
  const { config } = entry.tree;
  const { date, parent } = entry;
  entry.isPost = entry.type === 'file' && date !== null && flagAt(entry, 'page') !== true;
  entry.isFuture = entry.isPost && date !== null && startOf(date, config.timezone) > config.now;
  if (entry.type === 'dir' && entry.page && date && !config.future && startOf(date, config.timezone) > config.now) {
    entry.tree.problems.warn(
      entry.placeOfKey('date'),
      'this page is dated in the future, but is published: only posts wait, not directories. Make it a draft to hold it back.',
    );
  }
  // Some sites put a date in `published`, which says nothing against publishing.
  const saysDraft = flagAt(entry, 'draft', true) === true || flagOf(entry.values.published) === false;
  const isInDrafts = isInDraftFolder(`${entry.stem}${entry.hasFolder ? '/' : ''}`);
  entry.isDraft = saysDraft || isInDrafts || (parent !== null && isDraftSection(parent));
}

/** Reads what an entry's front matter, first lines and path say about it. Its parent must have been read. */
export function readFacts(entry: Entry, scopeOf: (folder: string) => FolderScope): void {
  const stem = entry.stem ?? '';
  readValues(entry, scopeOf(entry.hasFolder ? stem : folderOf(stem)));
  const { ownValues, page, parent, tree } = entry;
  if (page) for (const note of page.notes) tree.problems.add({ ...note, ...page.placeOfLine(note.line) });
  readNames(entry);
  entry.urlKey = parent ? urlKeyOf(entry) : null;
  const isDateLineUsed = readDates(entry);
  readStatus(entry);
  readTagsAndLead(entry, isDateLineUsed);
  entry.order = readOrder(entry);
  const authors = ownValues.author ?? ownValues.authors;
  entry.author =
    (authors !== undefined && textsOf(authors).join(', ')) || (parent ? parent.author : tree.config.author);
  if (ownValues.alias || ownValues.aliases) {
    entry.aliases = Object.freeze(textsOf([ownValues.alias, ownValues.aliases]));
  }
}
