import { getOrInsert } from '../../base/collections.ts';
import { didYouMean } from '../../base/suggest.ts';
import { isData, textOf } from '../../source/fields.ts';
import { propertyOf, valueAt } from '../../tree/queries/lists.ts';
import { localeFor } from './dates.ts';
import { asPrinted, asText, type Helper, type HelperCall } from './helper.ts';

const pluralRules = new Map<string, Intl.PluralRules>();

/** A word may be a map of plural forms, from which `count` picks. */
function formOf(word: unknown, count: unknown, language: string): string | null {
  if (!isData(word)) return textOf(word);
  const rules = getOrInsert(pluralRules, language, () => new Intl.PluralRules(localeFor(language)));
  return textOf(word[String(count)] ?? word[rules.select(Number(count))] ?? word.other);
}

function translate({ state, options }: HelperCall, typed: unknown): string {
  const { tree } = state.entry;
  const { hash } = options;
  const key = asText(typed);
  const word = formOf(
    propertyOf(tree.uiStrings, key) ?? valueAt(tree.uiStrings, key),
    hash.count,
    tree.config.language,
  );
  if (word === null) {
    if (hash.optional) return '';
    const remedy = (): string =>
      didYouMean(key, Object.keys(tree.uiStrings), `Add it to theme/words/${tree.config.language}.yaml.`);
    state.warn('missing-ui-string', options.templateLine, key, () => `there is no word "${key}".${remedy()}`);
    return key;
  }
  return word.includes('{')
    ? word.replace(/\{(\w+)\}/g, (whole, name: string) => (Object.hasOwn(hash, name) ? asPrinted(hash[name]) : whole))
    : word;
}

/** The helper that gives a theme's words. */
export const WORD_HELPERS: Helper[] = [{ usage: 't "key" [name=value]', takesAnyOption: true, run: translate }];
