import { basename } from 'node:path';
import { folderOf } from '../base/locations.ts';
import { errorsIn, type Problem, Problems } from '../base/problems.ts';
import { isExternal, outputFileOf } from '../base/url-paths.ts';
import { countOf } from '../base/wording.ts';
import { readSources } from '../load/sources.ts';
import { snapshotOf } from '../publish/snapshot.ts';
import type { Data } from '../source/fields.ts';
import { Disk } from '../source/files/disk.ts';
import { readYamlFields } from '../source/formats/yaml.ts';
import { languageCodeOf } from '../source/languages.ts';
import { titleFromName } from '../source/names.ts';
import { readConfig } from '../source/options/config.ts';
import type { NavEntry } from '../source/options/options.ts';
import { publishedInSite } from '../tree/links/lookups.ts';
import type { DetectedSite } from './find-project.ts';
import { planFiles } from './fit/files.ts';
import { cascadeForPages } from './fit/folders.ts';
import { LinkConverter } from './fit/links.ts';
import { fitNavigation, navOf } from './fit/nav.ts';
import { fitRedirects } from './fit/redirects.ts';
import { hasSignsOfSearch } from './fit/search.ts';
import { fitUrls, urlKeyOf } from './fit/urls.ts';
import { initialMeta, type MetaDraft } from './initial-meta.ts';
import { manualStepsOf } from './manual-steps.ts';
import { metaText } from './meta-text.ts';
import { lostPagesOf, movesOf, movesToParent } from './moves.ts';
import type { MenuLink, OldSite } from './old-site.ts';
import { Survey } from './survey.ts';

interface ImportResult {
  /** The text of `meta.yaml`. */
  text: string;
  /** Printed after "Wrote meta.yaml". */
  summary: string;
  byHand: string[];
  /** What is wrong with the old settings, and what will stop a build. */
  problems: Problem[];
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

/** Adds the settings that each language overrides. */
function describeLanguages(
  { meta, options }: MetaDraft,
  old: OldSite,
  linksIn: (code: string, menu: MenuLink[]) => { menu?: Data[]; nav?: NavEntry[] | string },
): void {
  for (const [key, { title, description, menu = [], taxonomies }] of Object.entries(old.languages ?? {})) {
    const code = languageCodeOf(key);
    if (code === null || code === meta.language) continue;
    const declared = taxonomies?.filter((name) => name !== 'tags' && /^\p{L}[\p{L}\p{N}_-]*$/u.test(name));
    const isOther = declared && `${declared}` !== `${options.taxonomies.filter((name) => name !== 'tags')}`;
    const { menu: links, nav = [] } = linksIn(code, menu);
    const gen = { ...(isOther && { taxonomies: declared }), ...(nav.length > 0 && { nav }) };
    const own = { title, description, menu: links, gen: Object.keys(gen).length > 0 ? gen : undefined };
    options.languages[code] = Object.fromEntries(
      Object.entries(own).filter(([name, value]) => value && value !== meta[name] && `${value}` !== ''),
    );
  }
}

/** Converts another generator's settings to a `meta.yaml`. The site is reloaded after each step to see its effect. */
export async function importSite({ importer, project, configFile }: DetectedSite): Promise<ImportResult> {
  const old = importer.read(project, configFile);
  const draft = initialMeta(project, old, configFile);
  const { meta, options } = draft;
  const heading = `Imported from ${importer.name} (${project.labelOf(configFile)}). Templates see these keys as "meta".`;
  const disk = new Disk();
  const load = async (): Promise<{ survey: Survey; text: string; problems: Problem[] }> => {
    const [text, problems] = [metaText(heading, meta, options), new Problems()];
    const settings = { label: 'meta.yaml', text, data: (readYamlFields(text, []) ?? {}) as Data };
    const config = readConfig(project.site, { settings, scripts: false, cache: false }, problems);
    const snapshot = await snapshotOf(config, await readSources(config, disk, problems), problems);
    return { survey: new Survey(snapshot.tree, old, project), text, problems: snapshot.problems.list };
  };

  describeLanguages(draft, old, () => ({}));
  let { survey } = await load();
  const files = planFiles(survey, options.ignore);
  options.ignore = files.ignore;

  for (const name of ['categories', 'authors']) {
    const hasListPage = survey.tree.pages.some(({ page }) => page?.data.layout === name);
    if (hasListPage && !options.taxonomies.includes(name)) options.taxonomies.push(name);
  }
  if (hasSignsOfSearch(survey, files) && old.options?.search !== false) options.search = true;

  if (survey.tree.pages.some(({ address }) => address.path === '/tags/')) options.taxonomies.unshift('tags');
  meta.title ??=
    [...files.unread].find(([{ title }, [url]]) => url === '/' && !/^(?:home|index|)$/i.test(title))?.[0].title ??
    survey.tree.root.facts.title.replace(/^Home$/, () => titleFromName(basename(project.site)));
  const cascade = cascadeForPages(survey);
  options.cascade = cascade;

  ({ survey } = await load());
  options.newPosts ??= newPostsOf(survey);
  if (survey.tree.posts.length === 0) options.pageSize = undefined;
  const { permalinks, urls } = fitUrls(survey);
  Object.assign(options, { permalinks, urls: Object.assign(urls, files.urls) });
  ({ survey } = await load());
  // Front matter can move a page in ways that no pattern predicts.
  const misplaced = survey.entries.filter(
    (entry) =>
      entry.page && outputFileOf(survey.wantedPathOf(entry) ?? entry.address.path) !== outputFileOf(entry.address.path),
  );
  for (const entry of misplaced) urls[urlKeyOf(entry)] ??= survey.wantedPathOf(entry) as string;
  if (misplaced.length > 0) ({ survey } = await load());

  const moves = movesOf(survey, files);
  const converterOf = (code: string): LinkConverter =>
    new LinkConverter(survey, survey.tree.trees.find(({ config }) => config.language === code) ?? survey.tree, moves);
  const lost = lostPagesOf(survey, files, moves);
  options.redirects = fitRedirects(survey, [...moves, ...movesToParent(survey, lost)]);
  const converter = converterOf(survey.tree.config.language);
  meta.menu = converter.menu(old.menu?.(survey.pages) ?? []);
  const navigation = fitNavigation(survey, converter);
  Object.assign(options, navigation, { cascade: [...cascade, ...navigation.cascade] });
  if (typeof meta.logo === 'string' && !isExternal(meta.logo) && !publishedInSite(survey.tree, meta.logo))
    meta.logo = undefined;
  describeLanguages(draft, old, (code, menu) => ({
    menu: converterOf(code).menu(menu),
    nav: navOf(survey, converterOf(code), code),
  }));

  const final = await load();
  const oldUrls = [...new Set(moves.map((move) => move.old))];
  const kept = oldUrls.filter((url) => publishedInSite(final.survey.tree, url)).length.toLocaleString('en');
  const ofUrls = oldUrls.length === 0 ? '' : `, and ${kept} of ${countOf(oldUrls.length + lost.size, 'old URL')} kept`;
  return {
    text: final.text,
    summary: `from the settings of ${importer.name}: ${countOf(final.survey.pages.length, 'page')}${ofUrls}.`,
    byHand: manualStepsOf(final.survey, lost, files, converter.unmatched),
    problems: [...project.problems.list, ...errorsIn(final.problems)],
  };
}
