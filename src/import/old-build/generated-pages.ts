import { addTo } from '../../base/collections.ts';
import { barePathOf } from '../../publish/old-urls.ts';
import type { OldSite, OldTerm } from '../old-site.ts';
import { nameKeyOf } from '../paths.ts';
import type { BuiltPage, OldBuild } from './old-build.ts';

const FOLDERS_OF_TAXONOMY: Record<string, RegExp> = {
  tags: /^(?:tags?|tagged|topics?)$/,
  categories: /^categor(?:y|ies)$/,
  authors: /^authors?$/,
  series: /^series$/,
};

/** Finds the lists of terms and years among the old pages that no source produced. */
function listFinder(pages: readonly BuiltPage[]): (name: string, folder: RegExp | null, prefix: string) => string[] {
  const byName = new Map<string, string[]>();
  for (const { url, head } of pages) {
    const names = [barePathOf(url).split('/').at(-1), head?.titleParts[0]].map((name) => nameKeyOf(name ?? ''));
    if (!/\/page\/\d+\/$|^\/$/.test(url)) for (const name of new Set(names)) addTo(byName, name, url);
  }
  return (name, folder, prefix) => {
    const isInFolder = (url: string): boolean =>
      !folder ||
      barePathOf(url)
        .split('/')
        .slice(0, -1)
        .some((each) => folder.test(each));
    const found = (byName.get(nameKeyOf(name)) ?? []).filter((url) => url.startsWith(prefix) && isInFolder(url));
    // `C` and `C++` have one key.
    const exact = found.filter((url) => barePathOf(url).toLowerCase().endsWith(`/${name.toLowerCase()}`));
    const [url, second] = (exact.length > 0 ? exact : found).sort((left, right) => left.length - right.length);
    return url === undefined || url.length === second?.length ? [] : [url];
  };
}

/** The hooks for the pages that a generator makes by itself. An inferred URL stands if the build has it. */
export function generatedPagesOf(old: OldSite, build: OldBuild, unclaimed: readonly BuiltPage[]): Partial<OldSite> {
  const find = listFinder(unclaimed);
  // A sitemap lists no feeds, and often no lists.
  const confirmed = (urls: readonly string[] = []): string[] => urls.filter((url) => build.mayHave(url));
  const orElse = (inferred: string[] = [], search: () => string[]): string[] => {
    const found = inferred[0] !== undefined && build.has(inferred[0]) ? [] : search();
    return found.length > 0 ? found : confirmed(inferred);
  };
  const termIn = ({ taxonomy, name, language }: OldTerm): string[] => {
    const prefix = language === null ? '/' : `/${language.toLowerCase()}/`;
    const folder = FOLDERS_OF_TAXONOMY[taxonomy] ?? new RegExp(`^${nameKeyOf(taxonomy)}$`);
    return name === null ? find(taxonomy, null, prefix) : find(name, folder, prefix);
  };
  const archiveIn = (year: string | null): string[] =>
    (year === null ? ['archives', 'archive'] : [year])
      .flatMap((name) => find(name, null, '/'))
      .filter((url) => !/\/(?:tags?|categor\w+)\//.test(url));
  const names = new Set(unclaimed.flatMap(({ url }) => barePathOf(url).split('/').slice(0, -1)));
  const shown = Object.keys(FOLDERS_OF_TAXONOMY).filter((taxonomy) =>
    [...names].some((name) => FOLDERS_OF_TAXONOMY[taxonomy]?.test(name)),
  );
  return {
    taxonomies: [...new Set([...(old.taxonomies ?? []), ...shown])],
    folderUrlsOf: (path, language) => confirmed(old.folderUrlsOf?.(path, language)),
    homeUrlsOf: (language) => confirmed(old.homeUrlsOf?.(language)),
    termUrlsOf: (term) => orElse(old.termUrlsOf?.(term), () => termIn(term)),
    archiveUrlOf: (year) => orElse([old.archiveUrlOf?.(year) ?? []].flat(), () => archiveIn(year))[0],
    redirects: (pages) => (old.redirects?.(pages) ?? []).filter(([url]) => confirmed([url]).length > 0),
  };
}
