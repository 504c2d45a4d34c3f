import { getOrInsert } from '../../base/collections.ts';
import { didYouMean } from '../../base/suggest.ts';
import { isData, textOf } from '../../source/fields.ts';
import { propertyOf, valueAt } from '../../tree/queries/lists.ts';
import { localeFor } from './dates.ts';
import { asPrinted, asText, type Helper, type HelperCall } from './helper.ts';

const pluralRules = new Map<string, Intl.PluralRules>();

/** A UI string may be a map of plural forms, from which `count` selects one. */
function pluralFormOf(value: unknown, count: unknown, language: string): string | null {
  if (!isData(value)) return textOf(value);
  const rules = getOrInsert(pluralRules, language, () => new Intl.PluralRules(localeFor(language)));
  return textOf(value[String(count)] ?? value[rules.select(Number(count))] ?? value.other);
}

function translate({ state, options }: HelperCall, typed: unknown): string {
  const { uiStrings, config } = state.entry.tree;
  const { hash } = options;
  const key = asText(typed);
  const text = pluralFormOf(propertyOf(uiStrings, key) ?? valueAt(uiStrings, key), hash.count, config.language);
  if (text === null) {
    if (hash.optional) return '';
    const remedy = (): string =>
      didYouMean(key, Object.keys(uiStrings), `Add it to theme/words/${config.language}.yaml.`);
    state.warn('missing-ui-string', options.templateLine, key, () => `there is no word "${key}".${remedy()}`);
    return key;
  }
  if (!text.includes('{')) return text;
  return text.replace(/\{(\w+)\}/g, (all, name: string) => (Object.hasOwn(hash, name) ? asPrinted(hash[name]) : all));
}

/** The helper that looks up a theme's UI strings. */
export const WORD_HELPERS: Helper[] = [{ usage: 't "key" [name=value]', takesAnyOption: true, run: translate }];
