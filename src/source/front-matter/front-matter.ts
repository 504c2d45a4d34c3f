import type { Note } from '../../base/problems.ts';
import type { Data } from '../fields.ts';
import { MAX_FRONT_MATTER_BYTES } from '../limits.ts';
import { decidesPublishing } from './draft-keys.ts';

/** A page's front matter, and where its body starts. */
export interface FrontMatter {
  data: Data;
  /** The offset at which the Markdown starts. */
  bodyStart: number;
  /** Whether its front matter cannot be parsed. It might mark a draft, so the page is withheld. */
  isUnreadable?: boolean;
  /** Whether it is in a format that the first release treated as page text. */
  wasText?: boolean;
}

/** Reads one front matter format at an offset. Null if the text there is not in that format. */
export type FormatReader = (text: string, start: number, notes: Note[]) => FrontMatter | null;

/** Whether a key is typical of front matter, and so distinguishes it from prose. */
export function isTypicalKey(key: string): boolean {
  return /^(?:title|date|tags|layout|slug|parents?|categories)$/i.test(key) || decidesPublishing(key);
}

/** Whether a block of YAML, TOML or JSON sets such a key. */
export function hasTypicalKey(block: string): boolean {
  const keys = block.matchAll(/(?:^|[{,])[ \t]{0,80}["']?([\w-]{1,20})["']?[ \t]{0,80}[:=]/gm);
  return [...keys].some(([, key = '']) => isTypicalKey(key));
}

/** Withholds a page, with the warning "not published because <reason><detail>". */
export function unreadable(line: number | null, reason: string, detail: string, notes: Note[]): FrontMatter {
  const message = `not published because ${reason}${detail}`;
  notes.push({ code: 'unreadable-front-matter', severity: 'warning', line, message, leftOutReason: reason });
  return { data: {}, bodyStart: 0, isUnreadable: true };
}

/** Whether a block is over the size limit. If so, adds an error. */
export function isTooLong(block: string, notes: Note[]): boolean {
  if (block.length * 3 <= MAX_FRONT_MATTER_BYTES || Buffer.byteLength(block) <= MAX_FRONT_MATTER_BYTES) return false;
  const message = 'front matter is over the limit of 1 MB. Move it into a data file.';
  notes.push({ code: 'invalid-data', severity: 'error', line: 1, message });
  return true;
}
