import type { Assets } from '../assets/assets.ts';
import type { Chunks } from '../base/chunks.ts';
import { getOrInsert } from '../base/collections.ts';
import { at, type Place, type Problem, Problems, type Severity } from '../base/problems.ts';
import type { Format } from '../theme/formats.ts';
import { BUILT_IN_THEME, type TemplateFile } from '../theme/theme-files.ts';
import { type Entry, labelOfEntry } from '../tree/core/entry.ts';
import { Html } from './values.ts';

/** A line of a template, as `path:line`. Compiled templates hold these as constants. */
export type TemplateLine = string;

/** The place that such a line names. */
export function placeOfTemplateLine(templateLine: TemplateLine): Place {
  const colon = templateLine.lastIndexOf(':');
  return at(templateLine.slice(0, colon), Number(templateLine.slice(colon + 1)));
}

/** Whether such a line is one of the built-in theme. */
export function isBuiltInLine(templateLine: TemplateLine): boolean {
  return templateLine.startsWith(BUILT_IN_THEME.label);
}

/** Ends the rendering of a page. */
export class TemplateFault extends Error {
  readonly place: Place;

  constructor(place: Place, message: string) {
    super(message);
    this.place = place;
  }
}

/** Which page of a paged list is being rendered. Templates see it as `@paging`. */
export interface Paging {
  number: number;
  total: number;
  url: string;
  permalink: string;
}

const seenByTree = new WeakMap<object, Set<string>>();

/** A rendering that is only looked at. It leaves no problem or cached block behind in the snapshot. */
export class Trial {
  readonly problems = new Problems();
  readonly seen = new Set<string>();
}

/** What builds up while one page is rendered. */
export class RenderState {
  readonly entry: Entry;
  readonly assets: Assets;
  readonly paging: Paging;
  /** The rendered Markdown that marks in the layout stand for. */
  readonly pieces: Chunks[] = [];
  /** What `contentFor` has given each block. */
  blocks: Map<string, string> | null = null;
  /** The rendered layout, once `base` has its turn. */
  body: string | null = null;
  /** In a component: reports at the line that called it. */
  warnAtCall: ((message: string) => void) | null = null;
  format: Format = 'html';
  /** The URL that relative links start from. */
  url: string;
  trial: Trial | null = null;
  /** The templates that have run, where someone wants to know. */
  used: Set<TemplateFile> | null = null;
  includeDepth = 0;
  lastInclude: TemplateLine = '';

  constructor(entry: Entry, assets: Assets, paging: Paging) {
    this.entry = entry;
    this.assets = assets;
    this.paging = paging;
    this.url = paging.url;
  }

  /** Whether what is rendered is no page, and so is read away from the site. */
  get isOutput(): boolean {
    return this.url !== this.paging.url;
  }

  /** Marks HTML as rendered Markdown. None stays an empty text, so that `{{#if html}}` is false. */
  html(html: string | Chunks): Html | '' {
    return html.length === 0 ? '' : new Html(typeof html === 'string' ? [html] : html, this.pieces);
  }

  /** Warns of a name at a line of a template. The message is only worked out for the first page that runs into it. */
  warnOnce(templateLine: TemplateLine, name: string, describe: () => string): void {
    if (this.warnAtCall && isBuiltInLine(templateLine)) {
      this.warnAtCall(describe());
      return;
    }
    if (this.isFirst(`${templateLine} ${name}`)) this.report('warning', placeOfTemplateLine(templateLine), describe());
  }

  /** Whether this is the first time in this snapshot that something is asked for. */
  isFirst(key: string): boolean {
    const seen = this.trial?.seen ?? getOrInsert(seenByTree, this.entry.tree, () => new Set<string>());
    return seen.size < seen.add(key).size;
  }

  /** Whether `isFirst` has been given a key. */
  hasSeen(key: string): boolean {
    return (this.trial?.seen ?? seenByTree.get(this.entry.tree))?.has(key) ?? false;
  }

  /** Where a user can mend what a line of a template does. For a built-in template, that is the page. */
  placeOf(templateLine: TemplateLine): Place {
    return isBuiltInLine(templateLine) ? this.entry.place : placeOfTemplateLine(templateLine);
  }

  /** Reports a problem of a template once, with the first page that ran into it. */
  report(severity: Severity, place: Place, message: string): Problem {
    const problem = {
      code: 'unknown-property' as const,
      severity,
      ...place,
      message: `${message} (while rendering ${labelOfEntry(this.entry)})`,
    };
    (this.trial?.problems ?? this.entry.tree.problems).add(
      problem,
      `${place.path}:${place.line}:${message.replace(/, but got .*/s, '')}`,
    );
    return problem;
  }
}
