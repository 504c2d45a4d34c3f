import { posix } from 'node:path';
import type { ImageStore } from '../assets/image-store.ts';
import { type Chunks, textOfChunks } from '../base/chunks.ts';
import { getOrInsert, lazy } from '../base/collections.ts';
import { extensionOf, fileNameOf } from '../base/locations.ts';
import { decodePath } from '../base/url-paths.ts';
import { opensUrlAttribute } from '../markdown/html/html-urls.ts';
import type { Format } from '../theme/formats.ts';
import type { Entry } from '../tree/core/entry.ts';
import type { Tree } from '../tree/core/tree.ts';
import type { UsedFiles } from './effects.ts';
import { contentMentions, shortTextsOf } from './mentions.ts';
import { Escaped, Html } from './values.ts';

/** The slash may be encoded, in a URL that is a parameter of another, or escaped, in JSON. */
const RESIZED_NAME = /resized(?:\/|%(?:25)*2F|\\\/)([\da-f]{16}-\d+\.[a-z]+)/g;
const URL_CHARACTER = /[\w%~./:\\-]/;
const LONGEST_URL = 2000;
/** The rest of a quoted URL, after its path. */
const QUOTED_END = /(?:[?#][^\s"]*)?"/y;

/** Removes JSON's escapes from a URL, and whatever is before an escaped newline or tab. */
function withoutEscapes(printed: string): string {
  return printed.replace(/\\(?:\/|u002f)/gi, '/').replace(/^.*\\[nrt]?/, '');
}

/** The URL that ends at an offset of a text. */
function urlUpTo(text: string, end: number): string {
  let start = end;
  while (start > end - LONGEST_URL && URL_CHARACTER.test(text[start - 1] ?? '')) start--;
  return text.slice(start, end);
}

/** The strings that helpers have made from the URLs of data files, during one rendering. */
export type RewrittenUrls = Map<unknown, Entry>;

/** The text of a string, or of a helper's HTML. */
function printedText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (value instanceof Escaped) return value.text;
  const safe = value as { toHTML?: () => unknown } | null | undefined;
  return !(value instanceof Html) && typeof safe?.toHTML === 'function' ? String(safe.toHTML()) : '';
}

/** Finds the URLs of data files, resized images and page outputs. Such a file is published because its URL was printed. */
export class PrintedUrls {
  readonly #tree: Tree;
  readonly #images: ImageStore;
  /** By path. */
  readonly #dataFiles: ReadonlyMap<string, Entry>;
  /** Matches the end of the URL of any data file. */
  readonly #ending: RegExp;
  readonly #isMentioned = new Map<Entry, boolean>();
  /** The data files whose URL is also a whole title or description, which a template may print as one value. */
  readonly #ambiguous = lazy(() => new Set(shortTextsOf(this.#tree).map((text) => this.#dataFileWithUrl(text))));

  constructor(tree: Tree, images: ImageStore) {
    this.#tree = tree;
    this.#images = images;
    const entries = tree.trees.flatMap(({ files }) => files.filter(({ trackedFile }) => trackedFile));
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

  /** Marks the requested page outputs whose URL is in the output, also with a host before it, or encoded. */
  addPageOutputs(output: () => Chunks, { requestedOutputs, linkedOutputs }: UsedFiles): void {
    if (requestedOutputs.size === 0) return;
    const base = decodePath(this.#tree.config.basePath);
    for (const name of new Set([...requestedOutputs.values()].map(({ address }) => fileNameOf(address.url)))) {
      const text = textOfChunks(output().flatMap((chunk) => (chunk.includes(name) ? [chunk, ' '] : [])));
      for (let index = text.indexOf(name); index >= 0; index = text.indexOf(name, index + 1)) {
        const printed = withoutEscapes(urlUpTo(text, index + name.length));
        const url = decodePath(printed.includes('/') ? printed : decodePath(printed)).replace(
          /^[^/]*(?:\/\/[^/]*)?/,
          '',
        );
        const entry =
          (url.startsWith(base) && requestedOutputs.get(url.slice(base.length - 1))) || requestedOutputs.get(url);
        if (entry) linkedOutputs.add(entry);
      }
    }
  }

  #dataFileAt(printed: string, pageUrl: string): Entry | undefined {
    const { origin, basePath } = this.#tree.config;
    const typed = printed.includes('/') ? printed : decodePath(printed);
    const local = origin !== null && typed.startsWith(`${origin}/`) ? typed.slice(origin.length) : typed;
    const url = /^\.\.?\//.test(local) ? posix.join(pageUrl.replace(/[^/]*$/, ''), local) : local;
    const withoutBase = url.startsWith(basePath) ? url.slice(basePath.length - 1) : url;
    return this.#dataFiles.get(decodePath(withoutBase)) ?? this.#dataFiles.get(decodePath(url));
  }

  #dataFileWithUrl(value: unknown): Entry | undefined {
    if (typeof value !== 'string' || value.length > LONGEST_URL) return undefined;
    return value[0] === '/' || value.startsWith('http') ? this.#dataFileAt(value, '') : undefined;
  }

  /** Remembers a helper's result if it is a data file's URL in another form, such as on another host. */
  trackRewrite(values: readonly unknown[], result: unknown, rewritten: RewrittenUrls): void {
    if (this.#dataFiles.size === 0) return;
    for (const value of values) {
      const entry = rewritten.get(value) ?? this.#dataFileWithUrl(value);
      if (!entry) continue;
      const text = printedText(result);
      if (text.includes(`/${fileNameOf(entry.address.url)}`)) rewritten.set(text, entry);
    }
  }

  /** Checks one value that a template prints. Whatever is printed next to it, it counts if it is a whole URL. */
  addIfDataFile(value: unknown, rewritten: RewrittenUrls, files: UsedFiles): void {
    if (this.#dataFiles.size === 0) return;
    const text = printedText(value);
    const entry = rewritten.get(text) ?? this.#dataFileWithUrl(text);
    if (entry?.file && !this.#ambiguous().has(entry)) files.linkedFiles.set(entry.address.path, entry.file);
  }

  /**
   * `output` is what a template or a script wrote. It may quote the content, as a description does. So a URL that the
   * content mentions only counts in a link, or as a whole quoted value: HTML, XML and JSON escape the quotes of prose.
   */
  addDataFiles(output: string, format: Format, pageUrl: string, files: UsedFiles): void {
    if (this.#dataFiles.size === 0) return;
    for (const { 0: ending, index } of output.matchAll(this.#ending)) {
      const [start, end] = [index - urlUpTo(output, index).length, index + ending.length];
      const entry = this.#dataFileAt(withoutEscapes(output.slice(start, end)), pageUrl);
      if (!entry?.file) continue;
      const before = output.slice(Math.max(0, start - 16), start);
      QUOTED_END.lastIndex = end;
      const isQuoted = format !== 'text' && /(?<!\\)"$/.test(before) && QUOTED_END.test(output);
      const isMentioned = (): boolean =>
        this.#ambiguous().has(entry) ||
        (!isQuoted && getOrInsert(this.#isMentioned, entry, () => contentMentions(this.#tree, entry)));
      if ((format === 'html' && opensUrlAttribute(before)) || !isMentioned())
        files.linkedFiles.set(entry.address.path, entry.file);
    }
  }
}
