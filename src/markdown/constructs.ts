import type { Construct } from './construct.ts';
import { admonitions } from './syntax/admonitions.ts';
import { alerts } from './syntax/alerts.ts';
import { attributes } from './syntax/attributes.ts';
import { autolinks } from './syntax/autolinks.ts';
import { blockIds } from './syntax/block-ids.ts';
import { breaks } from './syntax/breaks.ts';
import { cjk } from './syntax/cjk.ts';
import { codeFences } from './syntax/code-fences.ts';
import { codeGroups } from './syntax/code-groups.ts';
import { commentCalls } from './syntax/comment-calls.ts';
import { comments } from './syntax/comments.ts';
import { containers } from './syntax/containers.ts';
import { definitions } from './syntax/definitions.ts';
import { diagrams } from './syntax/diagrams.ts';
import { direction } from './syntax/direction.ts';
import { emoji } from './syntax/emoji.ts';
import { escapes } from './syntax/escapes.ts';
import { fenceIncludes } from './syntax/fence-includes.ts';
import { footnotes } from './syntax/footnotes.ts';
import { hiddenLines } from './syntax/hidden-lines.ts';
import { imageSizes } from './syntax/image-sizes.ts';
import { inlineTags } from './syntax/inline-tags.ts';
import { lineCalls } from './syntax/line-calls.ts';
import { linkTargets } from './syntax/link-targets.ts';
import { markdownInHtml } from './syntax/markdown-in-html.ts';
import { marks } from './syntax/marks.ts';
import { math } from './syntax/math.ts';
import { mdx } from './syntax/mdx.ts';
import { moreMarker } from './syntax/more-marker.ts';
import { slashBlocks } from './syntax/slash-blocks.ts';
import { tableBars } from './syntax/table-bars.ts';
import { tags } from './syntax/tags.ts';
import { taskLists } from './syntax/task-lists.ts';
import { titleLine } from './syntax/title-line.ts';
import { typography } from './syntax/typography.ts';
import { unread } from './syntax/unread.ts';
import { wikilinks } from './syntax/wikilinks.ts';

/** Every construct, in the order that their `use` and `finish` run. */
export const CONSTRUCTS: readonly Construct[] = [
  comments,
  mdx,
  commentCalls,
  titleLine,
  breaks,
  typography,
  footnotes,
  alerts,
  taskLists,
  autolinks,
  wikilinks,
  moreMarker,
  linkTargets,
  codeFences,
  containers,
  slashBlocks,
  admonitions,
  lineCalls,
  tableBars,
  tags,
  codeGroups,
  definitions,
  marks,
  inlineTags,
  blockIds,
  attributes,
  imageSizes,
  markdownInHtml,
  math,
  diagrams,
  fenceIncludes,
  hiddenLines,
  unread,
  escapes,
  emoji,
  cjk,
  direction,
];
