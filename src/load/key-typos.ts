import { type Message, msg } from '../base/messages.ts';
import { at, type Place, type Problems } from '../base/problems.ts';
import { isTypoOf, isVariantOf, suggest } from '../base/suggest.ts';
import { countOf } from '../base/wording.ts';
import { type Data, isData } from '../source/fields.ts';
import { draftKeysIn } from '../source/front-matter/draft-keys.ts';
import { lineOfKey } from '../source/key-lines.ts';
import { type Config, placeInMeta } from '../source/options/config.ts';
import { META_KEYS } from '../source/options/options.ts';
import { isReadByOwnTemplates } from '../theme/analysis.ts';
import { isInHelpers, type ThemeFiles } from '../theme/theme-files.ts';
import { MENU_KEYS, PAGE_KEYS } from '../tree/building/built-in-keys.ts';
import type { Records } from '../tree/core/records.ts';

// Hints about keys of `meta.yaml` and of front matter that look like typos. Any key is allowed, so only a near miss
// counts, and never a key that one of the site's templates or helpers reads.

/** A key is taken for a typo of another if this many times as many pages have that one. */
const COMMON_FACTOR = 5;

/** Front matter, or a `_data.yaml`. */
interface KeyOwner {
  data: Data;
  placeOfKey(key: string): Place;
}

function describe(key: string, meant: string): Message {
  return msg`the key "${key}" is not used.${suggest(key, meant)}`;
}

function checkMeta(config: Config, isRead: (key: string) => boolean, problems: Problems): void {
  const check = (data: Data, known: ReadonlySet<string>, placeOf: (key: string) => Place): void => {
    for (const key in data) {
      // Other generators have `authors` and `menus`, which mean something else.
      const isMeant = (name: string): boolean =>
        isTypoOf(key, name) || (isVariantOf(key, name) && key.endsWith('s') === name.endsWith('s'));
      const meant = known.has(key) ? undefined : [...known].find((name) => !(name in data) && isMeant(name));
      if (meant !== undefined && !isRead(key)) problems.hint('misspelled-key', placeOf(key), describe(key, meant));
    }
  };
  const checkMenu = (items: unknown, name: string): void => {
    for (const item of Array.isArray(items) ? items.filter(isData) : []) {
      check(item, MENU_KEYS, (key) => placeInMeta(config, name, key));
      checkMenu(item.children, name);
    }
  };
  check(config.meta, META_KEYS, (key) => placeInMeta(config, key));
  for (const name of ['menu', 'links']) checkMenu(config.meta[name], name);
}

function checkPages(
  config: Config,
  owners: readonly KeyOwner[],
  isRead: (key: string) => boolean,
  problems: Problems,
): void {
  const counts = new Map<string, number>();
  for (const { data } of owners) for (const key in data) counts.set(key, (counts.get(key) ?? 0) + 1);
  const known = [...PAGE_KEYS, ...config.taxonomies, ...Object.values(config.keys).flat()];
  const knownInLowerCase = new Set(known.map((key) => key.toLowerCase()));
  const common = [...counts].filter(([, count]) => count >= COMMON_FACTOR);
  const meaningOf = (key: string): string | null => {
    if (knownInLowerCase.has(key.toLowerCase())) return null;
    const least = COMMON_FACTOR * (counts.get(key) ?? 0);
    const meant =
      known.find((name) => isTypoOf(key.toLowerCase(), name.toLowerCase())) ??
      common.find(([name, count]) => count >= least && isTypoOf(key, name))?.[0];
    return meant === undefined || isRead(key) ? null : meant;
  };
  for (const key of counts.keys()) {
    const meant = meaningOf(key);
    if (meant === null) continue;
    const others = knownInLowerCase.has(meant.toLowerCase())
      ? ''
      : ` That key is set in ${countOf(counts.get(meant) ?? 0, 'other page')}.`;
    for (const owner of owners.filter(({ data }) => Object.hasOwn(data, key) && !Object.hasOwn(data, meant))) {
      const wouldHide = draftKeysIn({ [meant]: owner.data[key] }).length > 0;
      const outcome = wouldHide ? ' The misspelt key does not stop anything from being published.' : others;
      problems.hint(
        wouldHide ? 'maybe-private' : 'misspelled-key',
        owner.placeOfKey(key),
        msg`${describe(key, meant)}${outcome}`,
      );
    }
  }
}

/** Reports the keys that are typos of one that gen reads, or of one that many other pages have. */
export function checkKeyTypos(
  config: Config,
  { pages, folderData }: Records,
  theme: ThemeFiles,
  problems: Problems,
): void {
  const isRead = (key: string): boolean => isReadByOwnTemplates(theme.templates, key) || isInHelpers(theme, key);
  const folders = [...folderData.values()].map(
    ({ label, text, data }): KeyOwner => ({ data, placeOfKey: (key) => at(label, lineOfKey(text, key)) }),
  );
  checkMeta(config, isRead, problems);
  checkPages(config, [...pages, ...folders], isRead, problems);
}
