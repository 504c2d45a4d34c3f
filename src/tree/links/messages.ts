import { CorrectingMessage, type Message, msg } from '../../base/messages.ts';
import type { WarningCode } from '../../base/problem-codes.ts';
import type { Place } from '../../base/problems.ts';
import { withoutSuggestion } from '../../base/suggest.ts';
import { type Entry, labelOfEntry } from '../core/entry.ts';
import type { DeferredLink } from '../core/tree.ts';
import { lookupsOf, type Target } from './lookups.ts';
import type { Resolution } from './resolver.ts';

const MAX_LISTED = 5;

/** The message for a link in a menu that fails `isSafeUrl`. */
export const UNSAFE_URL = 'could run a script, so it is left out. Write a path, or a URL such as https://example.com/.';

/** ` Did you mean "SciFi" (docs/scifi.md)?`, or the fallback if nothing is close. */
export function suggestionFor(
  typed: string,
  from: Entry,
  fallback = ' Correct it, or add the missing file.',
  lookups = lookupsOf(from.tree),
): Message {
  const suggestions = lookups.indexOf(from.tree).suggest(typed, from);
  if (suggestions.length === 0) return withoutSuggestion(typed, fallback);
  const corrections = suggestions.map(({ name, entry }) => ({ typed, meant: name, label: labelOfEntry(entry) }));
  const choices = corrections.map(({ meant, label }) => `"${meant}" (${label})`);
  return new CorrectingMessage(` Did you mean ${choices.join(' or ')}?`, corrections);
}

/** The message for a reference to a draft or a future post. */
export function describeHidden(hidden: Entry): string {
  return `refers to ${labelOfEntry(hidden)}, which is ${hidden.facts.isFuture ? 'a future post' : 'a draft'} and is not published. Publish that page, or remove this reference.`;
}

/** The message for a name that does not match exactly one page. It follows a subject such as `parent "x"`. */
export function describeUnresolved(typed: string, from: Entry, matches: readonly Entry[]): Message {
  if (matches.length > 1) {
    const more = matches.length > MAX_LISTED ? ` and ${matches.length - MAX_LISTED} more` : '';
    return `is ambiguous: it matches ${matches.slice(0, MAX_LISTED).map(labelOfEntry).join(', ')}${more}. Write the path of the page that you mean.`;
  }
  const hidden = lookupsOf(from.tree).hidden(from, typed, 'name');
  return hidden ? describeHidden(hidden) : msg`matches no page.${suggestionFor(typed, from)}`;
}

/** The message for a resolution that has no target. */
export function describeResolution({ path, candidates }: Resolution, from: Entry): Message {
  const entries = candidates.flatMap(({ entry }) => entry ?? []);
  return describeUnresolved(path, from, entries);
}

/** The message for a link to a page of a paginated list that does not exist. */
export function describeMissingPage(page: Entry): string {
  return `points to a page number that ${page.address.url} does not have. Correct the number, or link to ${page.address.url} itself.`;
}

/** Checks after rendering that such a page exists. Earlier releases did not, so a missing one is only a hint. */
export function deferPagedLink(
  paged: NonNullable<Target['paged']>,
  place: Place,
  subject: string,
  code: WarningCode = 'broken-link',
): DeferredLink {
  const message = `${subject} ${describeMissingPage(paged.page)}`;
  const key = `${place.path}:${place.line} ${subject}`;
  return { ...paged, id: null, key, problem: () => ({ code, severity: 'hint', ...place, message }) };
}
