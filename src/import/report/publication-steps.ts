import { posix } from 'node:path';
import { outputFileOf } from '../../base/url-paths.ts';
import { NOT_FOUND_PATH } from '../../tree/building/special-pages.ts';
import { labelOfEntry } from '../../tree/core/entry.ts';
import { publishedInSite } from '../../tree/links/lookups.ts';
import type { FittedSite } from '../fit/fit-site.ts';
import type { Comparison } from '../old-build/comparison.ts';
import { lostIn } from '../old-build/leftovers.ts';
import { plainUrl } from '../survey.ts';
import { type Step, stepOf } from './step.ts';
import { pagesWithoutUrl } from './summary.ts';

/** What is kept private, and what an old build leaves open. */
export function publicationSteps(fitted: FittedSite, comparison: Comparison | null): Step[] {
  const { plan, survey } = fitted;
  const { unpublished = [], uncertain = [], excluded = [], partial = [], drafts = [], build } = comparison ?? {};
  const doubts = (wasPublic: boolean): string[] =>
    uncertain
      .filter((each) => each.wasPublic === wasPublic)
      .map(({ label, urls }) => `${label} (${urls.join(' or ')})`);
  const { content, nav } = survey.tree.config;
  const navFiles = typeof nav === 'string' ? [posix.join(content.label, nav)] : [];
  const named = new Set([
    ...unpublished,
    ...excluded,
    ...uncertain.map(({ label }) => label),
    ...plan.encrypted,
    ...navFiles,
  ]);
  const hidden = survey.tree.leftOut.filter(
    ({ kind, code, key = '', path }) =>
      kind === 'draft' &&
      code !== 'draft-section' &&
      !/^(?:headless|_?build|expiryDate)\b/i.test(key) &&
      !path.includes('_drafts/'),
  );
  const withoutUrl = pagesWithoutUrl(survey).map(labelOfEntry);
  return [
    ...stepOf(
      unpublished,
      `Pages that are not in ${build?.label}`,
      'These pages are left out. If a page is newer than that build, rebuild the old site and import again.',
    ),
    ...stepOf(
      doubts(false),
      'Pages with no certain match in the old build, which may have been private',
      'These pages are listed in "ignore". To publish a page, remove it from "ignore" and set its URL in "urls".',
    ),
    ...stepOf(
      doubts(true),
      'Public pages with no certain match in the old build',
      'Set the URL of each page in "urls".',
    ),
    ...stepOf(
      partial,
      'Pages whose text was only partly shown on the old site',
      'gen publishes the whole text. Check that the rest is not private.',
    ),
    ...stepOf(
      excluded,
      `Pages that are in ${build?.label}, although the old settings exclude them`,
      'These pages are listed in "ignore", because they may be left over from a preview or an earlier build. To publish a page, remove it from "ignore".',
    ),
    ...stepOf(
      drafts,
      `Drafts and future posts that are in ${build?.label}`,
      'gen does not publish these pages. Run "gen check --verbose" to see why.',
    ),
    ...stepOf(
      plan.hiddenPages.filter((label) => !named.has(label)),
      'Pages that the old settings did not publish',
      'These pages are listed in "ignore".',
    ),
    ...stepOf(plan.hiddenStatic, 'Static files that were not published', 'These files are set to false in "static".'),
    ...stepOf(
      plan.encrypted,
      'Pages with a password',
      'gen does not encrypt pages, so these pages are listed in "ignore".',
    ),
    ...stepOf(
      plan.included,
      'Files that were only included in other pages',
      'These files are now also published on their own. To prevent that, move them out of the content folder.',
    ),
    ...stepOf(
      build ? [] : hidden.map(({ path }) => path),
      'Pages that gen treats as drafts',
      'Run "gen check --verbose" to see why.',
    ),
    ...stepOf(
      build || withoutUrl.length + 1 >= survey.pages.length ? [] : withoutUrl,
      'Pages whose old URL is not known',
      'Set the URL of each page in "urls".',
    ),
  ];
}

/** The old URLs that now lead elsewhere, or nowhere. */
export function lostUrlSteps(fitted: FittedSite, comparison: Comparison | null): Step[] {
  const { old, pages, tree } = fitted.survey;
  const lost = comparison ? lostIn(comparison.build, fitted) : [];
  const isFile = (url: string): boolean => comparison?.build.files.has(url) ?? false;
  const moved = [...fitted.survey.oldUrls].flatMap(([entry, urls]) => {
    const [url, { path }] = [urls?.[0], entry.address];
    const isMoved = entry.page && url && outputFileOf(url) !== outputFileOf(path) && !path.endsWith(NOT_FOUND_PATH);
    return isMoved ? `${labelOfEntry(entry)} (was ${url}, now ${path})` : [];
  });
  return [
    ...stepOf(
      comparison?.build.urlsWithQuery ?? [],
      'Old URLs with a query string',
      'Redirect these URLs on your web server.',
    ),
    ...stepOf(
      moved,
      'Pages that could not keep their URL',
      'The old URL redirects to the new URL, unless another page uses it.',
    ),
    ...stepOf(
      lost.filter((url) => !isFile(url) && !comparison?.heldUrls.has(url)),
      'Old pages that are lost',
      'No source file matches these URLs. If readers need a page, write it in Markdown, or add its URL to "redirects".',
    ),
    ...stepOf(
      lost.filter(isFile),
      'Other old files that are lost',
      'Such files usually belong to the old theme. If other sites link to a file, copy it into static/.',
    ),
    ...stepOf(
      (old.redirects?.(pages) ?? []).flatMap(([url, target]) =>
        publishedInSite(tree, plainUrl(url)) ? [] : `${url} (to ${target})`,
      ),
      'Redirects whose target matches no page',
      'Add each URL to "redirects", with a target that exists.',
    ),
  ];
}
