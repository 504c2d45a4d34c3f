import { flagOf, isData, KNOWN_KEYS } from '../../source/fields.ts';
import type { Entry } from '../core/entry.ts';
import { VISIBLE, type Visibility } from '../core/facts.ts';
import type { Tree } from '../core/tree.ts';
import { hasNoText, moveUnder } from './arrange.ts';

// Pages that are published, but are kept out of lists, menus, the sitemap or search.

const KEY = /^(?:unlisted|noindex|sitemap|search|search_exclude|searchHidden|nav|nav_exclude)$/i;

/** Other generators write `sitemap: { disable: true }` and `search: { exclude: true }` for false. */
function flagIn(value: unknown): boolean | null {
  return isData(value) && flagOf(value.disable ?? value.exclude) ? false : flagOf(value);
}

/** Reads the keys that hide a published page. Its parent must have been read. */
export function readVisibility(entry: Entry): Visibility {
  const { parent, data, tree } = entry;
  const keys: string[] = [];
  for (const key in data.values) if (!KNOWN_KEYS.has(key) && KEY.test(key)) keys.push(key);
  const isBelowUnlisted = parent?.facts.visibility.isUnlisted ?? false;
  if (keys.length === 0 && !isBelowUnlisted) return VISIBLE;
  const flags = new Map(keys.map((key) => [key.toLowerCase(), flagIn(data.values[key])]));
  for (const key of keys) {
    // Sites keep other data under the remaining names, such as a sitemap's priority.
    if (!/^(?:unlisted|noindex)$/i.test(key) || flagOf(data.values[key] ?? false) !== null) continue;
    const message = `"${key}" is neither true nor false, so it is ignored. Set it to true or false.`;
    tree.problems.hint('invalid-value', entry.placeOfKey(key), message);
  }
  const isHidden = flags.get('unlisted') ?? isBelowUnlisted;
  const isNoindex = isHidden || flags.get('noindex') === true;
  return Object.freeze({
    // The home page is in no list to begin with.
    isUnlisted: isHidden && parent !== null,
    isOutOfNav: isHidden || flags.get('nav') === false || flags.get('nav_exclude') === true,
    isOutOfSitemap: isNoindex || flags.get('sitemap') === false,
    isOutOfSearch:
      isHidden || flags.get('search') === false || (flags.get('search_exclude') ?? flags.get('searchhidden')) === true,
    isNoindex,
  });
}

/** What takes an entry's place among its parent's children: itself, the listed pages below it, or nothing. */
function listedFor(entry: Entry): readonly Entry[] {
  if (entry.children.length === 0) return entry.facts.visibility.isUnlisted ? [] : [entry];
  const children = entry.children.flatMap(listedFor);
  const isRemoved = entry.facts.visibility.isUnlisted || (children.length === 0 && hasNoText(entry));
  entry.children = isRemoved ? [] : children;
  for (const child of entry.children) moveUnder(entry, child);
  return isRemoved ? children : [entry];
}

/** Takes unlisted pages, and folders that hold nothing else, out of `children`. They stay in the tree's `pages`. */
export function detachUnlisted({ root, pages }: Tree): void {
  if (pages.some(({ facts }) => facts.visibility.isUnlisted)) listedFor(root);
}
