import { extensionOf } from '../../base/locations.ts';
import { errorsIn, type Problem, Problems, SiteError } from '../../base/problems.ts';
import { readConfig } from '../../source/options/config.ts';
import type { SiteReference } from '../references/site-references.ts';
import { withCompanions } from './companions.ts';
import { obsoleteRedirects, oldUrlsOf, type RedirectRule, redirectsFor } from './old-urls.ts';
import { redirectEdits } from './redirect-edits.ts';
import { brokenSymlinks, refusalsOf } from './refusals.ts';
import { rewriteReferences } from './rewrite-references.ts';
import { type BothViews, type LabelMove, loadBothViews, SiteEdits, type SiteOnDisk, VIEWS } from './site-edits.ts';
import { Successors } from './successors.ts';
import { type MoveOutcome, type Verification, verifyMove } from './verify.ts';

/** The edits of a move, which have not been written. It is safe to write them if there are no refusals. */
export interface MovePlan extends MoveOutcome, Verification {
  /** How many references are rewritten. */
  rewritten: number;
  redirects: readonly RedirectRule[];
}

/** These options decide which pages exist and at which URLs, so they are rewritten before any link is. */
function isInSettings({ form }: SiteReference): boolean {
  return form === 'path' || form === 'urlKey';
}

/**
 * Works out the edits that keep a site whole when files move, and verifies them in memory. With `takesCompanions`,
 * the files that belong to a named one move too. It throws a `SiteError` if the files cannot be moved at all.
 */
export async function planMove(
  source: SiteOnDisk,
  named: readonly LabelMove[],
  takesCompanions = false,
): Promise<MovePlan> {
  const config = readConfig(source.site, { ...source.options, overlay: source.disk.overlay }, new Problems());
  const requirePossible = (refusals: readonly Problem[]): void => {
    if (refusals.length > 0) throw new SiteError(refusals);
  };
  requirePossible(refusalsOf(named, config));
  const before = await loadBothViews(source);
  // The references in a file that cannot be read are not known.
  requirePossible(
    errorsIn(before.all.problems.list).filter(({ code }) => code === 'invalid-data' || code === 'read-failed'),
  );
  const moves = takesCompanions ? withCompanions(named, before) : named;
  requirePossible([...refusalsOf(moves, config), ...brokenSymlinks(moves, before.all.tree)]);

  const edits = new SiteEdits(source, moves);
  const successorsIn = (view: keyof BothViews, after: BothViews): Successors =>
    new Successors(before[view].tree, after[view].tree, moves);
  for (const isFirstRound of [true, false]) {
    const after = await edits.after();
    const views = VIEWS.map((view) => successorsIn(view, after));
    rewriteReferences(views, edits, (reference) => isInSettings(reference) === isFirstRound);
  }
  const rewritten = edits.files.reduce((sum, { replacements }) => sum + replacements.length, 0);

  const successors = successorsIn('published', await edits.after());
  const oldUrls = oldUrlsOf(before.published, successors);
  const redirects = redirectsFor(oldUrls, successors);
  const meta = edits.open(config.metaLabel ?? 'meta.yaml');
  const isJson = extensionOf(meta.label) === '.json';
  edits.replace(meta.label, redirectEdits(meta.text, redirects, obsoleteRedirects(successors), isJson));

  const outcome = { moves, before, after: await edits.after(), edits };
  return { ...outcome, ...verifyMove(outcome, oldUrls), rewritten, redirects };
}
