import { extensionOf } from '../../base/locations.ts';
import { formatPlace, type Problem } from '../../base/problems.ts';
import { countOf } from '../../base/wording.ts';
import { type Entry, labelOfEntry } from '../../tree/core/entry.ts';
import type { FittedSite } from '../fit/fit-site.ts';
import type { Comparison } from '../old-build/comparison.ts';
import { lostIn } from '../old-build/leftovers.ts';
import type { Survey } from '../survey.ts';
import { type Step, stepOf } from './step.ts';

/** Plugins whose names show that they decide what is public. */
const MAY_HIDE = /exclu|hid(?:e|den)|private|publish|draft|secret|unlist|ignore/i;

/** The errors of a trial build, the broken front matter for which it leaves a page out, and any page that escaped `ignore`. */
export function failuresOf({ problems, survey, plan }: FittedSite): Problem[] {
  const hidden = new Set(plan.hiddenPages);
  const message = 'the old site did not publish this page, but "ignore" cannot match its file name. Rename the file.';
  const escaped = survey.entries
    .filter((entry) => entry.page && hidden.has(labelOfEntry(entry)))
    .map(({ place }): Problem => ({ code: 'import-failed', severity: 'error', ...place, message }));
  const isFailure = ({ severity, code, path }: Problem): boolean =>
    severity === 'error' || (code === 'unreadable-front-matter' && !/^\.html?$/.test(extensionOf(path ?? '')));
  return [...problems.filter(isFailure), ...escaped];
}

/** The published pages whose old URL is not known. */
export function pagesWithoutUrl({ entries, oldUrls }: Survey): Entry[] {
  return entries.filter(
    (entry) => entry.page && !entry.page.isUnreadable && entry.parent && oldUrls.get(entry)?.length === 0,
  );
}

/** What comes before the summary. An old build settles what the settings leave open. */
export function firstStepsOf({ survey }: FittedSite, failures: readonly Problem[], checked: Comparison | null): Step[] {
  const plugins = (survey.old.plugins ?? []).filter((name) => MAY_HIDE.test(name)).map((name) => `the plugin ${name}`);
  return [
    ...stepOf(
      failures.map(formatPlace).filter(Boolean),
      'Files that stop the build or cannot be read',
      'Fix the error in each file, delete meta.yaml, and import again.',
    ),
    ...stepOf(
      checked ? [] : [...survey.project.unreadExclusions, ...plugins],
      'Settings that may hide pages, but that gen cannot read',
      'gen publishes any pages that these settings hid. Import with --against, or add the pages to "ignore".',
    ),
  ];
}

/** Why an old build is not used. It follows the build's name. */
export function describeMismatch({ matched, expected }: Comparison): string {
  const force = matched.length > 0 ? ' If the site really published so few pages, add --force.' : '';
  return (
    `matches only ${matched.length} of ${countOf(expected, 'page')}, so it may belong to another site or be out of date. ` +
    `Build the old site again.${force}`
  );
}

function describeChecked(fitted: FittedSite, { build }: Comparison): string {
  const redirected = [...fitted.unreadPages.values()].filter((url) => build.has(url));
  const lost = new Set([...lostIn(build, fitted), ...redirected, ...build.urlsWithQuery]);
  const total = new Set(build.urls.map(({ url, query = '' }) => url + query)).size;
  const files = [...lost].filter((url) => build.files.has(url)).length;
  const counts = [lost.size > files && countOf(lost.size - files, 'page'), files > 0 && countOf(files, 'other file')];
  const missing = lost.size === 0 ? '' : ` Not kept: ${counts.filter(Boolean).join(' and ')}.`;
  const only = build.folder === null ? ' Pages were matched by URL alone, and feeds and files were not checked.' : '';
  return `Checked against ${build.label}: ${(total - lost.size).toLocaleString('en')} of ${countOf(total, 'old URL')} kept.${missing}${only}`;
}

function describeInferred({ survey }: FittedSite, rejected: Comparison | null): string[] {
  const { old, project } = survey;
  const unknown = pagesWithoutUrl(survey).length;
  const folder = old.output === undefined ? '<its sitemap>' : project.labelOf(old.output);
  return [
    ...(rejected ? [`${rejected.build.label} was not used. It ${describeMismatch(rejected)}`] : []),
    'The URLs and the list of private pages were inferred from those settings, and were not checked.' +
      (unknown > 0 ? ` gen could not work out the old URL of ${countOf(unknown, 'page')}.` : ''),
    `To verify them, build the old site and run "gen check --against ${folder}".`,
    `To take them from that build, delete meta.yaml and run "gen import --against ${folder}".`,
  ];
}

/** What was written, and how much of it was checked. `generator` is the name of the one whose settings were read. */
export function summaryOf(
  generator: string | undefined,
  fitted: FittedSite,
  checked: Comparison | null,
  rejected: Comparison | null,
): string[] {
  const source = generator === undefined ? 'the old build' : `the settings of ${generator}`;
  return [
    `from ${source}: ${countOf(fitted.survey.pages.length, 'page')}.`,
    ...(checked ? [describeChecked(fitted, checked)] : describeInferred(fitted, rejected)),
  ];
}
