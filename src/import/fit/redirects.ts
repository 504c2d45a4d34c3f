import { addTo } from '../../base/collections.ts';
import { encodePath, isSafePath, splitUrl } from '../../base/url-paths.ts';
import { FEED_FILE, isList, matchWildcard } from '../../features/redirects.ts';
import type { Entry } from '../../tree/core/entry.ts';
import { publishedInSite } from '../../tree/links/lookups.ts';
import type { Survey } from '../survey.ts';

/** An old URL, with the entry or the URL that it leads to. */
export interface Move {
  old: string;
  to: Entry | string;
  /** Whether a trial build has shown that nothing serves it. */
  isLost?: boolean;
}

/** Where a redirect leads, given its old target and the entry that is there now. A fragment is kept. */
export function destinationOf(target: string, entry: Entry | undefined): Move['to'] | undefined {
  const { fragment } = splitUrl(target);
  return entry && fragment !== '' ? encodePath(entry.address.path) + fragment : entry;
}

/** The rules with a `*` that would produce a move, each as its old and new pattern joined by `\0`. */
function wildcardRulesFor({ old, to }: Move): string[] {
  if (typeof to === 'string' || old.includes('*')) return [];
  const { path } = to.address;
  const end = /\/$|\.html?$/.exec(path)?.[0] ?? '';
  return [...path.slice(0, -1).matchAll(/\//g)].flatMap(({ index }) => {
    const middle = path.slice(index + 1, path.length - end.length);
    const start = old.lastIndexOf(`/${middle}`) + 1;
    return start === 0 || middle === ''
      ? []
      : `${old.slice(0, start)}*${old.slice(start + middle.length)}\0${path.slice(0, index + 1)}*${end}`;
  });
}

/** The option `redirects` for the old URLs that nothing serves. Three or more similar ones become one `*` rule. */
export function fitRedirects({ tree, entries }: Survey, all: readonly Move[]): Record<string, string> {
  const taken = new Set(entries.map(({ address }) => address.path.toLowerCase()));
  // Only a list has a feed of its own.
  const withFeeds = all.map(({ to, ...move }) => ({
    ...move,
    to: typeof to !== 'string' && FEED_FILE.test(move.old) && !isList(to) ? to.tree.root : to,
  }));
  let moves = withFeeds.filter(({ old, isLost }) => {
    // On a case-insensitive file system, a URL that differs only in case would overwrite the page.
    const isFree = !taken.has(old.toLowerCase()) && (isLost || !publishedInSite(tree, old)) && isSafePath(old);
    taken.add(old.toLowerCase());
    return isFree;
  });
  const byRule = new Map<string, Move[]>();
  for (const move of moves) for (const rule of wildcardRulesFor(move)) addTo(byRule, rule, move);
  const redirects: Record<string, string> = {};
  for (const [rule, covered] of [...byRule].sort((left, right) => right[1].length - left[1].length)) {
    const [old = '', target = ''] = rule.split('\0');
    const rest = covered.length < 3 || old in redirects ? moves : moves.filter((move) => !covered.includes(move));
    if (moves.length - rest.length < 3) continue;
    const matching = entries.filter(
      (entry) => matchWildcard(target, entry.address.path) !== null && (isList(entry) || !FEED_FILE.test(old)),
    );
    if (matching.length > 2 * covered.length) continue;
    redirects[old] = target;
    moves = rest;
  }
  const escapePath = (path: string): string => path.replace(/[%?#*]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
  for (const { old, to } of moves)
    redirects[escapePath(old)] = typeof to === 'string' ? to : escapePath(to.address.path);
  return redirects;
}
