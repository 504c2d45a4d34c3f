import { extensionOf, withoutExtension } from '../base/locations.ts';
import type { Data } from './fields.ts';
import type { Options } from './options/options.ts';

/** Normalizes a language code: `pt_br` becomes `pt-BR`. Null if it is not a language code. */
export function languageCodeOf(typed: string): string | null {
  if (!/^[a-z]{2,3}(?:[-_][a-z]{4})?(?:[-_](?:[a-z]{2}|\d{3}))?(?:[-_][a-z\d]{5,8})?$/i.test(typed)) return null;
  const [language = '', ...rest] = typed.toLowerCase().split(/[-_]/);
  const cased = rest.map((part) =>
    part.length === 2 ? part.toUpperCase() : part.length === 4 ? part.charAt(0).toUpperCase() + part.slice(1) : part,
  );
  return [language, ...cased].join('-');
}

/** One of a site's languages, with the metadata and options that it overrides. */
export interface SiteLanguage {
  code: string;
  meta: Data;
  options: Partial<Options>;
}

const LANGUAGE_SUFFIX = /\.([a-z]{2,3}(?:[-_]\w+)*)(\.(?:md|markdown|mdown|mkd|mdx|html?|toml|ya?ml|json))$/i;

/**
 * Splits a content path into its language and the rest: `de/a.md` and `a.de.md` both give `de` and `a.md`.
 * Only pages and data files can have a language suffix.
 */
export function splitLanguage(
  languages: readonly SiteLanguage[],
  path: string,
): { code: string | null; plain: string } {
  if (languages.length === 0) return { code: null, plain: path };
  const declared = (typed = ''): string | undefined => {
    const wanted = typed.replaceAll('_', '-').toLowerCase();
    return languages.find(({ code }) => code.toLowerCase() === wanted)?.code;
  };
  const slash = path.indexOf('/');
  const ofFolder = slash > 0 ? declared(path.slice(0, slash)) : undefined;
  const inner = ofFolder === undefined ? path : path.slice(slash + 1);
  const ofName = declared(LANGUAGE_SUFFIX.exec(inner)?.[1]);
  return {
    code: ofName ?? ofFolder ?? null,
    plain: ofName === undefined ? inner : inner.replace(LANGUAGE_SUFFIX, '$2'),
  };
}

/** The same for a CSV file that is read as data. As an attachment it has no language suffix, so its URL keeps the code. */
export function splitTableLanguage(languages: readonly SiteLanguage[], path: string): ReturnType<typeof splitLanguage> {
  const { code, plain } = splitLanguage(languages, `${withoutExtension(path)}.json`);
  return { code, plain: withoutExtension(plain) + extensionOf(path) };
}

/** The part of a file name that looks like a language suffix, whether or not the site declares that language. */
export function languageSuffixOf(path: string): { typed: string; plain: string } | null {
  const typed = LANGUAGE_SUFFIX.exec(path)?.[1];
  return typed === undefined ? null : { typed, plain: path.replace(LANGUAGE_SUFFIX, '$2') };
}

/** Of the items with one plain path: that of a language, else the shared one, else that of the first language. */
export function itemsInLanguage<Item>(
  { languages, language }: { languages: readonly SiteLanguage[]; language: string },
  items: readonly Item[],
  splitOf: (item: Item) => ReturnType<typeof splitLanguage>,
): Item[] {
  const split = items.map((item) => ({ item, ...splitOf(item) }));
  const rankOf = (code: string | null): number =>
    code === language ? 3 : code === null ? 2 : Number(code === languages[0]?.code);
  const best = new Map<string, number>();
  for (const { code, plain } of split) best.set(plain, Math.max(best.get(plain) ?? 1, rankOf(code)));
  return split.filter(({ code, plain }) => rankOf(code) === best.get(plain)).map(({ item }) => item);
}
