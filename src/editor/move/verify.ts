import { at, formatProblem, type Place, type Problem } from '../../base/problems.ts';
import type { Snapshot } from '../../publish/snapshot.ts';
import { decodeText, lineAt } from '../../source/files/decode.ts';
import { type Entry, labelOfEntry } from '../../tree/core/entry.ts';
import { lookupsOf, publishedInSite } from '../../tree/links/lookups.ts';
import { type Destination, destinationOf, destinationsOf, isSameDestination } from '../references/destinations.ts';
import { locateReferences, occurrencesOf } from '../references/locate.ts';
import { referencesOf, type SiteReference } from '../references/site-references.ts';
import { isWithheldAsset, type UrlToKeep } from './old-urls.ts';
import { refusalAt } from './refusals.ts';
import { type BothViews, type LabelMove, type SiteEdits, VIEWS } from './site-edits.ts';
import { isAtOrBelow, movedLabel, Successors } from './successors.ts';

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
}

function hasSource({ entry }: Destination): boolean {
  return entry === null || entry.file !== null || (entry.page !== null && !entry.page.isStub);
}

/** The pages and files of a site, by label. */
function sourcesOf(snapshot: Snapshot): Map<string, Destination> {
  const isSource = ([label, each]: [string, Destination]): boolean =>
    label === each.label && hasSource(each) && !isWithheldAsset(label, snapshot);
  return new Map([...destinationsOf(snapshot.tree)].filter(isSource));
}

/** The problems that a site has after a move, and did not have before. Their paths and messages may have changed. */
export function newProblems(before: Snapshot, after: Snapshot, moves: readonly LabelMove[]): Problem[] {
  const keyOf = ({ code, path }: Problem, applied: readonly LabelMove[]): string =>
    `${code} ${movedLabel(path ?? '', applied)}`;
  const [old, current] = [before.problems.list, after.problems.list];
  const counts = new Map<string, number>();
  for (const problem of old) counts.set(keyOf(problem, moves), (counts.get(keyOf(problem, moves)) ?? 0) + 1);
  const texts = new Set(old.map(formatProblem));
  const isKnown = (problem: Problem): number => Number(texts.has(formatProblem(problem)));
  return current
    .toSorted((left, right) => isKnown(right) - isKnown(left))
    .filter((problem) => {
      const left = counts.get(keyOf(problem, [])) ?? 0;
      counts.set(keyOf(problem, []), left - 1);
      return left <= 0;
    });
}

function checkSources({ moves, before, after }: MoveOutcome, { refusals }: Verification): void {
  const current = sourcesOf(after.all);
  for (const [label, { entry }] of sourcesOf(before.all)) {
    const moved = movedLabel(label, moves);
    const successor = current.get(moved);
    if (successor && Boolean(successor.entry?.page) === Boolean(entry?.page)) continue;
    const reason = lookupsOf(after.all.tree).exclusionsOf(after.all.tree).at(moved)?.reason;
    const outcome = reason
      ? `would be left out, as ${reason}`
      : successor
        ? `would ${entry?.page ? 'no longer be' : 'become'} a page`
        : 'would be outside the content';
    refusals.push(
      refusalAt(at(label), `${moved === label ? 'it' : `as ${moved} it`} ${outcome}. Choose another place or name.`),
    );
  }
}

/** A move may publish what it names, as when a post leaves a folder of drafts. It may not publish anything else. */
function checkPublication({ moves, before, after }: MoveOutcome, { refusals, notices }: Verification): void {
  const [old, current] = [sourcesOf(before.published), sourcesOf(after.published)];
  const exclusions = lookupsOf(before.published.tree).exclusionsOf(before.published.tree);
  const isPrivate = ({ from }: LabelMove): boolean =>
    ![...old.keys()].some((label) => isAtOrBelow(label, from)) && !exclusions.at(from)?.isOnlyUnused;
  const isIntended = moves.some(isPrivate);
  const back = moves.map(({ from, to }) => ({ from: to, to: from }));
  for (const [label, { url }] of current) {
    const source = movedLabel(label, back);
    if (old.has(source)) continue;
    const reason = exclusions.at(source)?.reason;
    const message = `this move would publish it at ${url}${reason ? `. It is now left out, as ${reason}` : ''}. Add it to the option "ignore" first.`;
    if (isIntended) notices.push(`${label} becomes public, at ${url}.`);
    else refusals.push(refusalAt(at(source), message));
  }
  for (const label of old.keys())
    if (!current.has(movedLabel(label, moves))) notices.push(`${movedLabel(label, moves)} is no longer published.`);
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
    return `"${typed}" leads to ${nameOf(destination)}, which this move would leave without pages. Move the whole folder, or change this first.`;
  const [withDrafts, published] = VIEWS.map((view) =>
    referencesOf(before[view].tree, (file) => edits.open(file).text).find(
      (each) => each.label === label && each.id === id,
    ),
  );
  if (withDrafts && published && !isSameDestination(withDrafts.destination, published.destination))
    return `"${typed}" leads to ${nameOf(published.destination)}, but with drafts to ${nameOf(withDrafts.destination)}. Write the path of one, and move again.`;
  return `"${typed}" would no longer lead to ${nameOf(destination)}, and gen cannot rewrite it. Change or remove it, and move again.`;
}

function checkReferences(outcome: MoveOutcome, view: keyof BothViews, { refusals, notices }: Verification): void {
  const { moves, before, after, edits } = outcome;
  const successors = new Successors(before[view].tree, after[view].tree, moves);
  const back = moves.map(({ from, to }) => ({ from: to, to: from }));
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
    const message = `gen cannot add a redirect for ${path} here. Write the option "redirects" as a plain map.`;
    if (!target) result.refusals.push(refusalAt(at(tree.config.metaLabel ?? 'meta.yaml'), message));
    else if (expected && target.entry && target.entry !== expected && !target.entry.file)
      result.notices.push(
        `${path} cannot redirect to ${labelOfEntry(expected)}, as it is now the URL of ${destinationOf(target).label ?? 'another page'}.`,
      );
  }
}

/** Compares a site before and after a move: its pages, its references, its URLs and what is public. */
export function verifyMove(outcome: MoveOutcome, oldUrls: readonly UrlToKeep[]): Verification {
  const { before, after, moves } = outcome;
  const result: Verification = { refusals: [], notices: [] };
  for (const problem of newProblems(before.all, after.all, moves).filter(({ severity }) => severity === 'error'))
    result.refusals.push(refusalAt({ path: problem.path, line: problem.line }, `after this move, ${problem.message}`));
  if (result.refusals.length === 0) checkSources(outcome, result);
  // The other checks would only report the consequences of these.
  if (result.refusals.length > 0) return result;
  checkPublication(outcome, result);
  for (const view of VIEWS) checkReferences(outcome, view, result);
  checkUrls(outcome, oldUrls, result);
  const refusals = new Map(result.refusals.map((problem) => [formatProblem(problem), problem]));
  return { refusals: [...refusals.values()], notices: [...new Set(result.notices)] };
}
