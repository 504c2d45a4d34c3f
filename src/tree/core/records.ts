import { folderOf, withoutExtension } from '../../base/locations.ts';
import type { Note, Place } from '../../base/problems.ts';
import { DEFAULT_MARKDOWN, type MarkdownOptions } from '../../markdown/construct.ts';
import type { Document } from '../../markdown/document.ts';
import type { Data } from '../../source/fields.ts';
import type { LeftOut } from '../../source/files/left-out.ts';
import type { SourceFile } from '../../source/files/read.ts';
import type { SettingsFile } from '../../source/formats/data-file.ts';
import type { FrontMatter } from '../../source/front-matter/front-matter.ts';
import type { ImageSize } from '../../source/images/image-size.ts';
import type { Entry } from './entry.ts';
import type { Pictures } from './resized.ts';

/** A page as it was read from a file, or made by a script. */
export interface PageRecord {
  /** Its path in the content folder, without its language. */
  readonly path: string;
  /** Its path as it is on disk, where that names a language. */
  readonly sourcePath?: string;
  readonly isToml: boolean;
  /** Whether it only holds what a script set on a folder that has no page of its own. */
  readonly isStub: boolean;
  /** Whether a script added it, and so chose its name. */
  readonly isScripted: boolean;
  /** Whether gen cannot read it. Its first note about privacy says why. */
  readonly isUnreadable: boolean;
  /** Whether the first release took its front matter for text, and so may have given it another URL. */
  readonly wasText: boolean;
  readonly data: Data;
  readonly document: Document;
  readonly notes: readonly Note[];
  markdown(): string;
  /** Where a line of it, or the page as a whole, can be mended. */
  placeOfLine(line: number | null): Place;
  /** Where a key, or one of that key's values, can be mended. */
  placeOfKey(key: string, value?: string): Place;
}

/** A data file, read but not parsed. */
export interface DataRecord {
  file: SourceFile;
  /** Its path without its language, where that differs. */
  plainPath?: string;
  bytes: Buffer;
}

/** A file that a script adds to the site. */
export interface AddedFile {
  path: string;
  content: string | Buffer;
  place: Place;
}

/** What a component's template is given, each as `@name`. `body` and `title` are HTML. */
export interface CallValues {
  name: string;
  args: Data;
  body: string;
  title: string;
  source: string;
  group: string;
  index: number;
}

/** The theme's components, and its templates in `markdown/`. */
export interface Components {
  /** By name: whether each may print a call's body, and whether it always does. */
  kinds: ReadonlyMap<string, { usesBody: boolean; needsBody: boolean; isBuiltIn: boolean }>;
  /** Null if a built-in one cannot use its arguments. `warn` reports at the line of the call. */
  render(page: Entry, component: string, values: CallValues, warn: (message: string) => void): string | null;
}

/** All that was read of a site. A tree is made from this alone. */
export interface Records {
  pages: readonly PageRecord[];
  attachments: readonly SourceFile[];
  dataFiles: readonly DataRecord[];
  /** Each `_data.yaml`, by its folder. */
  folderData: ReadonlyMap<string, SettingsFile>;
  /** Those of one language, such as `_data.de.yaml`, by their path. */
  languageData: ReadonlyMap<string, SettingsFile>;
  /** The files of `static/` and the assets, by the path that they are published at, with composed accents. */
  publicFiles: ReadonlyMap<string, SourceFile>;
  /** The attachments that are sources of other tools, with what their front matter says. */
  attachmentHeads: ReadonlyMap<SourceFile, FrontMatter>;
  /** The attachments that hold a private key, whatever their name. */
  privateKeys: ReadonlySet<SourceFile>;
  /** What was never read, as an option or a rule of names leaves it out. */
  skipped: readonly LeftOut[];
  /** The labels of the content's files that git ignores, where they were read all the same. */
  gitIgnored: ReadonlySet<string>;
  /** Whether a template, a style sheet, a script of the theme or `meta.yaml` holds a file's name. */
  themeMentions(name: string): boolean;
  addedFiles: readonly AddedFile[];
  /** Folders that are nodes even without a page, because a script in them is about to run. */
  scriptFolders: readonly string[];
  imageSize(file: SourceFile): ImageSize | null;
  fileSize(file: SourceFile): number | null;
  pictures: Pictures;
  /** The words of the themes in a language. */
  wordsIn(language: string): Data;
  /** The paths of the files that the theme's `outputs/` give. */
  outputs: readonly string[];
  markdown: MarkdownOptions;
  components: Components;
  /** A file by its path from the site folder, with the label of where it really lies. A text says why it is refused. */
  readIncluded(label: string): { label: string; bytes: Buffer } | string | null;
  /** Turns DOT into SVG. Null unless the site publishes its graph. */
  drawSvg: ((dot: string) => string) | null;
}

const OWN_PAGE = /(?:^|\/)(index|_index|readme)\.[a-z]+$/i;

/** `index`, `_index` or `readme` for a page that is named as its folder's own. */
export function ownPageKind(page: PageRecord): string | undefined {
  return OWN_PAGE.exec(page.path)?.[1]?.toLowerCase();
}

/** The folder whose text a page is or would be: `a` for `a/index.md`, and for `a.md`. */
export function folderOfOwnPage(page: PageRecord): string {
  return ownPageKind(page) === undefined ? withoutExtension(page.path) : folderOf(page.path);
}

/** The records of a site with no files. */
export const NO_RECORDS: Records = {
  pages: [],
  attachments: [],
  dataFiles: [],
  folderData: new Map(),
  languageData: new Map(),
  publicFiles: new Map(),
  attachmentHeads: new Map(),
  privateKeys: new Set(),
  skipped: [],
  gitIgnored: new Set(),
  themeMentions: () => false,
  addedFiles: [],
  scriptFolders: [],
  imageSize: () => null,
  fileSize: () => null,
  pictures: { factsOf: () => null, make: () => Promise.reject(new Error('no picture was read')), finish: () => {} },
  wordsIn: () => ({}),
  outputs: [],
  markdown: DEFAULT_MARKDOWN,
  components: { kinds: new Map(), render: () => null },
  readIncluded: () => null,
  drawSvg: null,
};
