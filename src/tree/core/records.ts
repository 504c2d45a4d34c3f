import { folderOf, withoutExtension } from '../../base/locations.ts';
import type { Note, Place } from '../../base/problems.ts';
import { DEFAULT_MARKDOWN, type MarkdownOptions } from '../../markdown/construct.ts';
import type { Document, Slot } from '../../markdown/document.ts';
import type { Data } from '../../source/fields.ts';
import type { LeftOut } from '../../source/files/left-out.ts';
import type { SourceFile } from '../../source/files/read.ts';
import type { SettingsFile } from '../../source/formats/data-file.ts';
import type { FrontMatter } from '../../source/front-matter/front-matter.ts';

/** A page as it was read from a file, or made by a script. */
export interface PageRecord {
  /** Its path in the content folder, without its language. */
  readonly path: string;
  /** Its path on disk, if that includes a language code. */
  readonly sourcePath?: string;
  readonly isToml: boolean;
  /** Whether it only holds what a script set on a folder that has no page of its own. */
  readonly isStub: boolean;
  /** Whether a script added it, and so chose its name. */
  readonly isScripted: boolean;
  /** The `path` of the page whose `pagesFrom` made it. */
  readonly madeBy?: string;
  /** Whether it cannot be parsed. Its first note with a `leftOutReason` explains why. */
  readonly isUnreadable: boolean;
  /** Whether the first release treated its front matter as body text, and so may have given it another URL. */
  readonly wasText: boolean;
  readonly data: Data;
  readonly document: Document;
  readonly notes: readonly Note[];
  markdown(): string;
  /** Parses it again with the line of each element, for a trace. Null if it has no file. */
  parseWithLines(options: MarkdownOptions): Document | null;
  /** The place to report for a line, or with null for the whole page. */
  placeOfLine(line: number | null): Place;
  /** The place to report for a front matter key, or for one of its values. */
  placeOfKey(key: string, value?: string): Place;
}

/** A copy of a page with some fields replaced. Spreading would lose the methods of a class. */
export function copyOfPage(page: PageRecord, changes: Partial<PageRecord>): PageRecord {
  return {
    ...page,
    markdown: () => page.markdown(),
    parseWithLines: (options) => page.parseWithLines(options),
    placeOfLine: (line) => page.placeOfLine(line),
    placeOfKey: (key, value) => page.placeOfKey(key, value),
    ...changes,
  };
}

/** A file that templates can read as `data.<name>`. */
export interface DataSource {
  file: SourceFile;
  /** Its path without its language, where that differs. */
  plainPath?: string;
  /** Undefined for a CSV file that is an attachment. That may be huge, and is only read on first use. */
  bytes?: Buffer;
}

/** A data file, read but not parsed. */
export interface DataRecord extends DataSource {
  bytes: Buffer;
}

/** A file that a script adds to the site. */
export interface AddedFile {
  path: string;
  content: string | Buffer;
  place: Place;
}

/** A file that is not on disk, and so has no `location`. */
export function fileInMemory(path: string, bytes: Buffer): SourceFile {
  return { path, label: `/${path}`, location: '', bytes };
}

/** Whether a file is in the site's own `assets/`, and not in a theme's. */
export function isSiteAsset({ label }: SourceFile): boolean {
  return label.startsWith('assets/');
}

/** What the analysis of a component's template found. */
export interface ComponentInfo {
  /** Whether it may print the body of a call. */
  usesBody: boolean;
  /** Whether it prints the body without first testing for one. */
  needsBody: boolean;
  /** The names that it reads from `@slots`. `any` if it uses `@slots` as a whole. */
  slots: readonly string[] | 'any';
  isBuiltIn: boolean;
}

/** A file that an include refers to, with the label of its real location, or the reason why it may not be read. */
export type IncludeRecord = { label: string; text: string; notes: readonly Note[] } | { refusal: string };

/** A page that is in no tree, such as one that `ignore` or git leaves out. Only its references to files count. */
export interface IgnoredPage {
  /** Its path in the content folder, and from the site folder. */
  path: string;
  label: string;
  data: Data;
  slots: readonly Slot[];
}

/** Published text that is not a page, and may name files: `meta.yaml`, a theme's code, a stylesheet or a data file. */
export interface NamingText {
  /** The path that it is published at, or `/` if its relative paths start nowhere in particular. */
  path: string;
  /** Bytes are only decoded if some file may be withheld. */
  content: string | Buffer;
  /** Its file, unless it is a part of a theme. That file may be left out itself. */
  file?: SourceFile;
}

/** An entry of `nav`, as it was written. */
export interface NavItem {
  label: string | null;
  /** A path, `folder/*`, `...` or a URL. Null for a group. */
  target: string | null;
  /** Whether it only links to its target, which keeps its own place. */
  isLink?: boolean;
  children: readonly NavItem[];
  place: Place;
}

/** Everything that was read from a site, as plain data. A tree is built from this alone. */
export interface Records {
  pages: readonly PageRecord[];
  attachments: readonly SourceFile[];
  dataFiles: readonly DataRecord[];
  /** The data files that `pagesFrom` has made pages from. Their drafts are as private as any other. */
  pageSources: ReadonlySet<SourceFile>;
  /** With the option `gitDates`: the time of each page's last commit, by its path on disk in the content folder. */
  commitDates: ReadonlyMap<string, string>;
  /** Each `_data.yaml`, by its folder. */
  folderData: ReadonlyMap<string, SettingsFile>;
  /** Each language-specific one, such as `_data.de.yaml`, by its path. */
  languageData: ReadonlyMap<string, SettingsFile>;
  /** The static files, the assets and the files that scripts added, by published path in NFC. */
  publicFiles: ReadonlyMap<string, SourceFile>;
  /** The front matter of attachments that are source files of other tools, such as `.Rmd`. */
  attachmentHeads: ReadonlyMap<SourceFile, FrontMatter>;
  /** The attachments that hold a private key, whatever their name. */
  privateKeys: ReadonlySet<SourceFile>;
  /** The files that were never read, because an option or their name excludes them. */
  skipped: readonly LeftOut[];
  /** The labels of the content files that were read although git ignores them. */
  gitIgnored: ReadonlySet<string>;
  ignoredPages: readonly IgnoredPage[];
  /** Empty if the site has no file that could be withheld. */
  namingTexts: readonly NamingText[];
  addedFiles: readonly AddedFile[];
  /** Folders that are nodes even without a page, because a script in them is about to run. */
  scriptFolders: readonly string[];
  /** The themes' UI strings, by language. */
  uiStrings: ReadonlyMap<string, Data>;
  markdown: MarkdownOptions;
  /** The components and render hooks, by name. */
  components: ReadonlyMap<string, ComponentInfo>;
  /** The names of the layouts that are not built in. */
  ownLayouts: ReadonlySet<string>;
  /** The names of the theme's page outputs, such as `card.png`. */
  pageOutputs: readonly string[];
  /** Whether the theme prints `titleHtml`, and so shows the components in a title. */
  showsTitleHtml: boolean;
  /** The entries of `nav`, by each language that has its own. */
  navs: ReadonlyMap<string, readonly NavItem[]>;
  /** The files that the pages include, by their path from the site folder. */
  includes: ReadonlyMap<string, IncludeRecord>;
}

/** Matches the path of a folder's index page. */
export const OWN_PAGE = /(?:^|\/)(index|_index|readme)\.[a-z]+$/i;

/** `index`, `_index` or `readme` if a page has the name of a folder's index page. */
export function ownPageKind(page: PageRecord): string | undefined {
  return OWN_PAGE.exec(page.path)?.[1]?.toLowerCase();
}

/** The folder that a page could be the index page of: `a` for both `a/index.md` and `a.md`. */
export function folderOfOwnPage(page: PageRecord): string {
  return ownPageKind(page) === undefined ? withoutExtension(page.path) : folderOf(page.path);
}

/** The records of a site with no files. */
export const NO_RECORDS: Records = {
  pages: [],
  attachments: [],
  dataFiles: [],
  pageSources: new Set(),
  commitDates: new Map(),
  folderData: new Map(),
  languageData: new Map(),
  publicFiles: new Map(),
  attachmentHeads: new Map(),
  privateKeys: new Set(),
  skipped: [],
  gitIgnored: new Set(),
  ignoredPages: [],
  namingTexts: [],
  addedFiles: [],
  scriptFolders: [],
  uiStrings: new Map(),
  markdown: DEFAULT_MARKDOWN,
  components: new Map(),
  ownLayouts: new Set(),
  pageOutputs: [],
  showsTitleHtml: false,
  navs: new Map(),
  includes: new Map(),
};
