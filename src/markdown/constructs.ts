import type { Construct } from './construct.ts';
import { alerts } from './syntax/alerts.ts';
import { autolinks } from './syntax/autolinks.ts';
import { cjk } from './syntax/cjk.ts';
import { codeFences } from './syntax/code-fences.ts';
import { comments } from './syntax/comments.ts';
import { direction } from './syntax/direction.ts';
import { footnotes } from './syntax/footnotes.ts';
import { linkTargets } from './syntax/link-targets.ts';
import { mdx } from './syntax/mdx.ts';
import { moreMarker } from './syntax/more-marker.ts';
import { taskLists } from './syntax/task-lists.ts';
import { wikilinks } from './syntax/wikilinks.ts';

/** Every construct. Their rules are added in this order. */
export const CONSTRUCTS: readonly Construct[] = [
  footnotes,
  alerts,
  taskLists,
  autolinks,
  wikilinks,
  moreMarker,
  linkTargets,
  codeFences,
  comments,
  mdx,
  cjk,
  direction,
];
