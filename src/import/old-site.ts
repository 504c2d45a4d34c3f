import type { Data } from '../source/fields.ts';
import type { PageDate } from '../source/page-date.ts';
import type { Project } from './project.ts';

// What an importer tells of a site. Paths start at the folder of the old settings, and URLs have no base path.

/** A source file of the old site. */
export interface OldPage {
  path: string;
  /** Its own front matter. */
  data: Data;
  title: string;
  date: PageDate | null;
}

/** A term such as a tag, or with no name the page above the terms. */
export interface OldTerm {
  taxonomy: string;
  name: string | null;
  /** A page that has it. */
  page: OldPage | null;
  /** The code of its language, unless that is the first. */
  language: string | null;
}

/** An entry of a menu. Its target is a source path or a URL. */
export interface Link {
  title: string | undefined;
  target: string | undefined;
}

/** The keys at the top of `meta.yaml`. */
export interface OldMeta {
  title?: string;
  description?: string;
  url?: string;
  author?: string;
  language?: string;
  logo?: string;
  editUrl?: string;
}

/** A language, with what it replaces. */
export interface OldLanguage extends Pick<OldMeta, 'title' | 'description'> {
  menu?: Link[];
  taxonomies?: string[];
}

/** In each list of URLs the first is where the page lay. The others led there, or were its feeds. */
export interface OldSite {
  meta: OldMeta;
  /** The folders that hold pages. */
  content: string[];
  /** Where the old generator writes. */
  output?: string;
  /** The URL path of each folder that is copied, or false for one that is not gen's to publish. */
  static?: Record<string, string | false>;
  /** Globs of what is left out. */
  ignore?: string[];
  newPosts?: string;
  languages?: Record<string, OldLanguage>;
  taxonomies?: string[];
  /** Options that carry over as they are. */
  options?: Data;
  /** Null for a page that was not published. */
  urlsOf(page: OldPage): string[] | null;
  /** What became of a file that gen would copy: a page, nothing, nothing unless a page shows it, or a copy at some URL. */
  fileOf?(file: OldPage): 'page' | 'hidden' | 'unlinked' | { url: string } | undefined;
  /** The URLs of a folder that has no page of its own. */
  folderUrlsOf?(path: string, language: string | null): string[];
  /** The URLs of a home page, feeds included, that are not its own. */
  homeUrlsOf?(language: string | null): string[];
  termUrlsOf?(term: OldTerm): string[];
  /** The URL of the archive, and of a year in it. */
  archiveUrlOf?(year: string | null): string | undefined;
  /** Old URLs, each with a source path or a URL that it leads to. */
  redirects?(pages: readonly OldPage[]): [old: string, target: string][];
  /** Source paths or URLs, in reading order. */
  order?(pages: readonly OldPage[]): string[];
  menu?(pages: readonly OldPage[]): Link[];
  /** The files and folders of the old theme. Those that do not exist are passed over. */
  templates?: string[];
  plugins?: string[];
  /** What else needs a hand, in sentences. */
  notes?(pages: readonly OldPage[]): (string | false)[];
}

/** Knows one other generator. */
export interface Importer {
  name: string;
  /** The file or folder that shows that a folder is a site of this generator. */
  signIn(project: Project): string | undefined;
  read(project: Project, sign: string): OldSite;
}
