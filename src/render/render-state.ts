import type { Assets } from '../assets/assets.ts';
import type { Images } from '../assets/images.ts';
import type { Chunks } from '../base/chunks.ts';
import { getOrInsert } from '../base/collections.ts';
import { type Message, MessageError, messageFields, messageFrom, msg } from '../base/messages.ts';
import type { ProblemCode, WarningCode } from '../base/problem-codes.ts';
import { at, type Place, type Problem, type Severity } from '../base/problems.ts';
import type { Data } from '../source/fields.ts';
import type { ResultCache } from '../source/files/result-cache.ts';
import type { Format } from '../theme/formats.ts';
import { BUILT_IN_THEME, type TemplateFile } from '../theme/theme-files.ts';
import { withAbsoluteUrls } from '../tree/content.ts';
import { type Entry, labelOfEntry } from '../tree/core/entry.ts';
import type { LinkLog } from '../tree/core/tree.ts';
import type { Nodes } from '../tree/nodes.ts';
import type { Effects } from './effects.ts';
import type { PrintedUrls, RewrittenUrls } from './printed-urls.ts';
import type { Trace } from './trace.ts';
import { Html } from './values.ts';

/** A line of a template, as `path:line`. Compiled templates contain these as constants. */
export type TemplateLine = string;

/** The place of such a line. */
export function placeOfLine(templateLine: TemplateLine): Place {
  const colon = templateLine.lastIndexOf(':');
  return at(templateLine.slice(0, colon), Number(templateLine.slice(colon + 1)));
}

/** Whether such a line is in the built-in theme. */
export function isBuiltInLine(templateLine: TemplateLine): boolean {
  return templateLine.startsWith(BUILT_IN_THEME.label);
}

/** Equal for the problems that are about one thing at one line, whether rendering or the checker found them. */
export function problemKeyOf({ path, line }: Place, subject: string): string {
  return `${path}:${line} ${subject}`;
}

/** Ends the rendering of a page. */
export class TemplateError extends MessageError {
  readonly place: Place;
  /** How to write the call, if the error is a misused helper. */
  readonly usage: string;
  /** Equal for errors that differ only in the value that caused them, which are reported once. */
  readonly key: string;

  constructor(place: Place, message: Message, { usage = '', key = String(message) } = {}) {
    super(message);
    this.place = place;
    this.usage = usage;
    this.key = key;
  }
}

/** Which page of a paginated list is being rendered. Templates see it as `@paging`. */
export interface Paging {
  number: number;
  total: number;
  url: string;
  permalink: string;
}

/** Work that the renderings of one snapshot need not repeat. */
export class RenderCache {
  /** By key. A message is only worded for the first page that runs into it. */
  readonly problems = new Map<string, Problem>();
  /** What `{{#cached}}` blocks returned, in nested maps with one level for each of their keys. */
  readonly blocks = new Map<unknown, unknown>();
  /** The printed URLs that are correct on any page. */
  readonly validUrls = new Set<string>();
}

export type LogListener = (values: readonly unknown[], level: unknown) => void;

/** What helpers can use of a snapshot. */
export interface RenderContext {
  readonly nodes: Nodes;
  readonly assets: Assets;
  readonly images: Images;
  readonly printedUrls: PrintedUrls;
  readonly cache: RenderCache;
  blocksOf(page: Entry, part: 'html' | 'excerpt'): Effects['blocks'];
  readonly markdownCache: ResultCache;
  /** Set while the inspector finds where each element came from, with the function for a page's traced text. */
  readonly trace?: Trace;
  readonly tracedTextOf?: (page: Entry, part: 'html' | 'excerpt') => string;
  /** Takes the values of each `{{log}}`, which is then not printed. An editor reads real values with it. */
  readonly onLog?: LogListener;
  /** Renders Markdown from data as if it were on a page. A single paragraph comes without its `<p>`. */
  renderMarkdown(page: Entry, markdown: string, state: RenderState, templateLine: TemplateLine): string;
}

/** The key of the state in Handlebars's `data`. As a symbol, no template can read it. */
export const STATE: unique symbol = Symbol('render state');

/** The `@` variables of a template, and the state that they carry. */
export type Frame = Data & { [STATE]?: RenderState };

/** The state of the rendering that a frame belongs to. Handlebars's own copies of a frame leave out symbols. */
export function stateOf(frame: Frame): RenderState {
  return frame[STATE] ?? stateOf(frame._parent as Frame);
}

/** What accumulates while one page, output or component is rendered. */
export class RenderState {
  readonly site: RenderContext;
  readonly entry: Entry;
  readonly paging: Paging;
  effects: Effects;
  /** The rendered Markdown that the markers in the layout stand for. */
  readonly pieces: Chunks[] = [];
  readonly rewrittenUrls: RewrittenUrls = new Map();
  /** What `contentFor` has added to each block. */
  blocks: Map<string, string> | null = null;
  /** The rendered layout, once `base` is running. */
  body: string | null = null;
  /** In a component: where it is called. */
  callPlace: Place | null = null;
  format: Format = 'html';
  /** The URL that relative links start from. */
  url: string;
  /** Whether it is an HTML page output, whose URLs need no host. */
  isOnSite = false;
  /** The templates that have run, if the inspector wants to know. */
  templates: Set<TemplateFile> | null = null;
  partialDepth = 0;
  lastPartial: TemplateLine = '';

  constructor(site: RenderContext, entry: Entry, paging: Paging, effects: Effects) {
    this.site = site;
    this.entry = entry;
    this.paging = paging;
    this.effects = effects;
    this.url = paging.url;
  }

  /** Whether the result is not a page, and so is read away from the site. */
  get isOutput(): boolean {
    return this.url !== this.paging.url;
  }

  /** A page's HTML for an output, where its relative URLs would lead elsewhere. */
  withFullUrls(page: Entry, html: string): string {
    return withAbsoluteUrls(page, html, this.isOnSite ? (url) => url : undefined);
  }

  /** Wraps rendered Markdown. Empty HTML stays an empty string, so that `{{#if html}}` is false. */
  html(html: string | Chunks): Html | '' {
    return html.length === 0 ? '' : new Html(typeof html === 'string' ? [html] : html, this.pieces);
  }

  addToBlock(name: string, html: string): void {
    this.blocks ??= new Map();
    this.blocks.set(name, (this.blocks.get(name) ?? '') + html);
  }

  /** The text of a page is shown here, so what its components added with `contentFor` is needed here too. */
  takeBlocksOf(page: Entry, part: 'html' | 'excerpt'): void {
    if (!page.linking.needsTemplates) return;
    for (const [key, block] of this.site.blocksOf(page, part)) this.effects.blocks.set(key, block);
  }

  /** Adds what components have added with `contentFor` to the blocks. */
  fillBlocks(): void {
    for (const { name, html } of this.effects.blocks.values()) this.addToBlock(name, String(this.html(html)));
  }

  /** Where a user can fix what a line of a template does. For a built-in template, that is the call or the page. */
  placeOf(templateLine: TemplateLine): Place {
    return isBuiltInLine(templateLine) ? (this.callPlace ?? this.entry.place) : placeOfLine(templateLine);
  }

  /** The problem that the snapshot has for a key, which is worded for this page if it is new. */
  problemFor(code: ProblemCode, severity: Severity, place: Place, key: string, describe: () => Message): Problem {
    const kind = problemKeyOf(place, key);
    return getOrInsert(this.site.cache.problems, kind, () => {
      const page = place === this.callPlace ? '' : ` (while rendering ${labelOfEntry(this.entry)})`;
      return { code, severity, ...place, ...messageFields(msg`${describe()}${page}`), kind };
    });
  }

  /** Reports a problem at a line of a template. `subject` tells it from others at that line. */
  report(code: WarningCode, severity: Severity, line: TemplateLine, subject: string, describe: () => Message): void {
    const place = this.callPlace ? this.placeOf(line) : placeOfLine(line);
    this.effects.problems.add(this.problemFor(code, severity, place, subject, describe));
  }

  warn(code: WarningCode, line: TemplateLine, subject: string, describe: () => Message): void {
    this.report(code, 'warning', line, subject, describe);
  }

  /** Where a helper that resolves links records what it finds. `subject` is as for `report`. */
  linkLog(subject?: string): LinkLog {
    const { problems, files, deferredLinks } = this.effects;
    const add = (problem: Problem, key?: string): void => {
      const { code, severity, path, line, message } = problem;
      const isAtCall = path === this.callPlace?.path && line === this.callPlace.line;
      const place = (isAtCall && this.callPlace) || { path, line };
      problems.add(this.problemFor(code, severity, place, subject ?? key ?? message, () => messageFrom(problem)));
    };
    return { problems: { add, knows: () => false }, linkedFiles: files.linkedFiles, deferredLinks };
  }
}
