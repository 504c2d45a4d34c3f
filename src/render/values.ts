import { type Chunks, textOfChunks } from '../base/chunks.ts';
import { lazy } from '../base/collections.ts';
import { escapeXml } from '../markdown/html/xml.ts';
import { type Data, isData } from '../source/fields.ts';
import { PageDate } from '../source/page-date.ts';
import type { Format } from '../theme/formats.ts';
import { Node } from '../tree/node.ts';

// No author can guess this, and it never reaches a helper or the output. A fixed length keeps minifying repeatable.
const MARKER = `gen${Math.random().toString(36).slice(2, 13).padEnd(11, '0')}html`;

/** Whether a string contains the marker of some rendered Markdown. */
export function containsMarker(text: string): boolean {
  return text.includes(MARKER);
}

/** Replaces each marker with the rendered Markdown that it stands for. */
export function expandMarkers(source: string | Buffer, pieces: readonly Chunks[]): Chunks {
  const chunks: (string | Buffer)[] = [];
  const layout = typeof source === 'string' ? source : source.toString('latin1');
  const partOf = (start: number, end?: number): string | Buffer =>
    typeof source === 'string' ? source.slice(start, end) : source.subarray(start, end);
  let position = 0;
  for (let start = layout.indexOf(MARKER); start >= 0; start = layout.indexOf(MARKER, position)) {
    const end = layout.indexOf('x', start + MARKER.length);
    if (end < 0) break;
    chunks.push(partOf(position, start));
    for (const chunk of pieces[Number(layout.slice(start + MARKER.length, end))] ?? []) chunks.push(chunk);
    position = end + 1;
  }
  chunks.push(partOf(position));
  return chunks;
}

/** Rendered Markdown. It prints unescaped, as a marker that stays in the layout until that is minified. */
export class Html {
  readonly #pieces: Chunks[];
  readonly #chunks: Chunks;

  constructor(chunks: Chunks, pieces: Chunks[]) {
    this.#chunks = chunks;
    this.#pieces = pieces;
  }

  get chunks(): Chunks {
    return this.#chunks;
  }

  get text(): string {
    return textOfChunks(this.chunks);
  }

  toHTML(): string {
    return `${MARKER}${this.#pieces.push(this.chunks) - 1}x`;
  }

  toString(): string {
    return this.toHTML();
  }
}

/** What a layout or a block has printed. It prints as it is, and helpers get it with its markers expanded. */
export class LayoutHtml extends Html {
  readonly #layout: string;
  readonly #pieces: Chunks[];

  constructor(layout: string, pieces: Chunks[]) {
    super([], pieces);
    this.#layout = layout;
    this.#pieces = pieces;
  }

  override get chunks(): Chunks {
    return expandMarkers(this.#layout, this.#pieces);
  }

  override toHTML(): string {
    return this.#layout;
  }
}

/** A string that a helper has already escaped. Other helpers get `text`. */
export class Escaped {
  readonly text: string;
  /** Whether it is plain text that was escaped for HTML, rather than markup or JSON. */
  readonly isText: boolean;
  readonly #html: string;

  constructor(html: string, text?: string) {
    this.#html = html;
    this.text = text ?? html;
    this.isText = text !== undefined;
  }

  toHTML(): string {
    return this.#html;
  }

  toString(): string {
    return this.#html;
  }
}

/** A value of a scope that is only computed if a template reads it. */
export class Lazy {
  readonly get: () => unknown;

  constructor(compute: () => unknown) {
    this.get = lazy(compute);
  }
}

/** A value that was added to a scope after the first release. A theme's own helper of that name takes precedence. */
export class YieldingLazy extends Lazy {}

/** A context with extra names, such as a partial's arguments. Handlebars's copy of a node would lose its getters. */
export class Scope {
  readonly base: unknown;
  readonly values: Data;

  constructor(context: unknown, values: Data) {
    this.base = context instanceof Scope ? context.base : context;
    // V8 is slower at two spreads.
    this.values = context instanceof Scope ? Object.assign({}, context.values, values) : values;
  }

  toString(): string {
    return String(this.base ?? '');
  }
}

/** The plain value inside one of these wrappers, which is what helpers get. */
export function unwrap(value: unknown): unknown {
  if (typeof value !== 'object') return value;
  if (value instanceof Lazy) return value.get();
  if (value instanceof Scope)
    return isData(value.base) ? { ...value.base, ...unwrapEach(value.values) } : unwrap(value.base);
  return value instanceof Html || value instanceof Escaped ? value.text : value;
}

/** The same for each value of a map. */
export function unwrapEach(values: Data): Data {
  return Object.fromEntries(Object.entries(values).map(([key, value]) => [key, unwrap(value)]));
}

/** Whether `if` takes a value as true. An empty list is false. */
export function isTruthy(value: unknown): boolean {
  if (typeof value !== 'object') return Boolean(value);
  if (Array.isArray(value)) return value.length > 0;
  return Boolean(value instanceof Escaped ? value.text : value instanceof LayoutHtml ? value.toHTML() : value);
}

/** Prints a value in an output that is not HTML. In JSON that is the inside of a string, without its quotes. */
export function escapeFor(format: Format, value: unknown): string {
  if ((value instanceof Escaped && !value.isText) || value instanceof LayoutHtml) return value.toHTML();
  const text = String(unwrap(value) ?? '');
  if (format === 'json') return JSON.stringify(text).slice(1, -1);
  return format === 'xml' ? escapeXml(text).replaceAll("'", '&#39;') : text;
}

/** Describes the type of a value, for a message. */
export function describeValue(value: unknown): string {
  if (value === null || value === undefined) return 'nothing';
  if (value instanceof Node) return `the node ${value.url}`;
  if (value instanceof PageDate) return `the date ${value}`;
  if (typeof value === 'string') return `the string "${value.length > 40 ? `${value.slice(0, 40)}…` : value}"`;
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'a map of values';
  return `the ${typeof value} ${String(value)}`;
}
