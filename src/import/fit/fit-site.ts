import { basename } from 'node:path';
import { folderOf } from '../../base/locations.ts';
import { isExternal, outputFileOf } from '../../base/url-paths.ts';
import { titleFromName } from '../../source/names.ts';
import { publishedInSite } from '../../tree/links/lookups.ts';
import type { DraftLoader, TrialBuild } from '../draft-loader.ts';
import type { MetaDraft } from '../initial-meta.ts';
import { lostPagesOf, movesOf, movesToParent } from '../moves.ts';
import { movesForLaterPages, movesForLost, urlsOfMovedFiles } from '../old-build/leftovers.ts';
import type { OldBuild } from '../old-build/old-build.ts';
import type { OldPage, OldSite } from '../old-site.ts';
import type { Survey } from '../survey.ts';
import { type FilePlan, planFiles } from './files.ts';
import { cascadeForPages, cascadeForSnippets, cascadeForUnlisted } from './folders.ts';
import { describeLanguages } from './languages.ts';
import { LinkConverter } from './links.ts';
import { fitNavigation, navOf } from './nav.ts';
import { fitRedirects, type Move } from './redirects.ts';
import { hasSignsOfSearch } from './search.ts';
import { fitUrls, urlKeyOf } from './urls.ts';

/** A trial build with the finished options, and what they could not keep. */
export interface FittedSite extends TrialBuild {
  plan: FilePlan;
  /** The pages that gen can neither read nor replace, each with its old URL. */
  unreadPages: ReadonlyMap<OldPage, string>;
  /** The targets of the old menus and sidebars that match no page. */
  notInNav: readonly string[];
}

/** The folder that has the most posts. Year and month folders become `:year` and `:month`. */
function newPostsOf({ tree }: Survey): string | undefined {
  const folders = tree.posts.map(({ stem }) =>
    folderOf(stem ?? '').replace(/(?<=^|\/)\d{4}(\/\d\d)?(?:\/.*)?$/, (_, month) => (month ? ':year/:month' : ':year')),
  );
  const counts = new Map<string, number>();
  for (const folder of folders) counts.set(folder, (counts.get(folder) ?? 0) + 1);
  const [folder] = [...counts].sort((left, right) => right[1] - left[1])[0] ?? [];
  return folder && !/:(?!year|month)/.test(folder) ? folder : undefined;
}

/** Sets what is published, and as what. */
function fitContent(survey: Survey, { meta, options }: MetaDraft, build: OldBuild | null): FilePlan {
  const { tree, old, project } = survey;
  const plan = planFiles(survey, options.ignore);
  options.ignore = plan.ignore;
  for (const label of plan.hiddenStatic) options.static[label] = false;
  for (const name of ['categories', 'authors']) {
    const hasListPage = tree.pages.some(({ page }) => page?.data.layout === name);
    if (hasListPage && !options.taxonomies.includes(name)) options.taxonomies.push(name);
  }
  if ((hasSignsOfSearch(survey, plan) || build?.has('/search/')) && old.options?.search !== false)
    options.search = true;
  if (tree.pages.some(({ address }) => address.path === '/tags/')) options.taxonomies.unshift('tags');
  const isHomeShown = tree.root.page !== null && survey.oldUrls.get(tree.root) !== null;
  meta.title ??=
    [...plan.unread].find(([{ title }, [url]]) => url === '/' && !/^(?:home|index|)$/i.test(title))?.[0].title ??
    (isHomeShown && tree.root.facts.title !== 'Home' ? tree.root.facts.title : titleFromName(basename(project.site)));
  options.cascade = [
    options.cascade ?? [],
    cascadeForPages(survey),
    cascadeForUnlisted(survey),
    cascadeForSnippets(plan.snippets),
  ].flat();
  return plan;
}

/** Sets the menus and sidebars, and returns their targets that match no page. */
function fitMenus(survey: Survey, draft: MetaDraft, moves: readonly Move[]): string[] {
  const { meta, options } = draft;
  const { tree, old } = survey;
  const converterOf = (code: string): LinkConverter =>
    new LinkConverter(survey, tree.trees.find(({ config }) => config.language === code) ?? tree, moves);
  const converter = converterOf(tree.config.language);
  meta.menu = converter.menu(old.menu?.(survey.pages) ?? []);
  const navigation = fitNavigation(survey, converter);
  Object.assign(options, navigation, { cascade: [options.cascade, navigation.cascade].flat() });
  if (typeof meta.logo === 'string' && !isExternal(meta.logo) && !publishedInSite(tree, meta.logo))
    meta.logo = undefined;
  describeLanguages(draft, old, (code, menu) => ({
    menu: converterOf(code).menu(menu),
    nav: navOf(survey, converterOf(code), code),
  }));
  return converter.unmatched;
}

/** Completes a draft, so that gen publishes what the old site did. The site is reloaded to see each step's effect. */
export async function fitSite(
  loader: DraftLoader,
  draft: MetaDraft,
  old: OldSite,
  build: OldBuild | null,
): Promise<FittedSite> {
  const { options } = draft;
  const plan = fitContent(await loader.survey(draft, old), draft, build);

  let survey = await loader.survey(draft, old);
  options.newPosts ??= newPostsOf(survey);
  if (survey.tree.posts.length === 0) options.pageSize = undefined;
  const { permalinks, urls } = fitUrls(survey);
  Object.assign(options, { permalinks, urls: Object.assign(urls, plan.urls) });
  survey = await loader.survey(draft, old);
  // Front matter can move a page in ways that no pattern predicts.
  const misplaced = survey.entries.filter(
    (entry) =>
      entry.page && outputFileOf(survey.wantedPathOf(entry) ?? entry.address.path) !== outputFileOf(entry.address.path),
  );
  for (const entry of misplaced) urls[urlKeyOf(entry)] ??= survey.wantedPathOf(entry) as string;
  if (misplaced.length > 0) survey = await loader.survey(draft, old);
  const movedFiles = build ? urlsOfMovedFiles(survey, build) : {};
  Object.assign(urls, movedFiles);
  if (Object.keys(movedFiles).length > 0) survey = await loader.survey(draft, old);

  const moves = movesOf(survey, plan);
  const unreadPages = lostPagesOf(survey, plan, moves);
  const known = [...moves, ...movesToParent(survey, unreadPages)];
  options.redirects = fitRedirects(survey, known);
  const notInNav = fitMenus(survey, draft, moves);

  // Only rendering shows how many pages each list has, and so which old URLs are still lost.
  let trial = await loader.build(draft, old);
  const more = build ? movesForLost(survey, build, trial) : movesForLaterPages(survey, trial);
  if (more.length > 0) {
    options.redirects = fitRedirects(survey, [...known, ...more]);
    trial = await loader.build(draft, old);
  }
  return { ...trial, plan, unreadPages, notInNav };
}
