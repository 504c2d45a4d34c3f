import { addTo } from '../../base/collections.ts';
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
  uncertain: Map<SourcePage, UncertainMatch>;
}

/** Below this share of its text, a page shows something else, such as a password prompt. */
const LITTLE_OF_TEXT = 0.15;
const NEARLY_ALL_TEXT = 0.8;
/** The shingles of a text that is too long to be on a page by chance. */
const LONG_TEXT = 10;
/** Scores that differ by less are a tie. */
const MARGIN = 0.03;
const USUAL_FOLDER = /^(?:content|src|source|site|data|pages?|posts?|blog|articles|docs|\d+)$/;

function scoreOf({ hasUrl, hasName, hasTitle, text, pathShare }: Evidence): number {
  return 3 * Number(hasUrl) + 2 * Number(hasTitle) + Number(hasName) + 3 * (text ?? 0) + pathShare;
}

/** Whether the text of a source is missing from a page. Themes do not print the short text of every list page. */
function textDiffers({ source, text, hasUrl }: Evidence): boolean {
  const isLocked = Boolean(source.entry.data.values.password);
  if (isLocked && text === null) return true;
  return text !== null && text < LITTLE_OF_TEXT && (!hasUrl || isLocked || source.shingles.length >= LONG_TEXT);
}

/** How well a page in an output folder matches a source. One sign alone is rarely enough. */
function strengthByContent(evidence: Evidence): 'strong' | 'weak' | null {
  const { source, hasUrl, hasName, hasTitle, text, textsOnPage } = evidence;
  const hasText = (text ?? 0) >= MOST_OF_TEXT;
  const isLong = source.shingles.length >= LONG_TEXT;
  const signs = Number(hasUrl || hasName) + Number(hasTitle) + Number(hasText);
  // Only its own text on its own page outweighs settings that exclude a source.
  if (source.inferred === null) return hasText && isLong && signs === 3 ? 'strong' : null;
  if (textDiffers(evidence)) return hasUrl || signs === 2 ? 'weak' : null;
  if (hasUrl || signs >= 2 || (isLong && textsOnPage === 1 && (text ?? 0) >= NEARLY_ALL_TEXT)) return 'strong';
  return hasTitle || hasName || (hasText && isLong) ? 'weak' : null;
}

/** How well a URL alone matches. A name counts if the source's folder fits too, or has several such sources. */
function strengthByUrl({ source, page, hasUrl, hasName }: Evidence, namedInFolder: number): 'strong' | 'weak' | null {
  if (source.inferred === null || !(hasUrl || hasName)) return null;
  if (source.entry.data.values.password) return 'weak';
  const plain = page.url.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
  const folderFits = source.segments.slice(0, -1).every((name) => USUAL_FOLDER.test(name) || plain.includes(name));
  return hasUrl || folderFits || namedInFolder > 1 ? 'strong' : 'weak';
}

function groupBy<Key>(list: readonly Evidence[], keyOf: (evidence: Evidence) => Key): Map<Key, Evidence[]> {
  const groups = new Map<Key, Evidence[]>();
  for (const evidence of list) addTo(groups, keyOf(evidence), evidence);
  return groups;
}

/** Pairs sources with old pages, the best evidence first. Where two pairs tie, neither is taken. */
export function matchPages(sources: readonly SourcePage[], pages: readonly BuiltPage[]): Matches {
  const all = gatherEvidence(sources, pages);
  const folderOf = ({ source }: Evidence): string => `${source.segments.slice(0, -1)}`;
  const named = all.filter(({ hasName }) => hasName);
  const namedByFolder = new Map(
    [...groupBy(named, folderOf)].map(([folder, list]) => [folder, new Set(list.map(({ source }) => source)).size]),
  );
  const byStrength = groupBy(all, (each) =>
    each.page.head ? strengthByContent(each) : strengthByUrl(each, namedByFolder.get(folderOf(each)) ?? 0),
  );
  const [strong = [], weak = []] = (['strong', 'weak'] as const).map((strength) =>
    byStrength
      .get(strength)
      ?.sort((left, right) => scoreOf(right) - scoreOf(left) || left.page.url.length - right.page.url.length),
  );
  const [byPage, bySource] = [groupBy(strong, ({ page }) => page), groupBy(strong, ({ source }) => source)];
  const { certain, uncertain }: Matches = { certain: new Map(), uncertain: new Map() };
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
      taken.add(page);
    }
  }
  for (const { source, page, hasTitle, text } of strong) {
    if (taken.has(page) || contested.has(page) || !hasTitle || (text ?? 0) < NEARLY_ALL_TEXT) continue;
    if (certain.get(source)?.push(page)) taken.add(page);
  }
  for (const { source, page } of weak.filter(isFree))
    if (!uncertain.has(source)) uncertain.set(source, { pages: [page], wasPublic: false });
  return { certain, uncertain };
}
