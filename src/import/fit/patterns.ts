import { getOrInsert } from '../../base/collections.ts';
import { folderOf } from '../../base/locations.ts';
import { DEFAULT_PERMALINKS } from '../../source/options/options.ts';
import { type PathParts, pathBy, tokenValue } from '../../tree/building/permalinks.ts';

/** A page or folder, with the path that it should have. */
export interface PathGoal {
  parts: PathParts;
  path: string;
}

/** A line in `urls` costs 1 for a page and 2 for a post. A pattern beats a post, since new posts will follow it. */
const PATTERN_COST = 1.5;
const MAX_CANDIDATES = 6;
/** Matches a pattern with a literal part of a date, which would be wrong for new posts. */
const FIXED_DATE = /:year.*\/(?:\d+|[A-Z][a-z]{2,8})\/|\/\d\d\/:(?:mon|day)/;

function withToken(text: string, token: string, value: string): string {
  const bounded = new RegExp(`(?<![\\p{L}\\d:])${value.replaceAll('.', '\\.')}(?![\\p{L}\\d])`, 'u');
  return value === '' ? text : text.replace(bounded, `:${token}`);
}

/** The patterns that give a page its path, the most general first. */
function patternsOf({ parts, path }: PathGoal): string[] {
  if (parts.entry.type === 'dir')
    return (parts.entry.stem ? ['name', 'dashed'] : [])
      .filter((token) => path.endsWith(`/${tokenValue(token, parts)}/`))
      .map((token) => `/:dir/:${token}/`);
  const dir = tokenValue('dir', parts);
  const withDate = (head: string): string =>
    ['year', 'month', 'mon', 'day'].reduce((text, part) => withToken(text, part, tokenValue(part, parts)), head);
  const tokens = parts.date || parts.entry.stem === null ? ['slug', 'name', 'title'] : ['name', 'slug', 'title'];
  return [...tokens, 'dashed'].flatMap((token) => {
    const value = tokenValue(token, parts);
    const start = path.lastIndexOf(value);
    const [head, tail] = [path.slice(0, start), path.slice(start + value.length)];
    if (start < 1 || path.includes(':') || !/[/_-]$/.test(head) || !/^(?:\/|\.html?)$/.test(tail)) return [];
    return [...(head.startsWith(dir) ? [`/:dir/${head.slice(dir.length)}`] : []), head]
      .filter((each) => !each.startsWith('/:dir/') || dir !== '/' || each === '/:dir/')
      .flatMap((each) => [withToken(each, 'categories', tokenValue('categories', parts)), each])
      .map((each) => `${withDate(each)}:${token}${tail}`)
      .filter((pattern) => !FIXED_DATE.test(pattern));
  });
}

/** Whether a pattern puts a page where it should be. */
export function fits(pattern: string, { parts, path }: PathGoal): boolean {
  return pathBy(pattern, parts, parts.entry.type === 'dir') === path;
}

function costOf(pattern: string, goals: readonly PathGoal[]): number {
  return goals.reduce((sum, each) => sum + (fits(pattern, each) ? 0 : each.parts.entry.facts.isPost ? 2 : 1), 0);
}

function mostCommon(votes: ReadonlyMap<string, number>): string[] {
  return [...votes]
    .sort((left, right) => right[1] - left[1])
    .slice(0, MAX_CANDIDATES)
    .map(([pattern]) => pattern);
}

/** The patterns, by folder, that leave the fewest exceptions for `urls`. `goals` has each folder's direct children. */
export function fitPatterns(goals: ReadonlyMap<string, readonly PathGoal[]>, top = ''): Record<string, string> {
  const inner = new Map<string, Set<string>>();
  const votes = new Map<string, Map<string, number>>();
  for (const [start, list] of goals) {
    const patterns = list.flatMap((each) => [...new Set(patternsOf(each))]);
    for (let folder = start; ; folder = folderOf(folder)) {
      const counts = getOrInsert(votes, folder, () => new Map<string, number>());
      for (const pattern of patterns) counts.set(pattern, (counts.get(pattern) ?? 0) + 1);
      if (folder === top) break;
      getOrInsert(inner, folderOf(folder), () => new Set()).add(folder);
    }
  }
  type Choice = { cost: number; pattern: string };
  const costs = new Map<string, number>();
  const costUnder = (folder: string, pattern: string): number =>
    getOrInsert(costs, `${folder}\0${pattern}`, () =>
      [...(inner.get(folder) ?? [])].reduce(
        (sum, each) => sum + choose(each, pattern).cost,
        costOf(pattern, goals.get(folder) ?? []),
      ),
    );
  const choose = (folder: string, inherited: string): Choice => {
    let best = { cost: costUnder(folder, inherited), pattern: inherited };
    for (const pattern of mostCommon(votes.get(folder) ?? new Map())) {
      // On a tie, a pattern for posts goes to the inner folder and not to the root.
      const cost = costUnder(folder, pattern) + PATTERN_COST + (folder === '' && pattern.includes(':year') ? 0.01 : 0);
      if (cost < best.cost) best = { cost, pattern };
    }
    return best;
  };
  const chosen = (folder: string, inherited: string): [string, string][] => {
    const { pattern } = choose(folder, inherited);
    const below = [...(inner.get(folder) ?? [])].sort().flatMap((each) => chosen(each, pattern));
    return pattern === inherited ? below : [[folder, pattern], ...below];
  };
  return Object.fromEntries(chosen(top, DEFAULT_PERMALINKS));
}
