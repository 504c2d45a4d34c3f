import type { Replacement } from '../replacements.ts';
import { isSameDestination, resolveReference } from './destinations.ts';
import { endOf, type LocatedReference } from './locate.ts';
import { escapePath, type Referral } from './spellings.ts';
import type { WrittenReference } from './written.ts';

// Tests a new spelling of a reference, and writes it into a text.

/** A new spelling for the start of a reference. */
export interface Respelling {
  path: string;
  spelling: string;
}

/** Whether YAML could read a value as something else, in a list or on its own. */
export function needsQuotes(value: string): boolean {
  return /:(?:\s|$)|\s#|^[-?&*!|>'"%@`#]|[,[\]{}]|^(?:true|false|null|[\d.]+)$/i.test(value);
}

/** Whether a reference leads to a destination if its path is spelled another way. */
export function leadsTo({ form, typed }: WrittenReference, { path, spelling }: Respelling, to: Referral): boolean {
  const written = spelling === path ? typed : escapePath(form, spelling) + typed.slice(path.length);
  const resolved = resolveReference(form, written, to);
  return resolved !== null && isSameDestination(resolved.destination, to.destination);
}

/** Writes a spelling into a text, with the escapes or quotes that its place needs. */
export function replacementOf(text: string, located: LocatedReference, { path, spelling }: Respelling): Replacement {
  const { form, typed, start, id, isValue } = located;
  const [end, before] = [endOf(text, start, path) ?? start, text.charAt(start - 1)];
  const escaped = escapePath(form, spelling, text.slice(start, end), before);
  if (isValue && before === '"') return { start, end, text: JSON.stringify(escaped).slice(1, -1) };
  if (isValue && before === "'") return { start, end, text: escaped.replaceAll("'", "''") };
  const isInCall = id.startsWith('#');
  if (!isValue || !(isInCall ? /\s/.test(escaped) : needsQuotes(escaped))) return { start, end, text: escaped };
  return { start, end: endOf(text, start, typed) ?? end, text: JSON.stringify(escaped + typed.slice(path.length)) };
}
