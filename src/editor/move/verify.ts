import { extensionOf } from '../../base/locations.ts';
import { at, formatProblem, type Place, type Problem } from '../../base/problems.ts';
import { decodeText, lineAt } from '../../source/files/decode.ts';
import { type Entry, labelOfEntry } from '../../tree/core/entry.ts';
import { lookupsOf, publishedInSite } from '../../tree/links/lookups.ts';
import { type Destination, destinationOf, isSameDestination } from '../references/destinations.ts';
import { locateReferences, occurrencesOf } from '../references/locate.ts';
import { referencesOf, type SiteReference } from '../references/site-references.ts';
import type { UrlToKeep } from './old-urls.ts';
import { checkPublication, sourcesOf } from './publication.ts';
import { refusalAt } from './refusals.ts';
import { newProblems, sideEffectsOf } from './side-effects.ts';
import { type BothViews, type LabelMove, type SiteEdits, VIEWS } from './site-edits.ts';
import { movedLabel, reversed, Successors } from './successors.ts';

/** A site before a move, and as it was loaded with all the edits. */
export interface MoveOutcome {
  moves: readonly LabelMove[];
  before: BothViews;
  after: BothViews;
  edits: SiteEdits;
}

/** What a move would break, and what else it changes that its author should know. */
export interface Verification {
  refusals: Problem[];
  notices: string[];
  /** Whether a page or a file would leave the site. Then no edit can keep its references working. */
  losesFiles: boolean;
}

function checkSources({ moves, before, after }: MoveOutcome, { refusals }: Verification): void {
  const current = sourcesOf(after.all);
  for (const [label, { entry }] of sourcesOf(before.all)) {
    const moved = movedLabel(label, moves);
    const successor = current.get(moved);
    if (successor && Boolean(successor.entry?.page) === Boolean(entry?.page)) continue;
    const reason = lookupsOf(after.all.tree).exclusionsOf(after.all.tree).at(moved)?.reason;
    const outcome = reason
      ? `would be left out because ${reason}`
      : successor
        ? `would ${entry?.page ? 'no longer be' : 'become'} a page`
        : 'would be outside the content folder';
    const remedy =
      entry?.page && extensionOf(moved) === ''
        ? 'Add the file extension, or end the destination with "/" if it is a folder.'
        : 'Choose another folder or name.';
    refusals.push(
      refusalAt(
        at(label),
        `after ${moved === label ? 'this move' : `a move to ${moved}`}, this file ${outcome}. ${remedy}`,
      ),
    );
  }
}

function placeOf({ label, form, typed }: SiteReference, { edits, before }: MoveOutcome): Place {
  const file = edits.open(label);
  const [located] = locateReferences(file, before.all.tree, (each) => each.form === form && each.typed === typed);
  const start = located?.start ?? occurrencesOf(file.text, typed)[0]?.[0];
  return at(label, start === undefined ? null : lineAt(file.text, start));
}

/** Why a reference is lost. `expected` is what it should lead to after the move, if that still exists. */
function describeLoss(
  reference: SiteReference,
  expected: Destination | undefined,
  { before, edits }: MoveOutcome,
): string {
  const { typed, id, label, destination } = reference;
  const nameOf = ({ label, url }: Destination): string | null => label ?? url;
  if (!expected)
    return `"${typed}" points to ${nameOf(destination)}, which would have no pages after this move. Move the whole folder, or change this reference first.`;
  const [withDrafts, published] = VIEWS.map((view) =>
    referencesOf(before[view].tree, (file) => edits.open(file).text).find(
      (each) => each.label === label && each.id === id,
    ),
  );
  if (withDrafts && published && !isSameDestination(withDrafts.destination, published.destination))
    return `"${typed}" points to ${nameOf(published.destination)}, but to ${nameOf(withDrafts.destination)} when drafts are included. Replace it with the path of the page that you mean, and try the move again.`;
  return `"${typed}" would no longer point to ${nameOf(destination)}, and gen cannot rewrite it. Change or remove this reference, and try the move again.`;
}

function checkReferences(outcome: MoveOutcome, view: keyof BothViews, { refusals, notices }: Verification): void {
  const { moves, before, after, edits } = outcome;
  const successors = new Successors(before[view].tree, after[view].tree, moves);
  const back = reversed(moves);
  const keyOf = (label: string, id: string): string => `${label.normalize('NFC')} ${id}`;
  const current = new Map<Entry, Map<string, SiteReference>>();
  for (const each of referencesOf(after[view].tree, (label) => decodeText(edits.open(movedLabel(label, back)).edited)))
    current.set(each.from, (current.get(each.from) ?? new Map()).set(keyOf(each.label, each.id), each));

  for (const reference of referencesOf(before[view].tree, (label) => edits.open(label).text)) {
    const { form, inheritedKey, destination } = reference;
    const [from, label] = [successors.ofEntry(reference.from), movedLabel(reference.label, moves)];
    const expected = successors.of(destination);
    const actual = from && current.get(from)?.get(keyOf(label, reference.id))?.destination;
    // What has become a draft is checked in the other view, and a redirect by its old URL.
    if (!from || (view === 'published' && !expected) || (actual && expected && isSameDestination(actual, expected)))
      continue;
    if (form === 'redirect' && !actual) continue;
    if (inheritedKey !== undefined && from.placeOfKey(inheritedKey).path?.normalize('NFC') !== label) {
      notices.push(`${labelOfEntry(from)} no longer inherits "${inheritedKey}" from ${label}.`);
      continue;
    }
    refusals.push(refusalAt(placeOf(reference, outcome), describeLoss(reference, expected, outcome)));
  }
}

function checkUrls({ moves, before, after }: MoveOutcome, oldUrls: readonly UrlToKeep[], result: Verification): void {
  const { tree } = after.published;
  const successors = new Successors(before.published.tree, tree, moves);
  for (const { path } of oldUrls) {
    const [old, target] = [publishedInSite(successors.before, path), publishedInSite(tree, path)];
    const expected = old?.entry && successors.ofEntry(old.entry);
    const message = `gen cannot add a redirect for ${path} to this file. Write the option "redirects" as a plain YAML map.`;
    if (!target) result.refusals.push(refusalAt(at(tree.config.metaLabel ?? 'meta.yaml'), message));
    else if (expected && target.entry && target.entry !== expected && !target.entry.file)
      result.notices.push(
        `${path} cannot redirect to ${labelOfEntry(expected)} because it is now the URL of ${destinationOf(target).label ?? 'another page'}.`,
      );
  }
}

/** Compares a site before and after a move: its pages, its references, its URLs and what is public. */
export function verifyMove(outcome: MoveOutcome, oldUrls: readonly UrlToKeep[]): Verification {
  const { before, after, moves } = outcome;
  const result: Verification = { refusals: [], notices: [], losesFiles: false };
  for (const problem of newProblems(before.all, after.all, moves).filter(({ severity }) => severity === 'error'))
    result.refusals.push(refusalAt({ path: problem.path, line: problem.line }, `after this move, ${problem.message}`));
  if (result.refusals.length === 0) {
    checkSources(outcome, result);
    result.losesFiles = result.refusals.length > 0;
  }
  // The other checks would only report the consequences of these.
  if (result.refusals.length > 0) return result;
  checkPublication(outcome, result);
  result.notices.push(...sideEffectsOf(outcome));
  for (const view of VIEWS) checkReferences(outcome, view, result);
  checkUrls(outcome, oldUrls, result);
  const refusals = new Map(result.refusals.map((problem) => [formatProblem(problem), problem]));
  return { ...result, refusals: [...refusals.values()], notices: [...new Set(result.notices)] };
}
