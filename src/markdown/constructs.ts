import type { Construct } from './construct.ts';
import { alerts } from './syntax/alerts.ts';
import { autolinks } from './syntax/autolinks.ts';
import { codeFences } from './syntax/code-fences.ts';
import { footnotes } from './syntax/footnotes.ts';
import { linkTargets } from './syntax/link-targets.ts';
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
];
