import { addTo } from '../../base/collections.ts';
import { folderOf } from '../../base/locations.ts';
import type { Problem } from '../../base/problems.ts';
import { countOf } from '../../base/wording.ts';
import type { Snapshot } from '../../publish/snapshot.ts';
import { sourcesOf } from './publication.ts';
import type { LabelMove } from './site-edits.ts';
import { movedLabel, Successors } from './successors.ts';
import type { MoveOutcome } from './verify.ts';

// What a move changes that no edit can prevent. It is reported, and does not stop the move.

/** Files that are published as they are, and may have links of their own. */
const WEB_FILE = /\.(?:html?|css|svg|m?js)$/i;
const LINK_UPWARDS = /["'(]\.\.\//;

/** The problems that a site has after a move, and did not have before. */
export function newProblems(before: Snapshot, after: Snapshot, moves: readonly LabelMove[]): Problem[] {
  // A move may change a problem's message, or the file of one that is reported only once, but not both.
  const keys = [
    ({ path, message }: Problem): string => `${path} ${message}`,
    ({ path }: Problem): string => `${path}`,
    ({ message }: Problem): string => message,
  ];
  let old: Problem[] = before.problems.list.map((problem) => ({
    ...problem,
    path: movedLabel(problem.path ?? '', moves),
  }));
  let current = after.problems.list;
  for (const keyOf of keys) {
    const unmatched = new Map<string, Problem[]>();
    for (const problem of old) addTo(unmatched, problem.code + keyOf(problem), problem);
    current = current.filter(
      (problem) =>
        !unmatched.get(problem.code + keyOf({ ...problem, path: movedLabel(problem.path ?? '', []) }))?.pop(),
    );
    old = [...unmatched.values()].flat();
  }
  return current;
}

/** Notices about the ids of posts in feeds, and about files whose links gen does not rewrite. */
export function sideEffectsOf({ moves, before, after, edits }: MoveOutcome): string[] {
  const successors = new Successors(before.published.tree, after.published.tree, moves);
  const unreadable = before.all.tree.leftOut.filter(({ code }) => code === 'unreadable');
  const notices = unreadable.map(
    ({ path }) => `${movedLabel(path, moves)} cannot be read, so its references were not rewritten.`,
  );
  let posts = 0;
  for (const [label, destination] of sourcesOf(before.published)) {
    const { entry, url } = destination;
    const moved = successors.of(destination)?.url ?? url;
    if (moved === url) continue;
    if (entry?.facts.isPost && entry.tree.feeds.size > 0 && entry.data.ownValues.id === undefined) posts++;
    const isElsewhere = folderOf(folderOf(moved ?? '')) !== folderOf(folderOf(url ?? ''));
    if (!entry?.page && WEB_FILE.test(label) && isElsewhere && LINK_UPWARDS.test(edits.open(label).text))
      notices.push(
        `${movedLabel(label, moves)} has links that start with "../", and gen does not rewrite links in this kind of file. Check those links.`,
      );
  }
  const ofFeeds = `Feed readers may show ${countOf(posts, 'post')} again under a new URL. To prevent that, set "id" in the front matter to the old URL.`;
  return posts > 0 ? [...notices, ofFeeds] : notices;
}
