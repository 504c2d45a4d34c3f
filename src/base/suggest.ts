import { compareText, getOrInsert, lazy } from './collections.ts';
import { lazyLibrary } from './libraries.ts';
import { CorrectingMessage, type Message } from './messages.ts';

const levenshtein = lazyLibrary<typeof import('fastest-levenshtein')>('fastest-levenshtein');

const SEARCH_ALL_BELOW = 200;
const NEIGHBOURS = 12;
const LONGEST_COMPARED = 120;

/** Short words resemble each other, so only one wrong key or swapped letters count as a typo. */
function isOtherWord(typed: string, name: string, distance: number): boolean {
  const sorted = (text: string): string => [...text].sort().join('');
  if (typed.length > 5 || /[^a-z]/.test(typed) || sorted(typed) === sorted(name)) return false;
  return distance > 1 || (typed.length <= 3 && typed.length === name.length);
}

/** The known names closest to a mistyped one, best first. Distant names are omitted. */
export function nearestNames(typed: string, known: Iterable<string>, count = 1): string[] {
  const wanted = typed.toLowerCase().slice(-LONGEST_COMPARED);
  const tolerance = Math.max(2, Math.floor(wanted.length * 0.4));
  const near: { name: string; distance: number }[] = [];
  for (const name of new Set(known)) {
    const candidate = name.toLowerCase().slice(-LONGEST_COMPARED);
    if (Math.abs(candidate.length - wanted.length) > tolerance && !candidate.startsWith(wanted)) continue;
    const distance = levenshtein().distance(wanted, candidate);
    const isClose =
      distance <= tolerance &&
      distance < Math.max(wanted.length, candidate.length) &&
      !isOtherWord(wanted, candidate, distance);
    if (isClose || (wanted.length > 3 && candidate.startsWith(wanted))) near.push({ name, distance });
  }
  near.sort((left, right) => left.distance - right.distance || compareText(left.name, right.name));
  return near.slice(0, count).map(({ name }) => name);
}

/** ` Did you mean "x"?`, for a name that is known to be the likely one. */
export function suggest(typed: string, meant: string): Message {
  return new CorrectingMessage(` Did you mean "${meant}"?`, [{ typed, meant }]);
}

/** A remedy for a name that nothing is close to. It still says which name is wrong, for an editor to mark. */
export function withoutSuggestion(typed: string, remedy: string): Message {
  return new CorrectingMessage(remedy, [{ typed, meant: null }]);
}

/** ` Did you mean "x"?`, or the fallback when no known name is close. */
export function didYouMean(typed: string, known: Iterable<string>, fallback = ''): Message {
  const [nearest] = nearestNames(typed, known);
  if (nearest !== undefined) return suggest(typed, nearest);
  return fallback && withoutSuggestion(typed, ` ${fallback}`);
}

/**
 * Whether a name is another with one slip of the fingers: two letters swapped, or one dropped, added or changed. It is
 * strict, because the name may be meant. So `height` is no typo of `weight`, nor `publisher` of `published`.
 */
export function isTypoOf(typed: string, name: string): boolean {
  if (typed === name || Math.abs(typed.length - name.length) > 1) return false;
  let start = 0;
  while (typed[start] === name[start]) start++;
  const [rest, wanted] = [typed.slice(start), name.slice(start)];
  if (/\d/.test(rest.charAt(0) + wanted.charAt(0))) return false;
  if (wanted.length > 1 && rest === wanted.charAt(1) + wanted.charAt(0) + wanted.slice(2)) return name.length >= 3;
  if (rest.slice(1) === wanted && rest[0] === typed[start - 1]) return name.length >= 3;
  if (name.length < 5 || start === 0) return false;
  // A last `s`, `d` or `r` makes another word: `images`, `updated`, `publisher`.
  if (rest === wanted.slice(1)) return !/^[sdr]$/.test(wanted);
  return rest.length > 1 && (rest.slice(1) === wanted || rest.slice(1) === wanted.slice(1));
}

/** Whether two names only differ in case, separators or a plural `s`, as `editUrl` and `edit_url` do. */
export function isVariantOf(typed: string, name: string): boolean {
  const plain = (text: string): string => text.toLowerCase().replace(/[-_ ]|s$/g, '');
  return typed !== name && plain(typed) === plain(name);
}

function reversed(text: string): string {
  return text.split('').reverse().join('');
}

function neighbours(sorted: readonly string[], text: string): string[] {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] as string) < text) low = middle + 1;
    else high = middle;
  }
  return sorted.slice(Math.max(0, low - NEIGHBOURS), low + NEIGHBOURS);
}

/**
 * `nearestNames` for many lookups in a long list. A typo leaves either the start or the end of a name intact,
 * so only the names that sort next to it, forwards or reversed, are compared.
 */
export function nameFinder(names: readonly string[]): (typed: string, count?: number) => string[] {
  if (names.length < SEARCH_ALL_BELOW) return (typed, count) => nearestNames(typed, names, count);
  const forwards = lazy(() => names.toSorted());
  const backwards = lazy(() => names.map(reversed).sort());
  const answers = new Map<string, string[]>();
  return (typed, count) =>
    getOrInsert(answers, `${count} ${typed}`, () => {
      const sameEnd = neighbours(backwards(), reversed(typed)).map(reversed);
      return nearestNames(typed, [...neighbours(forwards(), typed), ...sameEnd], count);
    });
}
