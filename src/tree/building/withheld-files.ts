import { posix } from 'node:path';
import { lazy } from '../../base/collections.ts';
import { at } from '../../base/problems.ts';
import { outputFileOf } from '../../base/url-paths.ts';
import { HOLDS_KEY, refusalByPath } from '../../source/files/gate.ts';
import type { ExclusionReason } from '../../source/files/left-out.ts';
import type { SourceFile } from '../../source/files/read.ts';
import { type Entry, labelOfEntry } from '../core/entry.ts';
import { isSiteAsset, type NamingText } from '../core/records.ts';
import type { Tree } from '../core/tree.ts';
import { stringsIn } from '../links/page-references.ts';
import { isShared } from './attachments.ts';
import { draftReason, ownershipFinder } from './draft-files.ts';
import { mentionTest } from './file-mentions.ts';
import { FileUsage } from './file-usage.ts';
import { UNLESS_LINKED } from './publication.ts';

// Whether a file is published is decided here.

const OF_DRAFT: ExclusionReason = {
  code: 'draft-file',
  reason: `it belongs to a page that is not published${UNLESS_LINKED}`,
};
const UNUSED: ExclusionReason = {
  code: 'draft-file',
  reason: 'only comments or unpublished pages refer to it',
  isOnlyUnused: true,
};

/** Browsers and crawlers ask for these without a link. */
const WELL_KNOWN =
  /^(?:favicon\.\w+|apple-touch-icon[\w-]*\.png|(?:robots|humans|llms|ads)\.txt|CNAME|_headers|_redirects)$/;

/** The texts that may name files, by whether they are published. `ofTheme` has the theme's among those that are. */
type GroupedTexts = Record<'shown' | 'ofTheme' | 'hidden', readonly NamingText[]>;

function groupTexts(all: readonly NamingText[], hidden: ReadonlySet<NamingText>): GroupedTexts {
  const shown = all.filter((text) => !hidden.has(text));
  return { shown, ofTheme: shown.filter(({ file }) => !file || isSiteAsset(file)), hidden: [...hidden] };
}

/** Returns a function that finds why a file in the content or in `assets/` is not published. */
function exclusionFinder(
  tree: Tree,
  usage: FileUsage,
  isMentioned: ReturnType<typeof mentionTest>,
): (file: SourceFile, isContent: boolean) => ExclusionReason | null {
  const { config, records } = tree;
  const ownershipOf = ownershipFinder(tree);
  const meta = [{ path: '/', content: stringsIn(tree.trees.map((each) => each.config.meta)).join('\n') }];
  const isInHiddenText = ({ label, path }: SourceFile, isContent: boolean): boolean =>
    usage.isInHiddenText(label) ||
    (isContent && usage.isInHiddenText(posix.join(config.content.label, tree.plainPathOf(path))));
  const reasonFor = (file: SourceFile, isContent: boolean, { shown, hidden }: GroupedTexts): ExclusionReason | null => {
    const secret = records.privateKeys.has(file) ? HOLDS_KEY : refusalByPath('copy', file.path);
    // Front matter may mention a secret file for any reason, so only a link in a page's body publishes one.
    if (secret !== null && !usage.isLinked(file)) return { code: 'private-file', reason: secret + UNLESS_LINKED };
    const ownership = ownershipOf(file, isContent);
    if (ownership === 'certain' || (ownership === 'likely' && !isMentioned(file, meta)))
      return usage.isShown(file) ? null : OF_DRAFT;
    const isUnused = (isInHiddenText(file, isContent) || isMentioned(file, hidden)) && !usage.isShown(file);
    return isUnused && !WELL_KNOWN.test(file.path) && !isMentioned(file, shown) ? UNUSED : null;
  };
  const find = (file: SourceFile, isContent: boolean, texts: GroupedTexts): ExclusionReason | null => {
    const reason = draftReason(tree, file) ?? reasonFor(file, isContent, texts);
    return reason && !isContent && isMentioned(file, texts.ofTheme) ? null : reason;
  };
  // A draft's HTML file or script is hidden text too, and so are those that only it names.
  const groupedTexts = lazy(() => {
    const contentFiles = new Set(tree.files.map(({ file }) => file));
    const [all, hidden] = [[...meta, ...records.namingTexts], new Set<NamingText>()];
    for (;;) {
      const texts = groupTexts(all, hidden);
      const isHidden = ({ file }: NamingText): boolean =>
        file !== undefined &&
        (contentFiles.has(file) || isSiteAsset(file)) &&
        find(file, contentFiles.has(file), texts)?.code === 'draft-file';
      const found = texts.shown.filter(isHidden);
      if (found.length === 0) return texts;
      for (const text of found) hidden.add(text);
    }
  });
  return (file, isContent) => find(file, isContent, groupedTexts());
}

/** Finds what else has an attachment's URL: a page, or a file whose name differs only in Unicode normalization. */
function conflictFinder(tree: Tree): (entry: Entry) => ExclusionReason | null {
  const pages = lazy(
    () => new Map(tree.pages.filter(({ page }) => page).map((page) => [outputFileOf(page.address.path), page])),
  );
  const files = new Map<string, Entry>();
  return (entry) => {
    const file = outputFileOf(entry.address.path);
    const holder = files.get(file) ?? (file.endsWith('index.html') ? pages().get(file) : undefined);
    if (!holder) files.set(file, entry);
    if (!holder) return null;
    const reason = `it has the same URL as ${labelOfEntry(holder)}`;
    const message = `not published because ${reason}. Rename or remove one of the two.`;
    tree.problems.warn('url-conflict', at(entry.file?.label ?? ''), message);
    return { code: 'url-conflict', reason };
  };
}

const NO_PAGES: ExclusionReason = { code: 'unpublished-language', reason: 'its language has no published page' };

/** Removes the unpublished files from a site's trees. A page of any language can withhold a file, or publish it. */
export function withholdFiles(all: readonly Tree[]): void {
  const first = all[0] as Tree;
  const { trees, records, leftOut, withheldAssets } = first;
  const [usage, isMentioned] = [new FileUsage(all), mentionTest(all)];
  const reasons = new Map<SourceFile, ExclusionReason>();
  const reasonInFirst = exclusionFinder(first, usage, isMentioned);
  for (const tree of all) {
    const reasonHere = tree === first ? reasonInFirst : exclusionFinder(tree, usage, isMentioned);
    const conflictOf = conflictFinder(tree);
    for (const entry of tree.files) {
      const file = entry.file as SourceFile;
      let reason = reasons.get(file) ?? reasonHere(file, true);
      if (!reason && !isShared(tree, file)) {
        // The translation of a draft's file belongs to that draft too.
        if (tree !== first) reason = reasonInFirst(file, true);
        reason ??= trees.includes(tree) ? conflictOf(entry) : NO_PAGES;
      }
      if (reason) reasons.set(file, reason);
    }
    for (const file of records.publicFiles.values()) {
      const reason = isSiteAsset(file) ? reasonHere(file, false) : null;
      if (reason === null) continue;
      withheldAssets.add(file.path);
      reasons.set(file, reason);
    }
  }
  for (const [{ label }, reason] of reasons) leftOut.push({ path: label, kind: 'held', ...reason });
  for (const skipped of records.skipped) leftOut.push(skipped);
  for (const tree of trees) tree.files = tree.files.filter(({ file }) => !reasons.has(file as SourceFile));
}
