import { mayBeUnlisted } from '../../publish/newly-public.ts';
import { barePathOf, pathOfUrl } from '../../publish/old-urls.ts';
import { isRepositoryBoilerplate } from '../../source/names.ts';
import { type Entry, labelOfEntry } from '../../tree/core/entry.ts';
import type { OldSite } from '../old-site.ts';
import { plainUrl, type Survey } from '../survey.ts';
import { filesOf } from './built-files.ts';
import { type SourcePage, sourceOf } from './evidence.ts';
import { generatedPagesOf } from './generated-pages.ts';
import { matchPages } from './match.ts';
import type { BuiltPage, OldBuild } from './old-build.ts';

/** What an old build shows about a site's sources. Pages are named by their labels. */
export interface Comparison {
  build: OldBuild;
  /** The description of the old site, corrected by the build. */
  old: OldSite;
  /** The source paths of the pages that match. */
  matched: string[];
  /** How many pages the settings alone would publish. */
  expected: number;
  /** The pages that those settings would publish, and that the build does not have. */
  unpublished: string[];
  /** Each is followed by the URLs that it may have had. Those that may have been private are held back. */
  uncertain: { label: string; urls: string[]; wasPublic: boolean }[];
  /** The pages that the build has, although the settings exclude them. They may be left from an earlier build. */
  excluded: string[];
  /** The pages that match, but have text that their old page lacks. Each is followed by the share that it has. */
  partial: string[];
  /** The old URLs of the drafts, and of the excluded and uncertain pages. */
  heldUrls: Set<string>;
  /** How many of its pages match no source, and are no usual list. */
  unexplained: number;
  /** The drafts and future posts that the build has. */
  drafts: string[];
}

const USUAL_LIST = /^\/(?:404\.html)?$|\/(?:tags?|topics?|categor\w+|authors?|series|archives?|page\d*)\//;
const IN_ANY_SITE = /^(?:\w+\/)?(?:_?index|(?:about|contact)(?:\/_?index)?)\.\w+$/i;
/** So few pages can match by chance. */
const FEW_PAGES = 4;

/** A source's URLs: that of its page, the copies of that, and the inferred aliases and feeds that may be right. */
function urlsOfMatch({ inferred }: SourcePage, pages: readonly BuiltPage[], build: OldBuild): string[] {
  const [{ url, head }, ...copies] = pages as [BuiltPage, ...BuiltPage[]];
  const [first = '', ...others] = (inferred ?? []).map(plainUrl);
  const canonical = head?.tags.get('canonical') ?? head?.tags.get('og:url');
  // A host served `a.html` at `/a`. The page goes to `/a/`, which keeps both.
  const wasBare =
    url.endsWith('.html') &&
    (others.includes(url) ? first === `${barePathOf(url)}/` : pathOfUrl(canonical ?? '').endsWith(barePathOf(url)));
  const extras = others.filter((each) => build.mayHave(each));
  return [...(wasBare ? [`${barePathOf(url)}/`] : []), url, ...copies.map((copy) => copy.url), ...extras];
}

/** Matches the pages of a site, drafts included, with those of its old build. */
export function compare(survey: Survey, build: OldBuild): Comparison {
  const { old, tree } = survey;
  const hasSource = ({ page }: Entry): boolean => page !== null && !page.isStub && !page.isUnreadable;
  const published = new Set(survey.entries.filter(hasSource).map(({ sourcePath }) => sourcePath));
  const sources = tree.trees
    .flatMap((each) => [
      ...each.allPages,
      ...(each.withHidden?.pages.filter(({ sourcePath }) => !published.has(sourcePath)) ?? []),
    ])
    .filter(hasSource)
    .map((entry) => sourceOf(entry, survey.isEncrypted(entry) ? null : old.urlsOf(survey.pageOf(entry))));
  const { certain, partial, uncertain } = matchPages(sources, build.pages);
  const claimed = new Set([...certain.values()].flat());
  const unclaimed = build.pages.filter((page) => !claimed.has(page));
  const result: Omit<Comparison, 'old'> = {
    ...{ build, matched: [], expected: 0, unpublished: [], uncertain: [], excluded: [], partial: [], drafts: [] },
    heldUrls: new Set(),
    unexplained: unclaimed.filter(({ url }) => !USUAL_LIST.test(url)).length,
  };
  const urlsByPath = new Map<string, string[] | null>();
  for (const source of sources) {
    const { entry, inferred } = source;
    const [pages, doubt, label] = [certain.get(source), uncertain.get(source), labelOfEntry(entry)];
    const isDraft = !published.has(entry.sourcePath);
    const cannotTell = !pages && inferred?.length && mayBeUnlisted(entry, build.folder === null);
    // A draft or a future post stays what it is, and gets its URL by the settings once it is published.
    const unmatched = isDraft || cannotTell ? inferred : doubt?.wasPublic ? [] : null;
    urlsByPath.set(survey.pageOf(entry).path, pages && inferred ? urlsOfMatch(source, pages, build) : unmatched);
    for (const { url } of (isDraft || !inferred ? pages : doubt?.pages) ?? []) result.heldUrls.add(url);
    if (pages && (isDraft || !inferred)) result[isDraft ? 'drafts' : 'excluded'].push(label);
    if (isDraft || cannotTell || !inferred) continue;
    if (pages || !isRepositoryBoilerplate(entry.sourcePath ?? '')) result.expected++;
    if (pages || doubt?.wasPublic) result.matched.push(entry.sourcePath ?? '');
    if (partial.has(source)) result.partial.push(`${label} (${Math.round(100 * (partial.get(source) ?? 0))}%)`);
    if (doubt) result.uncertain.push({ label, urls: doubt.pages.map(({ url }) => url), wasPublic: doubt.wasPublic });
    else if (!pages) result.unpublished.push(label);
  }
  const urlsOf: OldSite['urlsOf'] = (page) => {
    const known = urlsByPath.get(page.path);
    if (known !== undefined) return known;
    const inferred = old.urlsOf(page);
    return !inferred?.length || inferred.some((url) => build.mayHave(url)) ? inferred : null;
  };
  return {
    ...result,
    old: { ...old, ...generatedPagesOf(old, build, unclaimed), ...filesOf(survey, build, urlsByPath), urlsOf },
  };
}

/** Whether enough pages match. If not, the build is of another site, or is long out of date. */
export function isSameSite({ matched, expected, unexplained }: Comparison): boolean {
  const { length } = matched;
  const allowed = matched.every((path) => IN_ANY_SITE.test(path)) ? 0 : 2 * length;
  const mayBeChance = length <= FEW_PAGES && length < expected && unexplained > allowed;
  return length > 0 && length * 2 >= expected && !mayBeChance;
}
