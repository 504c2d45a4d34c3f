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
      `Pages that ${build?.label} does not have,`,
      'they are left out. If one is newer than that build, build the old site and import again',
    ),
    ...stepOf(
      doubts(false),
      'Uncertain matches, which may have been private,',
      'they are in "ignore". To publish one, remove it there, and give it its URL in "urls"',
    ),
    ...stepOf(doubts(true), 'Uncertain matches, which were public,', 'give each its URL in "urls"'),
    ...stepOf(
      partial,
      'Pages whose old page had only a part of their text,',
      'they are published whole. Check that the rest is not private',
    ),
    ...stepOf(
      excluded,
      `Pages that ${build?.label} has, although the settings exclude them,`,
      'they are in "ignore", as a preview or an earlier build may have left them. To publish one, remove it there',
    ),
    ...stepOf(
      drafts,
      `Drafts and future posts that ${build?.label} has,`,
      'gen holds them back, and "gen check --verbose" says why',
    ),
    ...stepOf(
      plan.hiddenPages.filter((label) => !named.has(label)),
      'Pages that the old settings did not publish,',
      'they are in "ignore"',
    ),
    ...stepOf(plan.hiddenStatic, 'Static files that were not published,', 'they are false in "static"'),
    ...stepOf(plan.encrypted, 'Pages with a password,', 'gen does not encrypt, so they are in "ignore"'),
    ...stepOf(
      plan.included,
      'Files that were only included,',
      'they are now published by themselves too, unless you move them out of the content',
    ),
    ...stepOf(
      build ? [] : hidden.map(({ path }) => path),
      'Pages that gen takes for drafts,',
      '"gen check --verbose" says why',
    ),
    ...stepOf(
      build || withoutUrl.length + 1 >= survey.pages.length ? [] : withoutUrl,
      'Pages whose old URL is not known,',
      'give each its URL in "urls"',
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
    return isMoved ? `${labelOfEntry(entry)} (was ${url}, is ${path})` : [];
  });
  return [
    ...stepOf(comparison?.build.urlsWithQuery ?? [], 'Old URLs with a query,', 'redirect them at your host'),
    ...stepOf(moved, 'Pages that could not keep their URL,', 'the old one redirects, unless another page has it'),
    ...stepOf(
      lost.filter((url) => !isFile(url) && !comparison?.heldUrls.has(url)),
      'Old pages that are lost,',
      'no source matches them. If readers need one, write it as Markdown, or add it to "redirects"',
    ),
    ...stepOf(
      lost.filter(isFile),
      'Other old files that are lost,',
      "most are the old theme's. Copy any that others link to into static/",
    ),
    ...stepOf(
      (old.redirects?.(pages) ?? []).flatMap(([url, target]) =>
        publishedInSite(tree, plainUrl(url)) ? [] : `${url} (to ${target})`,
      ),
      'Redirects whose target matches no page,',
      'add each to "redirects" with a target that exists',
    ),
  ];
}
