import { posix } from 'node:path';
import { getOrInsert } from '../../base/collections.ts';
import { folderOf } from '../../base/locations.ts';
import type { LeftOut } from '../../source/files/left-out.ts';
import { type Entry, labelOfEntry } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';
import { referencesOf, sourceFolderOf, sourcePathFrom } from './entry-index.ts';

const MAX_LISTED = 5;

/** ` Did you mean "SciFi" (docs/scifi.md)?`, or what else to do when nothing comes close. */
export function suggestionFor(typed: string, from: Entry): string {
  const suggestions = referencesOf(from.tree).suggest(typed, from);
  if (suggestions.length === 0) return ' Correct it, or add what it names.';
  return ` Did you mean ${suggestions.map(({ name, entry }) => `"${name}" (${labelOfEntry(entry)})`).join(' or ')}?`;
}

/** Says that something names a page that this build leaves out. */
export function describeHidden(hidden: Entry): string {
  return `names ${labelOfEntry(hidden)}, which is ${hidden.facts.isFuture ? 'a future post' : 'a draft'} and not published. Publish it, or remove this.`;
}

const leftOutByPath = new WeakMap<Tree, Map<string, LeftOut>>();

/** What is left out at a path from the site folder: that file, or a folder that it lies in. */
export function leftOutAt(tree: Tree, label: string): LeftOut | undefined {
  const byPath = getOrInsert(leftOutByPath, tree, () => new Map(tree.leftOut.map((each) => [each.path, each])));
  let leftOut = byPath.get(label);
  for (let folder = folderOf(label); folder !== '' && !leftOut; folder = folderOf(folder))
    leftOut = byPath.get(`${folder}/`);
  return leftOut;
}

/** Says that a path names a file that is left out, or one in a folder that is. Undefined if it names none. */
export function describeLeftOut(from: Entry, typedPath: string): string | undefined {
  const { tree } = from;
  const leftOut = leftOutAt(
    tree,
    posix.join(tree.config.content.label, sourcePathFrom(sourceFolderOf(from), typedPath)),
  );
  return leftOut && `names what is left out, as ${leftOut.reason}. Publish ${leftOut.path}, or remove this.`;
}

/** The page that a reference would mean if drafts and future posts were published. */
export function hiddenMatchOf(typed: string, from: Entry): Entry | undefined {
  return [...new Set([from.tree, from.tree.first])].flatMap(({ withHidden }) =>
    withHidden
      ? referencesOf(withHidden).resolve(typed, referencesOf(withHidden).atStem(from.stem ?? '') ?? withHidden.root)
      : [],
  )[0];
}

/** Says why a reference does not give exactly one page. It continues a sentence such as `parent "x"`. */
export function describeUnresolved(typed: string, from: Entry, matches: readonly Entry[]): string {
  if (matches.length > 1) {
    const more = matches.length > MAX_LISTED ? ` and ${matches.length - MAX_LISTED} more` : '';
    return `is ambiguous: it matches ${matches.slice(0, MAX_LISTED).map(labelOfEntry).join(', ')}${more}. Write the path of one.`;
  }
  const hidden = hiddenMatchOf(typed, from);
  return hidden ? describeHidden(hidden) : `matches no page.${suggestionFor(typed, from)}`;
}
