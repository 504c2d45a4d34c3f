import type { Note, Place } from '../../base/problems.ts';
import type { Document } from '../../markdown/document.ts';
import type { SettingsFile } from '../../source/data-file.ts';
import type { Data } from '../../source/fields.ts';
import type { SourceFile } from '../../source/files.ts';
import type { ImageSize } from '../../source/image-size.ts';

/** A page as it was read from a file, or made by a script. */
export interface PageRecord {
  /** Its path in the content folder. */
  readonly path: string;
  readonly isToml: boolean;
  /** Whether it only holds what a script set on a folder that has no page of its own. */
  readonly isStandIn: boolean;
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
  bytes: Buffer;
}

/** A file that a script adds to the site. */
export interface AddedFile {
  path: string;
  content: string | Buffer;
  place: Place;
}

/** All that was read of a site. A tree is made from this alone. */
export interface Records {
  pages: readonly PageRecord[];
  attachments: readonly SourceFile[];
  dataFiles: readonly DataRecord[];
  /** Each `_data.yaml`, by its folder. */
  folderData: ReadonlyMap<string, SettingsFile>;
  /** The files of `static/` and the assets, by the path that they are published at. */
  publicFiles: ReadonlyMap<string, SourceFile>;
  addedFiles: readonly AddedFile[];
  /** Folders that are nodes even without a page, because a script in them is about to run. */
  scriptFolders: readonly string[];
  imageSize(file: SourceFile): ImageSize | null;
  /** Turns DOT into SVG. Null unless the site publishes its graph. */
  drawSvg: ((dot: string) => string) | null;
}
