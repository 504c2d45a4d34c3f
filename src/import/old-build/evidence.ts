import { addTo, lazy } from '../../base/collections.ts';
import { textOfHtml } from '../../markdown/html/html-text.ts';
import { barePathOf, pathOfUrl } from '../../publish/old-urls.ts';
import { textsOf } from '../../source/fields.ts';
import { languageSuffixOf } from '../../source/languages.ts';
import type { Entry } from '../../tree/core/entry.ts';
import { nameKeyOf } from '../paths.ts';
import { titlesOf } from './built-page.ts';
import { type BuiltPage, textAt } from './old-build.ts';
import { shinglesOf } from './shingles.ts';

/** A source file that may have produced an old page. */
export interface SourcePage {
  entry: Entry;
  /** The URLs that the old settings suggest. Null if they exclude it. */
  inferred: string[] | null;
  /** The names in its path, as keys, without a last `index`. */
  segments: string[];
  shingles: Int32Array;
  /** The letters of a text that is too short to have shingles. */
  shortText: string;
}

/** What a source and an old page have in common. */
export interface Evidence {
  source: SourcePage;
  page: BuiltPage;
  /** Whether the page is at the URL that the old settings suggest. */
  hasUrl: boolean;
  /** Whether its URL ends in the source's file name, slug or title. */
  hasName: boolean;
  hasTitle: boolean;
  /** The share of the source's text that is on the page. Null if either has no text to compare. */
  text: number | null;
  /** How many names the two paths share. The source's year counts as one. */
  sharedNames: number;
  /** The same, as a share of all their names. */
  pathShare: number;
  /** How many sources have most of their text on the page. A list of posts has several. */
  textsOnPage: number;
  /** How many shingles the page has. */
  pageLength: number;
}

/** The share of a text that must be on a page. The rest may be edits, or the output of shortcodes. */
export const MOST_OF_TEXT = 0.5;
const SAMPLES_PER_TEXT = 12;
/** A title, name or phrase that more sources share tells nothing, and comparing them all would be quadratic. */
const MAX_SHARING = 40;
const URL_KEYS = ['slug', 'permalink', 'url', 'path', 'id', 'abbrlink'];
const PREFIX = /^(?:\d{4}-\d\d?-\d\d?|\d{1,3})[-_. ]+(?=.)/;
const TOP_FOLDER = /^(?:content|src|source|site|pages|docs|www)$/;
/** The folders of lists that a generator makes, whose pages are named like any topic. */
const TERM_FOLDER = /^(?:tags?|topics?|categor(?:y|ies)|authors?|series|page)$/;

function segmentsOf(path: string): string[] {
  return path.split('/').flatMap((name) => nameKeyOf(name.replace(PREFIX, '')) || []);
}

export function sourceOf(entry: Entry, inferred: string[] | null): SourcePage {
  const { typed: language = '', plain = entry.sourcePath ?? '' } = languageSuffixOf(entry.sourcePath ?? '') ?? {};
  const path = plain.replace(/\.\w+$/, '').replace(/(?:^|\/)(?:_?index|readme)$/i, '');
  const html = entry.document.html.toString();
  const shingles = Int32Array.from(shinglesOf(html));
  // Code and the output of slots differ between generators.
  const shortText = shingles.length > 0 || /\0|<(?:pre|math|svg)/.test(html) ? '' : nameKeyOf(textOfHtml(html));
  return { entry, inferred, segments: segmentsOf(`${language}/${path}`), shingles, shortText };
}

/** What the last part of a source's URL may be. That of the home page is empty. */
function namesOf({ entry, segments }: SourcePage, hasText: boolean): string[] {
  const data = entry.page?.data ?? {};
  const written = URL_KEYS.flatMap((key) => textsOf(data[key])).map((url) => segmentsOf(barePathOf(url)).at(-1) ?? '');
  // A repository's README is seldom its site's home page, so only its text can show that.
  const isIndex = (hasText ? /(?:^|\/)(?:_?index|readme)\.\w+$/i : /(?:^|\/)_?index\.\w+$/).test(
    entry.sourcePath ?? '',
  );
  const isHome = isIndex && segments.every((name) => TOP_FOLDER.test(name));
  const own = [segments.at(-1), ...segmentsOf(entry.facts.slug), ...segmentsOf(entry.facts.title.replaceAll('/', ''))];
  return [...written, ...(isHome ? [''] : []), ...own.flatMap((name) => name || [])];
}

function shareOf(
  { shingles, shortText }: SourcePage,
  onPage: ReadonlySet<number>,
  letters: () => string,
): number | null {
  if (shingles.length === 0) return shortText === '' ? null : Number(letters().includes(shortText));
  let count = 0;
  for (const shingle of shingles) if (onPage.has(shingle)) count++;
  return count / shingles.length;
}

/** The evidence for each pair of a source and a page that share a URL, a name, a title or some text. */
export function gatherEvidence(sources: readonly SourcePage[], pages: readonly BuiltPage[]): Evidence[] {
  const hasText = pages.some(({ head }) => head);
  const byKey = new Map<string, SourcePage[]>();
  const bySample = new Map<number, SourcePage[]>();
  const keysOf = new Map<SourcePage, Set<string>>();
  for (const source of sources) {
    const { entry, inferred, segments, shingles } = source;
    const keys = new Set([
      ...(inferred ?? []).slice(0, 1).map((url) => `url ${barePathOf(pathOfUrl(url))}`),
      ...namesOf(source, hasText).map((name) => `name ${name}`),
      ...[entry.facts.title, entry.document.lead.heading?.text ?? ''].map((title) => `title ${nameKeyOf(title)}`),
      ...[2, 3].map((length) => `path ${segments.slice(-length)}`),
    ]);
    keys.delete('title ');
    keysOf.set(source, keys);
    for (const key of keys) addTo(byKey, key, source);
    const step = Math.ceil(shingles.length / SAMPLES_PER_TEXT);
    for (let index = 0; index < shingles.length; index += step) addTo(bySample, shingles[index] as number, source);
  }
  return pages.flatMap((page) => {
    const bare = barePathOf(page.url);
    const segments = segmentsOf(bare);
    const [url, name] = [`url ${bare}`, `name ${segments.at(-1) ?? ''}`];
    const titles = page.head ? titlesOf(page.head).map((title) => `title ${nameKeyOf(title)}`) : [];
    const html = textAt(page.location);
    const onPage = page.head && new Set(shinglesOf(html));
    const letters = lazy(() => nameKeyOf(textOfHtml(html)));
    const candidates = new Set<SourcePage>();
    const add = (found: readonly SourcePage[] | undefined): void => {
      if (found && found.length <= MAX_SHARING) for (const source of found) candidates.add(source);
    };
    for (const key of [url, name, ...titles, ...[2, 3].map((length) => `path ${segments.slice(-length)}`)])
      add(byKey.get(key));
    const sampleHits = new Map<SourcePage, number>();
    for (const shingle of onPage ?? []) {
      const found = bySample.get(shingle);
      if (found && found.length <= MAX_SHARING)
        for (const source of found) sampleHits.set(source, (sampleHits.get(source) ?? 0) + 1);
    }
    // A common phrase gives one hit by chance.
    for (const [source, hits] of sampleHits)
      if (hits >= Math.min(source.shingles.length, SAMPLES_PER_TEXT) / 4) candidates.add(source);
    const termFolder = segments.slice(0, -1).find((each) => TERM_FOLDER.test(each));
    const shares = [...candidates].map((source) => ({ source, text: onPage && shareOf(source, onPage, letters) }));
    const textsOnPage = shares.filter(({ source, text }) => !source.shortText && (text ?? 0) >= MOST_OF_TEXT).length;
    return shares.map(({ source, text }) => {
      const keys = keysOf.get(source) as Set<string>;
      const shared = source.segments.filter((each) => segments.includes(each)).length;
      const isTermPage =
        termFolder !== undefined && !source.segments.includes(termFolder) && (text ?? 0) < MOST_OF_TEXT;
      return {
        ...{ source, page, text, textsOnPage, pageLength: onPage?.size ?? 0 },
        hasUrl: keys.has(url),
        hasName: keys.has(name) && !isTermPage,
        hasTitle: titles.some((title) => keys.has(title)) && !isTermPage,
        sharedNames: shared + Number(segments.includes(`${source.entry.facts.date?.year}`)),
        pathShare: (2 * shared + 1) / (source.segments.length + segments.length + 1),
      };
    });
  });
}
