import { addTo } from '../../base/collections.ts';
import { folderOf } from '../../base/locations.ts';
import { barePathOf } from '../../publish/old-urls.ts';
import { nameKeyOf } from '../paths.ts';
import { type Evidence, gatherEvidence, MOST_OF_TEXT, type SourcePage } from './evidence.ts';
import type { BuiltPage } from './old-build.ts';

/** A source that may have been one of some old pages. */
export interface UncertainMatch {
  pages: BuiltPage[];
  /** Whether it is only unknown which of them it was. */
  wasPublic: boolean;
}

/** Which source produced which old page. A source in neither map produced none. */
export interface Matches {
  /** A source's own page, followed by the pages that repeat it. */
  certain: Map<SourcePage, BuiltPage[]>;
  /** The share of its text that is on that page, for each source that has much more. */
  partial: Map<SourcePage, number>;
  uncertain: Map<SourcePage, UncertainMatch>;
}

const NEARLY_ALL_TEXT = 0.8;
/** The shingles of a text that is too long to be on a page by chance. */
const LONG_TEXT = 10;
/** The shingles of five words. */
const SENTENCE = 3;
/** Scores that differ by less are a tie. */
const MARGIN = 0.03;
const LIST_URL = /\/(?:tags|categories|authors|series|archives?|search|posts?|blog)$/;
const USUAL_FOLDER = /^(?:en|content|src|source|site|data|pages?|posts?|blog|articles|docs|\d+)$/;

function scoreOf({ hasUrl, hasName, hasTitle, text, sharedNames, pathShare, page }: Evidence): number {
  // With only a URL to go by, the shorter of two paths is not the likelier one.
  const path = page.head ? pathShare : sharedNames / (sharedNames + 1);
  return 3 * Number(hasUrl) + 2 * Number(hasTitle) + Number(hasName) + 3 * (text ?? 0) + path;
}

/** Whether a page shows something other than a source's text, such as a teaser or a password prompt. */
function textDiffers({ source: { entry }, text, hasUrl }: Evidence): boolean {
  if (entry.data.values.password) return (text ?? 0) < MOST_OF_TEXT;
  // Many themes do not print the text of a page that lists others.
  const isList = entry.type !== 'file' && hasUrl;
  return text !== null && text < MOST_OF_TEXT && !isList;
}

/** How well a page in an output folder matches a source. One sign alone is rarely enough. */
function strengthByContent(evidence: Evidence): 'strong' | 'weak' | null {
  const { source, hasUrl, hasName, hasTitle, text, textsOnPage } = evidence;
  const hasText = (text ?? 0) >= MOST_OF_TEXT;
  const isLong = source.shingles.length >= LONG_TEXT;
  const signs = Number(hasUrl || hasName) + Number(hasTitle) + Number(hasText);
  // A source that the settings exclude only claims a page that is surely its own.
  if (source.inferred === null) return hasText && isLong && signs === 3 ? 'strong' : null;
  if (textDiffers(evidence)) return hasUrl || hasTitle ? 'weak' : null;
  const isWhole = isLong ? (text ?? 0) >= NEARLY_ALL_TEXT : text === 1 && source.shingles.length >= SENTENCE;
  // A home page shows the text of others.
  if (hasUrl || signs >= 2 || (isWhole && textsOnPage === 1 && evidence.page.url !== '/')) return 'strong';
  return hasTitle || hasName || (hasText && isLong) ? 'weak' : null;
}

/** Whether the folders of a source are usual ones, or are in a page's URL too. */
function folderFits({ source, page }: Evidence): boolean {
  const plain = nameKeyOf(page.url);
  return source.segments.slice(0, -1).every((name) => USUAL_FOLDER.test(name) || plain.includes(name));
}

/** Rates matches by URL alone. A name counts if the source's folder fits too, or if a sibling moved in the same way. */
function urlRater(all: readonly Evidence[]): (evidence: Evidence) => 'strong' | 'weak' | null {
  const isOnlyName = (each: Evidence): boolean => each.hasName && !each.hasUrl && !folderFits(each);
  const isListUrl = ({ page }: Evidence): boolean => LIST_URL.test(barePathOf(page.url));
  const moveOf = ({ source, page }: Evidence): string =>
    `${source.segments.slice(0, -1)} ${folderOf(barePathOf(page.url)).replace(/\d/g, '0')}`;
  const claimed = new Set(
    all.filter((each) => each.hasUrl || (each.hasName && !isOnlyName(each))).map(({ page }) => page),
  );
  const moves = groupBy(
    all.filter((each) => isOnlyName(each) && !isListUrl(each) && !claimed.has(each.page)),
    moveOf,
  );
  return (evidence) => {
    const { source, hasUrl, hasName } = evidence;
    if (source.inferred === null || !(hasUrl || hasName)) return null;
    const isSupported = !isListUrl(evidence) && moves.get(moveOf(evidence))?.some((other) => other.source !== source);
    return !source.entry.data.values.password && (!isOnlyName(evidence) || isSupported) ? 'strong' : 'weak';
  };
}

function groupBy<Key>(list: readonly Evidence[], keyOf: (evidence: Evidence) => Key): Map<Key, Evidence[]> {
  const groups = new Map<Key, Evidence[]>();
  for (const evidence of list) addTo(groups, keyOf(evidence), evidence);
  return groups;
}

/** Pairs sources with old pages, the best evidence first. Where two pairs tie, neither is taken. */
export function matchPages(sources: readonly SourcePage[], pages: readonly BuiltPage[]): Matches {
  const gathered = gatherEvidence(sources, pages);
  // Like a sitemap, pages that a script fills in the browser have no text to compare.
  const hasText = gathered.some(({ text, pageLength }) => (text ?? 0) >= MOST_OF_TEXT || pageLength >= LONG_TEXT);
  const all = hasText ? gathered : gathered.map((each) => ({ ...each, text: null }));
  const byUrl = hasText ? null : urlRater(all);
  const byStrength = groupBy(all, (each) => (byUrl && !each.hasTitle ? byUrl(each) : strengthByContent(each)));
  const [strong = [], weak = []] = (['strong', 'weak'] as const).map((strength) =>
    byStrength
      .get(strength)
      ?.sort((left, right) => scoreOf(right) - scoreOf(left) || left.page.url.length - right.page.url.length),
  );
  const [byPage, bySource] = [groupBy(strong, ({ page }) => page), groupBy(strong, ({ source }) => source)];
  const { certain, partial, uncertain }: Matches = { certain: new Map(), partial: new Map(), uncertain: new Map() };
  const [taken, contested] = [new Set<BuiltPage>(), new Set<BuiltPage>()];
  const isFree = ({ source, page }: Evidence): boolean => !certain.has(source) && !taken.has(page);
  for (const best of strong) {
    const { source, page } = best;
    if (!isFree(best) || uncertain.has(source)) continue;
    const tiesIn = (list: Evidence[] = []): Evidence[] =>
      list.filter((other) => isFree(other) && scoreOf(other) > scoreOf(best) - MARGIN);
    const [rivals, places] = [tiesIn(byPage.get(page)), tiesIn(bySource.get(source))];
    // Two pages with the text of one source are copies, but two URLs with its name may be different pages.
    if (rivals.length > 1 || (places.length > 1 && best.text === null)) {
      uncertain.set(source, { pages: places.map((each) => each.page), wasPublic: places.length >= rivals.length });
      for (const each of places) contested.add(each.page);
    } else {
      certain.set(source, [page]);
      const missing = (1 - (best.text ?? 1)) * source.shingles.length;
      if ((best.text ?? 1) < NEARLY_ALL_TEXT && missing >= LONG_TEXT) partial.set(source, best.text ?? 0);
      taken.add(page);
    }
  }
  for (const { source, page, hasTitle, text } of strong) {
    if (taken.has(page) || contested.has(page) || !hasTitle || (text ?? 0) < NEARLY_ALL_TEXT) continue;
    if (certain.get(source)?.push(page)) taken.add(page);
  }
  for (const { source, page } of weak.filter(isFree))
    if (!uncertain.has(source)) uncertain.set(source, { pages: [page], wasPublic: false });
  return { certain, partial, uncertain };
}
