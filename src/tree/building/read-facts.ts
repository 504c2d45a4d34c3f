import { fileNameOf } from '../../base/locations.ts';
import { type Data, isData, numberOf, tagListOf, textOf, textsOf } from '../../source/fields.ts';
import { isNoPermalink } from '../../source/front-matter/draft-keys.ts';
import { fold, nameAtEndOf, slugify, titleFromName } from '../../source/names.ts';
import { type Entry, FROZEN_NONE, NONE } from '../core/entry.ts';
import type { Facts } from '../core/facts.ts';
import { folderOfOwnPage } from '../core/records.ts';
import { readDates } from './dating.ts';
import { flagAt, textAt, warnInvalid } from './keys.ts';
import { readStatus } from './read-status.ts';
import { readRole } from './roles.ts';
import { keysOfTaxonomy } from './taxonomy.ts';
import { readVisibility } from './visibility.ts';

const TAG_KEYS = ['tags', 'keywords', 'categories', 'category'];
const HTML_ENTITY =
  /&(?:amp|quot|apos|nbsp|[lr][sd]quo|[nm]dash|hellip|#\d+|#x[\da-f]+|[lg]t|copy|\w(?:acute|grave|uml));/i;

/** For a directory whose index page comes from another folder, the stem of that page. */
function movedStemOf({ page, stem, parent, hasFolder }: Entry): string | null {
  if (!page || !parent || !hasFolder) return null;
  const own = folderOfOwnPage(page);
  return fold(own) === fold(stem ?? '') ? null : own;
}

function readNames(entry: Entry): Pick<Facts, 'name' | 'slug' | 'title' | 'hasOwnTitle' | 'showsHeading'> {
  const { document, parent, tree } = entry;
  const { ownValues } = entry.data;
  const language = textOf(tree.config.meta.language) && tree.config.language;
  const ofStem = nameAtEndOf(entry.stem ?? '', language);
  const ownStem = movedStemOf(entry);
  const { name, isOnlyDate } = ownStem === null ? ofStem : nameAtEndOf(ownStem, language);
  const tomlName = entry.page?.isToml ? textOf(ownValues.name) : null;
  const { heading } = document.lead;
  const slug = parent ? (textAt(entry, 'slug')?.normalize('NFC') ?? (slugify(tomlName ?? ofStem.name) || 'page')) : '';
  const ownTitle = textAt(entry, 'title') ?? tomlName ?? heading?.text;
  const title =
    ownTitle ?? (parent ? (isOnlyDate ? name : titleFromName(name)) : (textOf(tree.config.meta.title) ?? 'Home'));
  const isSameAsTitle = (text?: string): boolean =>
    text === title || (!!text && comparable(text) === comparable(title));
  const showsHeading = heading !== null && !isSameAsTitle(heading.text) && !isSameAsTitle(heading.texTitle);
  return { name, slug, title, hasOwnTitle: ownTitle !== undefined, showsHeading };
}

/** Ignores backticks, asterisks and dollar signs, which a front matter title keeps and a heading turns into markup. */
function comparable(title: string): string {
  return fold(title).replace(/[`*_$\s]/g, '');
}

function urlKeyOf(ownValues: Data): string | null {
  if (textOf(ownValues.permalink) !== null && !isNoPermalink(ownValues.permalink)) return 'permalink';
  if (textOf(ownValues.path) !== null) return 'path';
  return textOf(ownValues.url)?.startsWith('/') ? 'url' : null;
}

function writtenTags({ data: { values }, tree }: Entry): string[] {
  const names: string[] = [];
  for (const key of TAG_KEYS) {
    if (values[key] === undefined) continue;
    const isOtherTaxonomy = key !== 'tags' && tree.config.taxonomies.some((name) => keysOfTaxonomy(name).includes(key));
    if (!isOtherTaxonomy) for (const name of tagListOf(values[key])) names.push(name);
  }
  return isData(values.taxonomies) ? names.concat(tagListOf(values.taxonomies.tags)) : names;
}

/** The name of the nearest folder that is not just a part of a date, such as `2024` or `2024-03`. */
function folderTagOf({ parent }: Entry): string | null {
  let folder = parent;
  while (folder?.parent && (/^\d+$/.test(folder.facts.name) || nameAtEndOf(`${folder.stem}-1`).isOnlyDate))
    folder = folder.parent;
  return folder?.parent ? fileNameOf(folder.stem ?? '') : null;
}

/** A page's tags, and whether they include all those of the tags line at the top of its body. */
function readTags(entry: Entry, isPost: boolean): { tagNames: readonly string[]; isTagsLineUsed: boolean } {
  const written = writtenTags(entry);
  const inLine = entry.document.lead.tags?.names ?? NONE;
  const repeatsWritten = (): boolean => inLine.every((name) => written.some((other) => fold(other) === fold(name)));
  const [named, inText] = [written.length > 0 ? written : inLine, entry.document.tags];
  const names = inText.length > 0 ? [...named, ...inText] : named;
  const folderTag = isPost && entry.tree.config.folderTags ? folderTagOf(entry) : null;
  return {
    tagNames: folderTag === null ? names : [folderTag, ...names],
    isTagsLineUsed: written.length === 0 || repeatsWritten(),
  };
}

function readOrder(entry: Entry): number | null {
  const { values, ownValues } = entry.data;
  const key = (values.order ?? null) === null ? 'weight' : 'order';
  // Other generators also allow a string in these keys, so a value that is not a number is skipped silently.
  if (textOf(values[key]) === null) return numberOf(ownValues.nav_order ?? ownValues.sidebar_position);
  const order = numberOf(values[key]);
  if (order === null) warnInvalid(entry, key, 'is not a number, so it is ignored. Use a number such as 10.');
  return order;
}

/** Front matter is plain text, so `&amp;` in it is not decoded. */
function checkEntities(entry: Entry): void {
  for (const key of ['title', 'description']) {
    const value = entry.data.ownValues[key];
    const entity = typeof value === 'string' ? HTML_ENTITY.exec(value)?.[0] : undefined;
    if (entity === undefined) continue;
    const message = `the ${key} is plain text, not HTML, so "${entity}" is not decoded. Write the character itself.`;
    entry.tree.problems.hint('html-entity', entry.placeOfKey(key), message);
  }
}

/** Reads an entry's metadata from its front matter, first lines and path. Its parent must have been read. */
export function readFacts(entry: Entry): Facts {
  const { page, parent, tree } = entry;
  const { ownValues } = entry.data;
  const { lead } = entry.document;
  if (page && !page.isUnreadable)
    for (const note of page.notes) tree.problems.add({ ...note, ...page.placeOfLine(note.line) });
  const { name, slug, title, hasOwnTitle, showsHeading } = readNames(entry);
  const urlKey = parent ? urlKeyOf(ownValues) : null;
  const { date, updated, isDateLineUsed } = readDates(entry, urlKey);
  const isPost = entry.type === 'file' && date !== null && flagAt(entry, 'page') !== true;
  const { draft, dueAt, expiresAt } = readStatus(entry, date, isPost);
  checkEntities(entry);
  const { tagNames, isTagsLineUsed } = readTags(entry, isPost);
  const authors = ownValues.author ?? ownValues.authors;
  const hasAliases = ownValues.alias || ownValues.aliases;
  return {
    name,
    slug,
    title,
    hasOwnTitle,
    shortTitle: textOf(ownValues.linkTitle ?? ownValues.linktitle ?? ownValues.sidebar_label),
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
    draft,
    dueAt,
    expiresAt,
    isDraft: draft !== null,
    isFuture: dueAt !== null,
    visibility: readVisibility(entry),
    role: isPost ? null : readRole(entry),
    tagNames,
    aliases: hasAliases ? Object.freeze(textsOf([ownValues.alias, ownValues.aliases])) : FROZEN_NONE,
  };
}
