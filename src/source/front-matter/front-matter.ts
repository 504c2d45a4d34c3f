import type { Note } from '../../base/problems.ts';
import type { Data } from '../fields.ts';
import { MAX_FRONT_MATTER_BYTES } from '../limits.ts';
import { decidesPublishing } from './draft-keys.ts';

/** A page's text, split in two. */
export interface FrontMatter {
  data: Data;
  /** The offset at which the Markdown starts. */
  bodyStart: number;
  /** Whether it has front matter that cannot be read, which may say that it is a draft. */
  isUnreadable?: boolean;
  /** Whether it is in a form that the first release took for text. */
  wasText?: boolean;
}

/** Reads one form of front matter that starts at an offset. Null if the text there is not of that form. */
export type FormReader = (text: string, start: number, notes: Note[]) => FrontMatter | null;

/** The first match of a sticky or global pattern from an offset on. */
export function matchFrom(pattern: RegExp, text: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(text);
}

/** Whether a key is one that only front matter would have, and that tells it from prose. */
export function isTellingKey(key: string): boolean {
  return /^(?:title|date|tags|layout|slug|parents?|categories)$/i.test(key) || decidesPublishing(key);
}

/** Whether some lines set such a key, in YAML, TOML or JSON. */
export function holdsTellingKey(block: string): boolean {
  return [...block.matchAll(/(?:^|[{,])[ \t]{0,80}["']?([\w-]{1,20})["']?[ \t]{0,80}[:=]/gm)].some(([, key = '']) =>
    isTellingKey(key),
  );
}

/** Leaves a page unpublished, with a warning. `reason` continues "not published, as", and `detail` follows it. */
export function unreadable(line: number | null, reason: string, detail: string, notes: Note[]): FrontMatter {
  const message = `not published, as ${reason}${detail}`;
  notes.push({ code: 'unreadable-front-matter', severity: 'warning', line, message, leftOutReason: reason });
  return { data: {}, bodyStart: 0, isUnreadable: true };
}

/** Whether a block is over the limit, which is an error. */
export function isTooLong(block: string, notes: Note[]): boolean {
  if (block.length * 3 <= MAX_FRONT_MATTER_BYTES || Buffer.byteLength(block) <= MAX_FRONT_MATTER_BYTES) return false;
  notes.push({
    code: 'invalid-data',
    severity: 'error',
    line: 1,
    message: 'front matter is over the limit of 1 MB. Move it into a data file.',
  });
  return true;
}
