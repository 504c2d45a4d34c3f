import { posix } from 'node:path';
import type { ImageStore } from '../assets/image-store.ts';
import type { Chunks } from '../base/chunks.ts';
import { getOrInsert } from '../base/collections.ts';
import { extensionOf, fileNameOf } from '../base/locations.ts';
import { decodePath } from '../base/url-paths.ts';
import type { Format } from '../theme/formats.ts';
import type { Entry } from '../tree/core/entry.ts';
import type { Tree } from '../tree/core/tree.ts';
import { stringsIn } from '../tree/links/page-references.ts';
import type { UsedFiles } from './effects.ts';

/** The slash may be encoded, in a URL that is a parameter of another, or escaped, in JSON. */
const RESIZED_NAME = /resized(?:\/|%2F|\\\/)([\da-f]{16}-\d+\.[a-z]+)/g;
const URL_CHARACTER = /[\w%~./:-]/;
const LONGEST_URL = 2000;

/** Finds the URLs of data files and resized images in output. Such a file is published because its URL was printed. */
export class PrintedUrls {
  readonly #tree: Tree;
  readonly #images: ImageStore;
  /** By path. */
  readonly #dataFiles: ReadonlyMap<string, Entry>;
  /** Matches the end of the URL of any data file. */
  readonly #ending: RegExp;
  readonly #isMentioned = new Map<Entry, boolean>();

  constructor(tree: Tree, images: ImageStore) {
    this.#tree = tree;
    this.#images = images;
    const entries = tree.trees.flatMap(({ files }) => files.filter(({ dataFile }) => dataFile));
    this.#dataFiles = new Map(entries.map((entry) => [entry.address.path, entry]));
    const endings = new Set(entries.map(({ address: { url } }) => extensionOf(url) || `/${fileNameOf(url)}`));
    this.#ending = new RegExp(`(?:${[...endings].join('|').replaceAll('.', '\\.')})(?![\\w%~/-]|\\.\\w)`, 'gi');
  }

  isDataFile(path: string): boolean {
    return this.#dataFiles.has(path);
  }

  addResizedImages(output: () => Chunks, files: UsedFiles): void {
    if (this.#images.resized.size === 0) return;
    for (const chunk of output()) {
      if (!chunk.includes('resized')) continue;
      for (const [, name = ''] of chunk.toString('latin1').matchAll(RESIZED_NAME))
        if (this.#images.resized.has(name)) files.resizedImages.add(name);
    }
  }

  /** Whether the content contains a data file's path, as a page that says "edit /config.yaml" does. */
  #contentMentions(entry: Entry): boolean {
    const texts = [entry.address.path, entry.address.url.slice(this.#tree.config.basePath.length - 1)];
    const isIn = (text: string | Buffer): boolean => texts.some((each) => text !== each && text.includes(each));
    return this.#tree.trees.some(
      ({ config, records: { dataFiles, includes }, allPages }) =>
        [...dataFiles, ...includes.values()].some((record) => 'bytes' in record && isIn(record.bytes)) ||
        stringsIn(config.meta).some(isIn) ||
        allPages.some(({ document, facts, data }) =>
          [document.html, facts.title, ...stringsIn(data.values)].some(isIn),
        ),
    );
  }

  #dataFileAt(printed: string, pageUrl: string): Entry | undefined {
    const { origin, basePath } = this.#tree.config;
    const typed = printed.includes('/') ? printed : decodePath(printed);
    const local = origin !== null && typed.startsWith(`${origin}/`) ? typed.slice(origin.length) : typed;
    const url = /^\.\.?\//.test(local) ? posix.join(pageUrl.replace(/[^/]*$/, ''), local) : local;
    const withoutBase = url.startsWith(basePath) ? url.slice(basePath.length - 1) : url;
    return this.#dataFiles.get(decodePath(withoutBase)) ?? this.#dataFiles.get(decodePath(url));
  }

  /** Checks one value that a template prints. Whatever is printed next to it, it counts if it is a whole URL. */
  addIfDataFile(value: unknown, files: UsedFiles): void {
    if (this.#dataFiles.size === 0 || typeof value !== 'string' || value.length > LONGEST_URL) return;
    const entry = value[0] === '/' || value.startsWith('http') ? this.#dataFileAt(value, '') : undefined;
    if (entry?.file) files.linkedFiles.set(entry.address.path, entry.file);
  }

  /**
   * `output` is what a template or a script wrote. It may quote the content, as a description does, so a URL that the
   * content mentions only counts between quotes, where HTML, XML and JSON would have escaped any that prose had.
   */
  addDataFiles(output: string, format: Format, pageUrl: string, files: UsedFiles): void {
    if (this.#dataFiles.size === 0) return;
    for (const { 0: ending, index } of output.matchAll(this.#ending)) {
      let start = index;
      while (start > index - LONGEST_URL && URL_CHARACTER.test(output[start - 1] ?? '')) start--;
      const entry = this.#dataFileAt(output.slice(start, index + ending.length), pageUrl);
      if (!entry?.file) continue;
      const before = output.slice(Math.max(0, start - 2), start);
      const isQuoted = format !== 'text' && (format === 'html' ? /(?<!\\)["']$/ : /(?<!\\)"$/).test(before);
      if (isQuoted || !getOrInsert(this.#isMentioned, entry, () => this.#contentMentions(entry)))
        files.linkedFiles.set(entry.address.path, entry.file);
    }
  }
}
