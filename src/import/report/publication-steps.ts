import { posix } from 'node:path';
import { outputFileOf } from '../../base/url-paths.ts';
import { NOT_FOUND_PATH } from '../../tree/building/special-pages.ts';
import { labelOfEntry } from '../../tree/core/entry.ts';
import type { FittedSite } from '../fit/fit-site.ts';
import type { Comparison } from '../old-build/comparison.ts';
import { lostIn } from '../old-build/leftovers.ts';
import { type Step, stepOf } from './step.ts';
import { pagesWithoutUrl } from './summary.ts';

/** What is kept private, and what an old build leaves open. */
export function publicationSteps(fitted: FittedSite, comparison: Comparison | null): Step[] {
  const { plan, survey } = fitted;
  const { unpublished = [], uncertain = [], overruled = [], drafts = [], build } = comparison ?? {};
  const doubts = (wasPublic: boolean): string[] =>
    uncertain
      .filter((each) => each.wasPublic === wasPublic)
      .map(({ label, urls }) => `${label} (${urls.join(' or ')})`);
  const { content, nav } = survey.tree.config;
  const navFiles = typeof nav === 'string' ? [posix.join(content.label, nav)] : [];
  const named = new Set([...unpublished, ...uncertain.map(({ label }) => label), ...plan.encrypted, ...navFiles]);
  const hidden = survey.tree.leftOut.filter(
    ({ kind, code, key = '', path }) =>
      kind === 'draft' &&
      code !== 'draft-section' &&
      !/^(?:draft|publish\w*|headless|_?build|expiryDate)\b/i.test(key) &&
      !path.includes('_drafts/'),
  );
  const withoutUrl = pagesWithoutUrl(survey).map(labelOfEntry);
  return [
    ...stepOf(
      unpublished,
      `Pages that ${build?.label} does not have,`,
      'they are in "ignore". If one is newer than that build, build the old site and import again',
    ),
    ...stepOf(
      doubts(false),
      'Uncertain matches, which may have been private,',
      'they are in "ignore". To publish one, remove it there, and give it its URL in "urls"',
    ),
    ...stepOf(doubts(true), 'Uncertain matches, which were public,', 'give each its URL in "urls"'),
    ...stepOf(
      overruled,
      `Pages that ${build?.label} has, although the settings seem to exclude them,`,
      'they are published. Add any that is left over from an earlier build to "ignore"',
    ),
    ...stepOf(
      drafts,
      `Drafts and future posts that ${build?.label} has,`,
      'gen holds them back until you publish them',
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
  const lost = comparison ? lostIn(comparison.build, fitted) : [];
  const isFile = (url: string): boolean => comparison?.build.files.has(url) ?? false;
  const moved = [...fitted.survey.oldUrls].flatMap(([entry, urls]) => {
    const [url, { path }] = [urls?.[0], entry.address];
    const isMoved = entry.page && url && outputFileOf(url) !== outputFileOf(path) && !path.endsWith(NOT_FOUND_PATH);
    return isMoved ? `${labelOfEntry(entry)} (was ${url}, is ${path})` : [];
  });
  return [
    ...stepOf(moved, 'Pages that could not keep their URL,', 'the old one redirects, unless another page has it'),
    ...stepOf(
      lost.filter((url) => !isFile(url)),
      'Old pages that are lost,',
      'no published source matches them. Write each as Markdown, or add it to "redirects"',
    ),
    ...stepOf(lost.filter(isFile), 'Other old files that are lost,', 'copy those that others link to into static/'),
  ];
}
