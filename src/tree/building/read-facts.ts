import { fileNameOf } from '../../base/locations.ts';
import { commaListOf, type Data, flagOf, isData, textOf, textsOf } from '../../source/fields.ts';
import { fold, nameAtEndOf, slugify, titleFromName } from '../../source/names.ts';
import { type PageDate, startOf } from '../../source/page-date.ts';
import { type Entry, FROZEN_NONE, NONE } from '../core/entry.ts';
import type { Facts } from '../core/facts.ts';
import { readDates } from './dating.ts';
import { flagAt, textAt } from './keys.ts';

const DRAFT_FOLDER = /(?:^|\/)(?:draft|drafts|_drafts)\//i;
const TAG_KEYS = ['tags', 'keywords', 'categories', 'category'];

/** Whether a path lies below `draft/`, `drafts/` or `_drafts/`. */
export function isInDraftFolder(path: string): boolean {
  return DRAFT_FOLDER.test(path);
}

function readNames(entry: Entry): Pick<Facts, 'name' | 'slug' | 'title' | 'showsHeading'> {
  const { document, parent, tree } = entry;
  const { ownValues } = entry.data;
  const { name, isOnlyDate } = nameAtEndOf(entry.stem ?? '');
  const tomlName = entry.page?.isToml ? textOf(ownValues.name) : null;
  const { heading } = document.lead;
  const slug = parent
    ? (textAt(entry, ownValues, 'slug')?.normalize('NFC') ?? (slugify(tomlName ?? name) || 'page'))
    : '';
  const title =
    textAt(entry, ownValues, 'title') ??
    tomlName ??
    heading?.text ??
    (parent ? (isOnlyDate ? name : titleFromName(name)) : (textOf(tree.config.meta.title) ?? 'Home'));
  const showsHeading = heading !== null && heading.text !== title && comparable(heading.text) !== comparable(title);
  return { name, slug, title, showsHeading };
}

/** A title in front matter may hold the backticks and stars that a heading turns into markup. */
function comparable(title: string): string {
  return fold(title).replace(/[`*_\s]/g, '');
}

function urlKeyOf(ownValues: Data): string | null {
  if (textOf(ownValues.permalink) !== null) return 'permalink';
  if (textOf(ownValues.path) !== null) return 'path';
  return textOf(ownValues.url)?.startsWith('/') ? 'url' : null;
}

function writtenTags(values: Data): string[] {
  const names: string[] = [];
  for (const key of TAG_KEYS) {
    if (values[key] !== undefined) for (const name of commaListOf(values[key])) names.push(name);
  }
  return isData(values.taxonomies) ? names.concat(commaListOf(values.taxonomies.tags)) : names;
}

/** The nearest folder whose name is more than a part of a date. */
function folderTagOf({ parent }: Entry): string | null {
  let folder = parent;
  while (folder?.parent && (/^\d+$/.test(folder.facts.name) || nameAtEndOf(`${folder.stem}-1`).isOnlyDate))
    folder = folder.parent;
  return folder?.parent ? fileNameOf(folder.stem ?? '') : null;
}

/** A page's tags, and whether its tags line gave or repeats them. */
function readTags(entry: Entry, isPost: boolean): { tagNames: readonly string[]; isTagsLineUsed: boolean } {
  const written = writtenTags(entry.data.values);
  const inLine = entry.document.lead.tags?.names ?? NONE;
  const repeatsWritten = (): boolean => inLine.every((name) => written.some((other) => fold(other) === fold(name)));
  const names = written.length > 0 ? written : inLine;
  const folderTag = isPost && entry.tree.config.folderTags ? folderTagOf(entry) : null;
  return {
    tagNames: folderTag === null ? names : [folderTag, ...names],
    isTagsLineUsed: written.length === 0 || repeatsWritten(),
  };
}

function readOrder(entry: Entry): number | null {
  const key = (entry.data.values.order ?? null) === null ? 'weight' : 'order';
  const text = textOf(entry.data.values[key]);
  if (text === null) return null;
  if (Number.isFinite(Number(text))) return Number(text);
  entry.tree.problems.warn(entry.placeOfKey(key), `"${key}" is not a number, and is not used. Write one, such as 10.`);
  return null;
}

/** An `_index.md` that is a draft takes its section along. A directory that only inherits `draft` does not. */
function isDraftSection({ facts, parent, page }: Entry): boolean {
  if (!facts.isDraft || !parent) return false;
  const { draft, published } = page && /(?:^|\/)_index\.\w+$/i.test(page.path) ? page.data : ({} as Data);
  return ((draft ?? null) !== null && flagOf(draft) !== false) || flagOf(published) === false || isDraftSection(parent);
}

function readStatus(entry: Entry, date: PageDate | null): Pick<Facts, 'isPost' | 'isFuture' | 'isDraft'> {
  const { config } = entry.tree;
  const { parent } = entry;
  const isPost = entry.type === 'file' && date !== null && flagAt(entry, 'page') !== true;
  const isFuture = isPost && date !== null && startOf(date, config.timezone) > config.now;
  if (entry.type === 'dir' && entry.page && date && !config.future && startOf(date, config.timezone) > config.now) {
    entry.tree.problems.warn(
      entry.placeOfKey('date'),
      'this page is dated in the future, but is published: only posts wait, not directories. Make it a draft to hold it back.',
    );
  }
  // Some sites put a date in `published`, which says nothing against publishing.
  const saysDraft = flagAt(entry, 'draft', true) === true || flagOf(entry.data.values.published) === false;
  const isInDrafts = isInDraftFolder(`${entry.stem}${entry.hasFolder ? '/' : ''}`);
  return { isPost, isFuture, isDraft: saysDraft || isInDrafts || (parent !== null && isDraftSection(parent)) };
}

/** Reads what an entry's keys, first lines and path say about it. Its parent must have been read. */
export function readFacts(entry: Entry): Facts {
  const { page, parent, tree } = entry;
  const { ownValues } = entry.data;
  const { lead } = entry.document;
  if (page) for (const note of page.notes) tree.problems.add({ ...note, ...page.placeOfLine(note.line) });
  const { name, slug, title, showsHeading } = readNames(entry);
  const urlKey = parent ? urlKeyOf(ownValues) : null;
  const { date, updated, isDateLineUsed } = readDates(entry, urlKey);
  const { isPost, isDraft, isFuture } = readStatus(entry, date);
  const { tagNames, isTagsLineUsed } = readTags(entry, isPost);
  const authors = ownValues.author ?? ownValues.authors;
  const hasAliases = ownValues.alias || ownValues.aliases;
  return {
    name,
    slug,
    title,
    showsHeading,
    leadHtml:
      (lead.heading && showsHeading ? lead.heading.html : '') +
      (lead.date && !isDateLineUsed ? lead.date.html : '') +
      (lead.tags && !isTagsLineUsed ? lead.tags.html : ''),
    urlKey,
    date,
    updated,
    author:
      (authors !== undefined && textsOf(authors).join(', ')) || (parent ? parent.facts.author : tree.config.author),
    order: readOrder(entry),
    isPost,
    isDraft,
    isFuture,
    tagNames,
    aliases: hasAliases ? Object.freeze(textsOf([ownValues.alias, ownValues.aliases])) : FROZEN_NONE,
  };
}
