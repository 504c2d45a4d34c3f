import { at } from '../../base/problems.ts';
import type { Snapshot } from '../../publish/snapshot.ts';
import type { LeftOut } from '../../source/files/left-out.ts';
import { lookupsOf } from '../../tree/links/lookups.ts';
import { type Destination, destinationsOf } from '../references/destinations.ts';
import { isWithheldAsset } from './old-urls.ts';
import { refusalAt } from './refusals.ts';
import type { LabelMove } from './site-edits.ts';
import { isAtOrBelow, movedLabel, reversed } from './successors.ts';
import type { MoveOutcome, Verification } from './verify.ts';

// Whether a move changes what is public.

function hasSource({ entry }: Destination): boolean {
  return entry === null || entry.file !== null || (entry.page !== null && !entry.page.isStub);
}

/** The pages and files of a site, by label. */
export function sourcesOf(snapshot: Snapshot): Map<string, Destination> {
  const isSource = ([label, each]: [string, Destination]): boolean =>
    label === each.label && hasSource(each) && !isWithheldAsset(label, snapshot);
  return new Map([...destinationsOf(snapshot.tree)].filter(isSource));
}

/** A data file is only published if something links to it. */
function publicSourcesOf(snapshot: Snapshot): Map<string, Destination> {
  const isPublic = ({ entry }: Destination): boolean =>
    !entry?.dataFile || snapshot.tree.linkedFiles.has(entry.address.path);
  return new Map([...sourcesOf(snapshot)].filter(([, each]) => isPublic(each)));
}

/** Whether a move is meant to publish a file: it takes it out of a folder of drafts, or it names a draft or a future post. */
function isMeantToPublish(label: string, leftOut: LeftOut | undefined, moves: readonly LabelMove[]): boolean {
  if (leftOut?.code === 'draft-folder') return moves.some(({ from }) => isAtOrBelow(label, from));
  const isPage = leftOut?.kind === 'draft' || leftOut?.kind === 'future';
  return isPage && moves.some(({ from }) => from.normalize('NFC') === label);
}

/** Refuses a move that publishes anything but the drafts that it names and their files. */
export function checkPublication({ moves, before, after }: MoveOutcome, { refusals, notices }: Verification): void {
  const [old, current] = [sourcesOf(before.published), publicSourcesOf(after.published)];
  const exclusions = lookupsOf(before.published.tree).exclusionsOf(before.published.tree);
  const added = [...current].flatMap(([label, { url, entry }]) => {
    const source = movedLabel(label, reversed(moves));
    const leftOut = exclusions.at(source);
    return old.has(source)
      ? []
      : {
          label,
          url,
          source,
          leftOut,
          isPage: Boolean(entry?.page),
          isMeant: isMeantToPublish(source, leftOut, moves),
        };
  });
  const publishesPage = added.some(({ isPage, isMeant }) => isPage && isMeant);
  for (const { label, url, source, leftOut, isMeant } of added) {
    const cause = leftOut ? ` It is currently left out because ${leftOut.reason}.` : '';
    const message = `this move would publish the file at ${url}.${cause} To publish the file, move it without gen. To keep it private, add it to the option "ignore".`;
    if (isMeant || (publishesPage && leftOut?.code === 'draft-file'))
      notices.push(`${label} becomes public, at ${url}.`);
    else refusals.push(refusalAt(at(source), message));
  }
  for (const [label, { entry, url }] of current) {
    const source = movedLabel(label, reversed(moves));
    if (entry?.type !== 'asset' || old.get(source)?.entry?.type !== 'data') continue;
    const message = `this move would publish the whole file at ${url}, because the option "dataFiles" would no longer match it. Add the new path to "dataFiles" first.`;
    refusals.push(refusalAt(at(source), message));
  }
  for (const [label, { entry }] of publicSourcesOf(before.published)) {
    const moved = movedLabel(label, moves);
    const successor = current.get(moved);
    if (!successor) notices.push(`${moved} is no longer published.`);
    else if (entry?.facts.visibility.isUnlisted && !successor.entry?.facts.visibility.isUnlisted)
      notices.push(`${moved} is no longer unlisted, so it appears in lists, feeds and the sitemap.`);
  }
}
