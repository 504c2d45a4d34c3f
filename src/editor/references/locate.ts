import { matchFrom } from '../../base/regexp.ts';
import { decodePath } from '../../base/url-paths.ts';
import type { Tree } from '../../tree/core/tree.ts';
import { referencesInText, type WrittenReference } from './written.ts';

// The parsers report no offsets, and a path in the text may be prose, code or a comment. So each place where a
// reference could be gets a marker, and the text is parsed again: the parser then shows which of them it read.

/** A reference, and the offset in its text at which it starts. */
export interface LocatedReference extends WrittenReference {
  start: number;
}

const MARKER = /^gen0at(\d+)x/;

function patternOfCharacter(character: string): string {
  const literal = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  if (/[a-z\d]/i.test(character)) return character;
  const encoded = (text: string): string =>
    Buffer.from(text)
      .toString('hex')
      .replace(/../g, '%$&')
      .replace(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`);
  const forms = [...new Set([character, character.normalize('NFD')])].flatMap((form) => [encoded(form), literal(form)]);
  const escaped = { '/': '\\\\', "'": "''" }[character];
  const entity = /[./-]/.test(character) ? [] : ['&#?\\w+;'];
  return `(?:${[...(escaped ? [escaped] : []), ...entity, `\\\\${literal(character)}`, ...forms].join('|')})`;
}

/** Matches a parsed string as it may be written: percent-encoded, escaped or decomposed. */
function patternOf(typed: string): string {
  return [...decodePath(typed)].map(patternOfCharacter).join('');
}

/** The offset at which a parsed string ends, if it is written at `start`. */
export function endOf(text: string, start: number, typed: string): number | null {
  const match = matchFrom(new RegExp(patternOf(typed), 'y'), text, start);
  return match && start + match[0].length;
}

/** The ranges at which a parsed string is written, other than inside a longer word. */
export function occurrencesOf(text: string, typed: string): [start: number, end: number][] {
  if (typed === '') return [];
  const [before, after] = [/^\w/.test(typed) ? '(?<!\\w)' : '', /\w$/.test(typed) ? '(?!\\w)' : ''];
  const matches = text.matchAll(new RegExp(before + patternOf(typed) + after, 'g'));
  return [...matches].map(({ 0: written, index }) => [index, index + written.length]);
}

function withMarkers(text: string, offsets: readonly number[]): string {
  const parts = offsets.map((offset, index) => `gen0at${offset}x${text.slice(offset, offsets[index + 1])}`);
  return text.slice(0, offsets[0]) + parts.join('');
}

/** Finds the references of a file that are wanted, optionally only in a range of its text. */
export function locateReferences(
  { text, label }: { text: string; label: string },
  tree: Tree,
  isWanted: (reference: WrittenReference) => boolean,
  [first, last] = [0, text.length],
): LocatedReference[] {
  const references = referencesInText(text, label, tree);
  const part = text.slice(first, last);
  const spellings = new Set(references.filter(isWanted).map(({ typed }) => typed));
  const starts = [...spellings].flatMap((typed) => occurrencesOf(part, typed).map(([start]) => first + start));
  const probe = (offsets: readonly number[]): LocatedReference[] => {
    const marked = offsets.length === 0 ? references : referencesInText(withMarkers(text, offsets), label, tree);
    if (marked.length === references.length && marked.every(({ id }, index) => id === references[index]?.id)) {
      return references.flatMap((reference, index) => {
        const start = Number(MARKER.exec(marked[index]?.typed ?? '')?.[1]);
        const isThere = offsets.includes(start) && endOf(text, start, reference.typed) !== null;
        return isThere && isWanted(reference) ? { ...reference, start } : [];
      });
    }
    // A marker has changed the syntax, as in the name of a key. The others are tried without it.
    const half = offsets.length >> 1;
    return half === 0 ? [] : [...probe(offsets.slice(0, half)), ...probe(offsets.slice(half))];
  };
  return probe([...new Set(starts)].sort((left, right) => left - right));
}
