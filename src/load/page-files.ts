import { at, type Note, type Place, type Problems } from '../base/problems.ts';
import { ParseCache } from '../markdown/batch/cache.ts';
import { type Progress, parseAll } from '../markdown/batch/parse-all.ts';
import type { MarkdownOptions } from '../markdown/construct.ts';
import type { Document } from '../markdown/document.ts';
import { without } from '../markdown/hidden-text.ts';
import { type PageBytes, type ParsedPage, parsePage } from '../markdown/page.ts';
import type { Data } from '../source/fields.ts';
import { decodeText } from '../source/files/decode.ts';
import type { Disk } from '../source/files/disk.ts';
import type { SourceFile } from '../source/files/read.ts';
import { FileHashCache } from '../source/files/stamps.ts';
import { lineOfKey } from '../source/key-lines.ts';
import type { Config } from '../source/options/config.ts';
import type { DataRecord, PageRecord } from '../tree/core/records.ts';
import { PageSource } from './page-source.ts';

/** A page that has a source file. Its text is decoded again on demand, and is not kept. */
class FilePage implements PageRecord {
  readonly path: string;
  readonly isToml: boolean;
  readonly isStub = false;
  readonly isScripted = false;
  readonly isUnreadable: boolean;
  readonly wasText: boolean;
  readonly data: Data;
  readonly document: Document;
  readonly notes: readonly Note[];
  readonly #label: string;
  readonly #source: PageBytes;
  readonly #bodyStart: number;

  constructor(file: SourceFile, source: PageBytes, parse: ParsedPage) {
    this.path = file.path;
    this.isToml = source.format === 'toml';
    this.isUnreadable = parse.isUnreadable;
    this.wasText = parse.wasText;
    this.data = parse.data;
    this.document = parse.document;
    this.notes = parse.notes;
    this.#label = file.label;
    this.#source = source;
    this.#bodyStart = parse.bodyStart;
  }

  markdown(): string {
    return without(decodeText(this.#source.bytes).slice(this.#bodyStart), this.document.cuts);
  }

  parseWithLines(options: MarkdownOptions): Document | null {
    return parsePage(this.#source, options, true)?.document ?? null;
  }

  placeOfLine(line: number | null): Place {
    return at(this.#label, line);
  }

  placeOfKey(key: string, value?: string): Place {
    return at(this.#label, lineOfKey(decodeText(this.#source.bytes).slice(0, this.#bodyStart), key, value));
  }
}

async function parseSources(
  sources: readonly PageSource[],
  options: MarkdownOptions,
  cache: ParseCache | null,
  progress?: Progress,
): Promise<void> {
  const unparsed: { source: PageSource; key: string }[] = [];
  for (const source of sources) {
    const key = cache ? source.hash + (source.format === 'markdown' ? '' : source.format) : '';
    const cached = cache?.get(key);
    if (cached === undefined) unparsed.push({ source, key });
    else source.parse = cached;
  }
  const pages = unparsed.map(({ source }) => source);
  const parses = await parseAll(pages, options, progress);
  for (const [index, { source, key }] of unparsed.entries()) {
    source.parse = parses[index] ?? null;
    if (!source.parse?.document.hasTimedOut) cache?.set(key, source.parse);
  }
  cache?.save();
}

/** Reads and parses possible pages, except those that `disk` has cached. A TOML file may turn out to be data. */
export async function readPageFiles(
  files: readonly SourceFile[],
  config: Config,
  options: MarkdownOptions,
  disk: Disk,
  problems: Problems,
  progress?: Progress,
): Promise<{ pages: PageRecord[]; dataFiles: DataRecord[] }> {
  const known = disk.readings<PageSource>(`pages ${JSON.stringify(options)}`);
  const cache = config.cache && known.size === 0 ? new ParseCache(config.site, options) : null;
  const hashes = cache && config.isOneOff ? new FileHashCache(config.site) : null;
  const fresh = new Map<string, PageSource>();
  const sources = files.map((file) => {
    try {
      const cached = known.get(file.location) ?? fresh.get(file.location);
      if (cached) return cached;
      const source = new PageSource(file, hashes);
      fresh.set(file.location, source);
      return source;
    } catch (thrown) {
      return problems.absorb(thrown);
    }
  });
  await parseSources([...fresh.values()], options, cache, progress);
  hashes?.save();
  for (const [location, source] of fresh) known.set(location, source);

  const pages: PageRecord[] = [];
  const dataFiles: DataRecord[] = [];
  for (const [index, file] of files.entries()) {
    const source = sources[index];
    if (source?.parse) pages.push(new FilePage(file, source, source.parse));
    else if (source) dataFiles.push({ file, bytes: source.bytes });
  }
  return { pages, dataFiles };
}
