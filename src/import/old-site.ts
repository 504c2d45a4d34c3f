import type { Data } from '../source/fields.ts';
import type { PageDate } from '../source/page-date.ts';
import type { Project } from './project.ts';

// An importer's description of a site. Paths are relative to the old config's folder. URLs have no base path.

/** A source file of the old site. */
export interface OldPage {
  path: string;
  /** Its own front matter. */
  data: Data;
  title: string;
  date: PageDate | null;
}

/** A taxonomy term such as a tag. A null `name` means the page that lists the terms. */
export interface OldTerm {
  taxonomy: string;
  name: string | null;
  /** A page that has this term. */
  page: OldPage | null;
  /** Its language code, or null for the default language. */
  language: string | null;
}

/** An entry of a menu or a sidebar. Its target is a source path or a URL. A sidebar may also have `folder/*`. */
export interface MenuLink {
  title?: string;
  target?: string;
  /** Whether it refers to a page that has its place elsewhere in the sidebar. */
  isLink?: boolean;
  /** Its position among the entries that pages add to the menu. */
  weight?: number;
  children?: MenuLink[];
}

/** The top-level keys of `meta.yaml`. */
export interface OldMeta {
  title?: string;
  description?: string;
  url?: string;
  author?: string;
  language?: string;
  logo?: string;
  editUrl?: string;
}

/** The settings that one language overrides. */
export interface OldLanguage extends Pick<OldMeta, 'title' | 'description'> {
  menu?: MenuLink[];
  taxonomies?: string[];
}

/** What the old generator did with a file: rendered it, excluded it, copied it only if linked, or moved it. */
export type FileRole = 'page' | 'hidden' | 'unlinked' | { url: string } | undefined;

/** In each list of URLs, the first is the page's own. The others are its aliases and feeds. */
export interface OldSite {
  meta: OldMeta;
  /** The folders that hold pages. */
  content: string[];
  /** The old generator's output folder. */
  output?: string;
  /** The URL path of each static folder, or false for a folder that gen must not publish. */
  static?: Record<string, string | false>;
  /** Globs of the excluded files. */
  ignore?: string[];
  newPosts?: string;
  languages?: Record<string, OldLanguage>;
  taxonomies?: string[];
  /** Options for gen that need no conversion. */
  options?: Data;
  /** Null for a page that was not published, and empty for one whose URL is not known. */
  urlsOf(page: OldPage): string[] | null;
  /** The role of a file in the content that is no page for gen. */
  fileOf?(file: OldPage): FileRole;
  /** The role of a file in a static folder, unless it was copied. */
  staticFileOf?(path: string, url: string): 'hidden' | 'unlinked' | undefined;
  /** The pages that are code and are outside the content, each with its URL. */
  codePages?: [path: string, url: string][];
  /** What a published page was kept out of: all lists, or only the sidebar. */
  hiddenFrom?(page: OldPage): 'lists' | 'nav' | undefined;
  /** The URL that a later page of a list had, if that was not `page/2/`. */
  pagedUrlOf?(list: string, number: number): string | undefined;
  /** The URLs of a folder that has no index page. */
  folderUrlsOf?(path: string, language: string | null): string[];
  /** The extra URLs of a home page, such as its feeds. */
  homeUrlsOf?(language: string | null): string[];
  termUrlsOf?(term: OldTerm): string[];
  /** The URL of one year's archive, or of the whole archive for null. */
  archiveUrlOf?(year: string | null): string | undefined;
  /** Old URLs, each with the source path or URL that it redirects to. */
  redirects?(pages: readonly OldPage[]): [old: string, target: string][];
  /** Source paths or URLs, in reading order. */
  order?(pages: readonly OldPage[]): string[];
  /** The sidebar, or the path of a Markdown file that lists it. */
  nav?(pages: readonly OldPage[], language: string | null): MenuLink[] | string;
  /** Whether its menus ignored folders, some of which may then only be storage. */
  hasStorageFolders?: boolean;
  /** Whether a dated page was a post. If this is not set, all were. */
  isPost?(page: OldPage): boolean;
  menu?(pages: readonly OldPage[]): MenuLink[];
  /** The files and folders of the old theme. Those that do not exist are skipped. */
  templates?: string[];
  plugins?: string[];
  /** Other manual steps, as sentences for the user. */
  notes?(pages: readonly OldPage[]): (string | false)[];
}

/** Reads the sites of one other generator. */
export interface Importer {
  name: string;
  /** Whether it is also used to write the sites of other generators, which then come first. */
  isEditor?: boolean;
  /** The config file, or another marker, that identifies a site of this generator. */
  detect(project: Project): string | undefined;
  read(project: Project, configFile: string): OldSite;
}
