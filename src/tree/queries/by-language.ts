import { getOrInsert } from '../../base/collections.ts';
import { textOf } from '../../source/fields.ts';
import { languageCodeOf } from '../../source/languages.ts';
import type { Tree } from '../core/tree.ts';

// What differs from language to language. Only a site with the option `languages` reads and sorts by it.

const ENGLISH_WORDS_PER_MINUTE = 200;

/** Where words are longer, fewer are read in a minute. These are rough shares of the English rate. */
const PACE: Record<string, number> = {
  ar: 0.6,
  fi: 0.7,
  pl: 0.75,
  tr: 0.75,
  de: 0.8,
  he: 0.8,
  it: 0.8,
  pt: 0.8,
  ru: 0.8,
  fr: 0.85,
  sv: 0.85,
  nl: 0.9,
  es: 0.95,
};

/** How many words of a tree's language are read in a minute. */
export function wordsPerMinuteIn({ config }: Tree): number {
  return ENGLISH_WORDS_PER_MINUTE * ((config.languages.length > 0 && PACE[config.language.replace(/-.*/, '')]) || 1);
}

const collators = new Map<string, Intl.Collator>();

/** The alphabet of a tree's language. One that Intl does not know would fall back to the machine's. */
export function collatorOf({ config: { languages, language } }: Tree): Intl.Collator | undefined {
  return languages.length === 0
    ? undefined
    : getOrInsert(collators, language, () => new Intl.Collator([language, 'en'], { numeric: true }));
}

/** What a tree's language calls itself. */
export function languageNameOf({ config: { language, meta } }: Tree): string {
  const code = languageCodeOf(language);
  const name =
    textOf(meta.languageName) ??
    (code && new Intl.DisplayNames([code, 'en'], { type: 'language' }).of(code)) ??
    language;
  return name.replace(/^\p{Ll}/u, (first) => first.toLocaleUpperCase(code ?? 'en'));
}
