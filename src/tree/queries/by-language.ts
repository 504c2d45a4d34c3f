import { getOrInsert } from '../../base/collections.ts';
import { textOf } from '../../source/fields.ts';
import { languageCodeOf } from '../../source/languages.ts';
import type { Tree } from '../core/tree.ts';

// Reading speed and sort order depend on the language only in a site with the option `languages`.

const ENGLISH_WORDS_PER_MINUTE = 200;

/** Reading speed as a rough fraction of the English rate. Languages with longer words are slower. */
const READING_SPEEDS: Record<string, number> = {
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

export function wordsPerMinuteIn({ config }: Tree): number {
  return (
    ENGLISH_WORDS_PER_MINUTE *
    ((config.languages.length > 0 && READING_SPEEDS[config.language.replace(/-.*/, '')]) || 1)
  );
}

const collators = new Map<string, Intl.Collator>();

/** The sort order of a tree's language. The fallback is English, or Intl would use the machine's locale. */
export function collatorOf({ config: { languages, language } }: Tree): Intl.Collator | undefined {
  if (languages.length === 0) return undefined;
  return getOrInsert(collators, language, () => new Intl.Collator([language, 'en'], { numeric: true }));
}

/** The native name of a tree's language, such as `Deutsch`. */
export function languageNameOf({ config: { language, meta } }: Tree): string {
  const code = languageCodeOf(language);
  const name =
    textOf(meta.languageName) ??
    (code && new Intl.DisplayNames([code, 'en'], { type: 'language' }).of(code)) ??
    language;
  return name.replace(/^\p{Ll}/u, (first) => first.toLocaleUpperCase(code ?? 'en'));
}
