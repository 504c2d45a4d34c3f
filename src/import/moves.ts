import { folderOf } from '../base/locations.ts';
import { isExternal } from '../base/url-paths.ts';
import { FEED_FILE } from '../features/redirects.ts';
import { withoutBasePath } from '../publish/old-urls.ts';
import { draftKeysIn } from '../source/front-matter/draft-keys.ts';
import type { Entry } from '../tree/core/entry.ts';
import { publishedInSite } from '../tree/links/lookups.ts';
import type { FilePlan } from './fit/files.ts';
import { destinationOf, type Move } from './fit/redirects.ts';
import type { OldPage } from './old-site.ts';
import { plainUrl, type Survey } from './survey.ts';

/** The generated page that replaces an old template, such as a feed or an archive, judging by its URL. */
export function replacementFor(url: string, { tree }: Survey): Entry | undefined {
  if (FEED_FILE.test(url)) return /feed|atom|rss|index/.test(url) ? tree.root : undefined;
  const name = /([a-z]*)(?:\/|\.html)$/.exec(url)?.[1] ?? '';
  if (name === 'search' && tree.config.search) return tree.root;
  const taxonomy =
    name === 'categories' ? (tree.taxonomies.get(name) ?? tree.taxonomies.get('tags')) : tree.taxonomies.get(name);
  return /^(?:archives?|blog|posts|news)$/.test(name) ? (tree.archiveIndex ?? undefined) : taxonomy;
}

function isHiddenByExpiry({ facts, tree, data }: Entry): boolean {
  return (
    facts.expiresAt !== null &&
    facts.expiresAt <= tree.config.now &&
    draftKeysIn(data.values).length === 0 &&
    /expir/i.test(facts.draft?.reason ?? '')
  );
}

/** Every old URL, with its new target. */
export function movesOf(survey: Survey, { unread }: FilePlan): Move[] {
  const { old, tree, oldUrls } = survey;
  const ofEntries = [...oldUrls].flatMap(([to, urls]) => (urls ?? []).map((url) => ({ old: url, to })));
  const listed = (old.redirects?.(survey.pages) ?? []).flatMap(([url, target]): Move[] => {
    if (/^https?:/.test(target)) return [{ old: plainUrl(url), to: target }];
    const entry = isExternal(target)
      ? undefined
      : (survey.find(target) ?? survey.find(withoutBasePath(target, tree.config.basePath)));
    const to = destinationOf(target, entry);
    return to ? [{ old: plainUrl(url), to }] : [];
  });
  const ofTemplates = [...unread.values()].flat().flatMap((url) => {
    const to = replacementFor(plainUrl(url), survey);
    return to ? { old: plainUrl(url), to } : [];
  });
  // gen makes no page for a taxonomy without terms.
  const ofEmpty = tree.trees.flatMap(({ config, taxonomies, root }) => {
    const language = config.prefix === '' ? null : config.language;
    return ['tags', ...(old.taxonomies ?? []), ...config.taxonomies]
      .filter((taxonomy) => !taxonomies.has(taxonomy) && (taxonomy !== 'tags' || old.taxonomies?.length))
      .flatMap((taxonomy) => old.termUrlsOf?.({ taxonomy, name: null, page: null, language }) ?? [])
      .map((url) => ({ old: plainUrl(url), to: root }));
  });
  // Other sites still link to an expired page, so its URL redirects to its folder.
  const ofExpired = tree.trees.flatMap((each) =>
    (each.withHidden?.pages ?? []).filter(isHiddenByExpiry).flatMap((entry) => {
      const to = survey.find(folderOf(survey.pathOf(entry.stem ?? ''))) ?? each.root;
      const url = old.urlsOf(survey.pageOf(entry))?.[0];
      return url === undefined ? [] : { old: plainUrl(url), to };
    }),
  );
  return [...ofEntries, ...listed, ...ofTemplates, ...ofEmpty, ...ofExpired];
}

/** The pages that gen can neither read nor replace, each with its old URL. */
export function lostPagesOf({ tree }: Survey, { unread }: FilePlan, moves: readonly Move[]): Map<OldPage, string> {
  const moved = new Set(moves.map(({ old }) => old));
  const isLost = (url: string): boolean =>
    !/\.(?:s?css|js)$|^\/(?:sitemap\.xml|robots\.txt|404\b)/.test(url) &&
    !moved.has(plainUrl(url)) &&
    !publishedInSite(tree, plainUrl(url));
  return new Map(
    [...unread].flatMap(([page, [url]]) => (url !== undefined && isLost(url) ? [[page, url] as const] : [])),
  );
}

/** Until a lost page is rewritten, its URL redirects to its folder. */
export function movesToParent(survey: Survey, lost: ReadonlyMap<OldPage, string>): Move[] {
  return [...lost]
    .filter(([, url]) => /\/$|\.html?$/.test(url))
    .map(([{ path }, url]) => ({ old: plainUrl(url), to: survey.find(folderOf(path)) ?? survey.tree.root }));
}
