import { withoutExtension } from '../../base/locations.ts';
import type { Problem } from '../../base/problems.ts';
import type { Data } from '../../source/fields.ts';
import type { ExclusionReason } from '../../source/files/left-out.ts';
import { slugify } from '../../source/names.ts';
import type { PageDate } from '../../source/page-date.ts';
import type { FolderScope } from './folder-scope.ts';

/** An entry's front matter and inherited data. */
export interface EntryData {
  readonly scope: FolderScope | null;
  /** Front matter merged over inherited values. */
  readonly values: Data;
  /** Front matter and a directory's own `_data.yaml`. Keys that are never inherited, like `title`, are read here. */
  readonly ownValues: Data;
}

/** Why a page is a draft. */
export interface DraftStatus extends ExclusionReason {
  /** Whether the pages below it are drafts for the same reason. */
  readonly takesSection: boolean;
  /** Set if the deciding value is unreadable, so that the page is a draft only as a precaution. */
  readonly warning?: Problem;
}

/** Where a published page is not shown. */
export interface Visibility {
  /** In no list. It implies all the others. */
  readonly isUnlisted: boolean;
  readonly isOutOfNav: boolean;
  readonly isOutOfSitemap: boolean;
  readonly isOutOfSearch: boolean;
  readonly isNoindex: boolean;
}

export const VISIBLE: Visibility = Object.freeze({
  isUnlisted: false,
  isOutOfNav: false,
  isOutOfSitemap: false,
  isOutOfSearch: false,
  isNoindex: false,
});

/** The metadata read from an entry's front matter, first lines and path. */
export interface Facts {
  readonly name: string;
  readonly slug: string;
  readonly title: string;
  /** False if the title is only made from its name. */
  readonly hasOwnTitle: boolean;
  readonly shortTitle: string | null;
  /** Whether its leading heading differs from the title, and so stays in the body. */
  readonly showsHeading: boolean;
  /** Its leading heading, date line and tags line, where they were not used as metadata. */
  readonly leadHtml: string;
  /** The front matter key that sets its URL, if any. */
  readonly urlKey: string | null;
  readonly date: PageDate | null;
  readonly updated: PageDate | null;
  readonly author: string | null;
  readonly order: number | null;
  readonly isPost: boolean;
  readonly draft: DraftStatus | null;
  /** When it will be published, if that is in the future. */
  readonly dueAt: number | null;
  readonly expiresAt: number | null;
  readonly isDraft: boolean;
  readonly isFuture: boolean;
  readonly visibility: Visibility;
  /** What its `layout` makes it: `archive`, `search`, or the list of a taxonomy's terms, by that name. */
  readonly role: string | null;
  readonly tagNames: readonly string[];
  readonly aliases: readonly string[];
}

/** A path that redirects to an entry, with the front matter key and value that it came from. */
export interface OldPath {
  readonly path: string;
  /** Null for a URL that an earlier release gave the page. */
  readonly key: string | null;
  readonly typed: string;
}

/** Where an entry is published. */
export interface Address {
  /** Its URL without the base path, and not encoded. */
  readonly path: string;
  readonly url: string;
  readonly oldPaths: readonly OldPath[];
}

/** The defaults of an entry, until the stage that sets each part has run. */
export const NO_DATA: EntryData = { scope: null, values: Object.freeze({}), ownValues: Object.freeze({}) };
export const NO_ADDRESS: Address = { path: '', url: '', oldPaths: [] };
export const NO_FACTS: Facts = {
  name: '',
  slug: '',
  title: '',
  hasOwnTitle: false,
  shortTitle: null,
  showsHeading: false,
  leadHtml: '',
  urlKey: null,
  date: null,
  updated: null,
  author: null,
  order: null,
  isPost: false,
  draft: null,
  dueAt: null,
  expiresAt: null,
  isDraft: false,
  isFuture: false,
  visibility: VISIBLE,
  role: null,
  tagNames: [],
  aliases: Object.freeze([]),
};

/** The facts of an asset or a data file. */
export function factsOfFile(fileName: string, isDraft = false, isFuture = false): Facts {
  const name = withoutExtension(fileName);
  return { ...NO_FACTS, name, slug: slugify(name), title: fileName, isDraft, isFuture };
}
