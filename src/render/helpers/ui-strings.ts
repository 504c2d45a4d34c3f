import { getOrInsert } from '../../base/collections.ts';
import { type Message, msg } from '../../base/messages.ts';
import { didYouMean } from '../../base/suggest.ts';
import { isData, textOf } from '../../source/fields.ts';
import type { Tree } from '../../tree/core/tree.ts';
import { stringsIn } from '../../tree/links/page-references.ts';
import { propertyOf, valueAt } from '../../tree/queries/lists.ts';
import { type CheckedCall, literalOf, TEXT, type ValueType } from '../checker/value-types.ts';
import { localeFor } from './dates.ts';
import { asPrinted, asText, type BuiltInHelper, type HelperCall } from './helper.ts';

const PLACEHOLDER = /\{(\w+)\}/g;

const pluralRules = new Map<string, Intl.PluralRules>();

/** A UI string may be a map of plural forms, from which `count` selects one. */
function pluralFormOf(value: unknown, count: unknown, language: string): string | null {
  if (!isData(value)) return textOf(value);
  const rules = getOrInsert(pluralRules, language, () => new Intl.PluralRules(localeFor(language)));
  return textOf(value[String(count)] ?? value[rules.select(Number(count))] ?? value.other);
}

function uiStringAt({ uiStrings }: Tree, key: string): unknown {
  return propertyOf(uiStrings, key) ?? valueAt(uiStrings, key);
}

/** The keys beside one: those at the top, or for `callouts.tip` those in `callouts`. */
function keysBeside(tree: Tree, key: string): string[] {
  const prefix = key.slice(0, key.lastIndexOf('.') + 1);
  const group = uiStringAt(tree, prefix.slice(0, -1));
  return isData(group) ? Object.keys(group).map((name) => prefix + name) : Object.keys(tree.uiStrings);
}

function describeMissing(tree: Tree, key: string): Message {
  const remedy = didYouMean(key, keysBeside(tree, key), `Add it to theme/words/${tree.config.language}.yaml.`);
  return msg`there is no UI string "${key}".${remedy}`;
}

function translate({ state, options }: HelperCall, typed: unknown): string {
  const { tree } = state.entry;
  const { hash } = options;
  const key = asText(typed);
  const text = pluralFormOf(uiStringAt(tree, key), hash.count, tree.config.language);
  if (text === null) {
    if (hash.optional) return '';
    state.warn('missing-ui-string', options.templateLine, key, () => describeMissing(tree, key));
    return key;
  }
  if (!text.includes('{')) return text;
  return text.replace(PLACEHOLDER, (all, name: string) => (Object.hasOwn(hash, name) ? asPrinted(hash[name]) : all));
}

/** A branch may be meant for one language, so a string is only missing if no language has it. */
function checkTranslate(call: CheckedCall, type: ValueType): ValueType {
  const [key, { tree }] = [literalOf(type), call.site];
  if (typeof key !== 'string' || !call.isReported) return TEXT;
  const texts = tree.trees.flatMap((each) => uiStringAt(each, key) ?? []);
  if (texts.length === 0 && !call.hash.optional) call.report('missing-ui-string', key, describeMissing(tree, key));
  const placeholders = [...stringsIn(texts).join().matchAll(PLACEHOLDER)].map(([, name = '']) => name);
  const unfilled = placeholders.filter((name) => !Object.hasOwn(call.hash, name));
  for (const name of Object.keys(call.hash).filter((each) => !placeholders.includes(each))) {
    const remedy = didYouMean(name, unfilled);
    if (remedy)
      call.report('unknown-argument', name, msg`the UI string "${key}" has no placeholder {${name}}.${remedy}`);
  }
  return TEXT;
}

/** The helper that looks up a theme's UI strings. */
export const WORD_HELPERS: BuiltInHelper[] = [
  { usage: 't "key" [name=value]', takesAnyOption: true, returns: checkTranslate, run: translate },
];
