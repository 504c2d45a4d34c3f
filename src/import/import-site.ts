import { at, failure, type Problem, Problems } from '../base/problems.ts';
import { DraftLoader } from './draft-loader.ts';
import type { DetectedSite } from './find-project.ts';
import { fitSite } from './fit/fit-site.ts';
import { fitKeys } from './fit/keys.ts';
import { describeLanguages } from './fit/languages.ts';
import { initialMeta, type MetaDraft } from './initial-meta.ts';
import { type Comparison, compare, isSameSite } from './old-build/comparison.ts';
import { findOldBuild, withoutBuild } from './old-build/find-build.ts';
import type { OldSite } from './old-site.ts';
import { foldersOf, PLAIN_SITE } from './plain-site.ts';
import { Project } from './project.ts';
import { manualStepsOf } from './report/manual-steps.ts';
import type { Step } from './report/step.ts';
import { describeMismatch, failuresOf, firstStepsOf, summaryOf } from './report/summary.ts';

/** How to import a site. */
export interface ImportOptions {
  /** The old output folder, a sitemap or a list of URLs. */
  against?: string;
  /** Accepts an old build that few pages match. */
  force?: boolean;
}

interface ImportResult {
  /** The text of `meta.yaml`. */
  text: string;
  /** What must be fixed or checked before anything is published. */
  first: Step[];
  /** Its first line follows "Wrote meta.yaml". */
  summary: string[];
  byHand: Step[];
  /** What is wrong with the old settings, and what will stop a build. */
  problems: Problem[];
  /** Whether a build would fail, or would leave out a page for its front matter. */
  hasFailures: boolean;
}

/** Writes the `meta.yaml` for another generator's site. Without `detected`, only the old build describes that. */
export async function importSite(
  site: string,
  detected: DetectedSite | null,
  { against, force }: ImportOptions,
): Promise<ImportResult> {
  const { project, configFile, importer } = detected ?? { project: new Project(site, site), configFile: '.' };
  const inferred = withoutBuild(project, importer?.read(project, configFile) ?? PLAIN_SITE, against);
  const build = findOldBuild(project, inferred, against);
  const origin = importer ? `${importer.name} (${project.labelOf(configFile)})` : 'an old build';
  const loader = new DraftLoader(project, `Imported from ${origin}. Templates can read these keys through "meta".`);
  const start = (old: OldSite): MetaDraft => {
    const draft = initialMeta(project, old, configFile);
    describeLanguages(draft, old, () => ({}));
    return draft;
  };

  let draft = start(inferred);
  let survey = await loader.survey(draft, inferred);
  const keys = fitKeys(survey);
  // Dates are part of many URLs, so they must be known before pages are matched.
  if (build && Object.keys(keys).length > 0)
    survey = await loader.survey({ ...draft, options: { ...draft.options, keys } }, inferred);
  const tried: Comparison | null = build && compare(survey, build);
  const comparison = tried && (isSameSite(tried) || (force && tried.matched.length > 0)) ? tried : null;
  if (tried && !comparison && against !== undefined)
    throw failure('import-failed', at(against), `${describeMismatch(tried)} Nothing was written.`);

  let old = inferred;
  if (comparison) {
    const { url: address = '', ...own } = Object.fromEntries(Object.entries(inferred.meta).filter(([, text]) => text));
    const url = /^https?:/.test(address) ? address : (comparison.build.meta.url ?? address);
    const folders = importer ? {} : foldersOf(project, inferred, comparison.build, comparison.matched);
    old = { ...comparison.old, ...folders, meta: { ...comparison.build.meta, ...own, url } };
    draft = start(old);
  }
  draft.options.keys = keys;
  const fitted = await fitSite(loader, draft, old, comparison?.build ?? null);
  const failures = failuresOf(fitted);
  const problems = new Problems();
  problems.addAll([...project.problems.list, ...failures]);
  return {
    text: loader.textOf(draft),
    first: firstStepsOf(fitted, failures, comparison),
    summary: summaryOf(importer?.name, fitted, comparison, comparison ? null : tried),
    byHand: manualStepsOf(fitted, comparison),
    problems: problems.list,
    hasFailures: failures.length > 0,
  };
}
