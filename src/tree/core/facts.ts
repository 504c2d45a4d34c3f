import type { Problem } from '../../base/problems.ts';
import type { Data } from '../../source/fields.ts';
import type { ExclusionReason } from '../../source/files/left-out.ts';
import type { PageDate } from '../../source/page-date.ts';
import type { FolderScope } from './folder-scope.ts';

/** The keys that apply to an entry. */
export interface EntryData {
  readonly scope: FolderScope | null;
  /** Front matter over all that is inherited. */
  readonly values: Data;
  /** Front matter, and a directory's own `_data.yaml`: where the values come from that no page inherits. */
  readonly ownValues: Data;
}

/** Why a page is a draft. */
export interface DraftStatus extends ExclusionReason {
  /** Whether the pages below it are drafts for the same reason. */
  readonly takesSection: boolean;
  /** Where gen could not read what decides, and so took the safe side. */
  readonly warning?: Problem;
}

/** What an entry's keys, first lines and path say about it. */
export interface Facts {
  readonly name: string;
  readonly slug: string;
  readonly title: string;
  readonly shortTitle: string | null;
  /** Whether its leading heading says something other than the title, and so stays in the text. */
  readonly showsHeading: boolean;
  /** What still shows of its leading heading, date line and tags line. */
  readonly leadHtml: string;
  /** The key that gives its URL, if one does. */
  readonly urlKey: string | null;
  readonly date: PageDate | null;
  readonly updated: PageDate | null;
  readonly author: string | null;
  readonly order: number | null;
  readonly isPost: boolean;
  readonly draft: DraftStatus | null;
  /** When it comes out, if that is still to come. */
  readonly dueAt: number | null;
  readonly expiresAt: number | null;
  readonly isDraft: boolean;
  readonly isFuture: boolean;
  readonly tagNames: readonly string[];
  readonly aliases: readonly string[];
}

/** A path that redirects to an entry, with the key and the text that gave it. */
export interface OldPath {
  readonly path: string;
  /** Null where the page lay there in an earlier release. */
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

/** Each part before its stage has run. */
export const NO_DATA: EntryData = { scope: null, values: Object.freeze({}), ownValues: Object.freeze({}) };
export const NO_ADDRESS: Address = { path: '', url: '', oldPaths: [] };
export const NO_FACTS: Facts = {
  name: '',
  slug: '',
  title: '',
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
  tagNames: [],
  aliases: Object.freeze([]),
};
