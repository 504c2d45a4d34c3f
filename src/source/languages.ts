import type { Data } from './fields.ts';
import type { Options } from './options/options.ts';

/** A language code in its usual spelling: `pt_br` is `pt-BR`. Null for what is none. */
export function languageCodeOf(typed: string): string | null {
  if (!/^[a-z]{2,3}(?:[-_][a-z]{4})?(?:[-_](?:[a-z]{2}|\d{3}))?(?:[-_][a-z\d]{5,8})?$/i.test(typed)) return null;
  const [language = '', ...rest] = typed.toLowerCase().split(/[-_]/);
  const cased = rest.map((part) =>
    part.length === 2 ? part.toUpperCase() : part.length === 4 ? part.charAt(0).toUpperCase() + part.slice(1) : part,
  );
  return [language, ...cased].join('-');
}

/** One of a site's languages, with what it replaces. */
export interface Language {
  code: string;
  meta: Data;
  options: Partial<Options>;
}

const MARKABLE = /\.([a-z]{2,3}(?:[-_]\w+)*)(\.(?:md|markdown|mdown|mkd|mdx|html?|toml|ya?ml|json))$/i;

/**
 * The language that a path in the content names, and the path without that: `de/a.md` and `a.de.md` are both `a.md`.
 * Only pages and data files can have it in their name.
 */
export function splitLanguage(languages: readonly Language[], path: string): { code: string | null; plain: string } {
  if (languages.length === 0) return { code: null, plain: path };
  const declared = (typed = ''): string | undefined => {
    const wanted = typed.replaceAll('_', '-').toLowerCase();
    return languages.find(({ code }) => code.toLowerCase() === wanted)?.code;
  };
  const slash = path.indexOf('/');
  const ofFolder = slash > 0 ? declared(path.slice(0, slash)) : undefined;
  const inner = ofFolder === undefined ? path : path.slice(slash + 1);
  const ofName = declared(MARKABLE.exec(inner)?.[1]);
  return { code: ofName ?? ofFolder ?? null, plain: ofName === undefined ? inner : inner.replace(MARKABLE, '$2') };
}

/** What a file's name has in the place of a language, whether or not the site declares it. */
export function languageLikePartOf(path: string): { typed: string; plain: string } | null {
  const typed = MARKABLE.exec(path)?.[1];
  return typed === undefined ? null : { typed, plain: path.replace(MARKABLE, '$2') };
}
