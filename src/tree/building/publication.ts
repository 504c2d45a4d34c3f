import { lazy } from '../../base/collections.ts';
import { fileNameOf, folderOf, withoutExtension } from '../../base/locations.ts';
import { at } from '../../base/problems.ts';
import { outputFileOf } from '../../base/url-paths.ts';
import { countOf } from '../../base/wording.ts';
import { flagOf } from '../../source/fields.ts';
import type { LeftOut } from '../../source/files/left-out.ts';
import { isInDraftFolder, privateNameReason, toolFolderReason } from '../../source/files/private-names.ts';
import type { SourceFile } from '../../source/files/read.ts';
import { draftKeysIn } from '../../source/front-matter/draft-keys.ts';
import { type Entry, labelOfEntry } from '../core/entry.ts';
import { scopeFinder } from '../core/folder-scope.ts';
import type { Tree } from '../core/tree.ts';
import { indexAgain, referencesOf } from '../links/entry-index.ts';
import { type Target, targetsOfKeys, targetsOfText } from '../links/resolver.ts';
import { isShared } from './attachments.ts';
import { hiddenOwnerTest } from './draft-files.ts';
import { reasonOfKey } from './read-status.ts';

// Whether a page or a file is published is decided here. Routes, feeds, search and lists only see what is left.

type Verdict = Omit<LeftOut, 'path'>;

const UNLESS_LINKED = ', and no published page links to it';

function verdictByStatus({ facts: { draft, isFuture }, page, tree }: Entry): Verdict | null {
  if (draft && page?.isUnreadable) return { kind: 'held', code: draft.code, reason: draft.reason };
  if (draft && !tree.config.drafts) return { kind: 'draft', code: draft.code, key: draft.key, reason: draft.reason };
  return isFuture && !tree.config.future ? { kind: 'future', code: 'future', reason: 'its time has not come' } : null;
}

/** The pages of a tree that are not published, each with the reason. */
export function pagesLeftOut({ pages }: Tree): Map<Entry, Verdict> {
  const verdicts = new Map<Entry, Verdict>();
  const linked = lazy(() => {
    const linking = pages.filter(
      (entry) => entry.page && !verdictByStatus(entry) && !toolFolderReason(entry.page.path),
    );
    return new Set(linking.flatMap(targetsOfText).map(({ entry }) => entry));
  });
  for (const entry of pages) {
    if (!entry.page) continue;
    const held = toolFolderReason(entry.page.path);
    const verdict =
      held && !linked().has(entry)
        ? { kind: 'held' as const, code: 'tool-folder' as const, reason: held + UNLESS_LINKED }
        : verdictByStatus(entry);
    if (verdict) verdicts.set(entry, verdict);
  }
  return verdicts;
}

/** A page that is no `_index.md` takes only its own text along, which its owner may not expect. */
function checkPagesBelow(tree: Tree, hidden: Entry, verdicts: ReadonlyMap<Entry, Verdict>): void {
  const shown = hidden.children.find(
    (child) => child.page && !verdicts.has(child) && flagOf(child.data.values.draft) !== false,
  );
  if (!shown || !hidden.parent || !draftKeysIn(hidden.page?.data ?? {}).some(({ isOnlyItself }) => !isOnlyItself))
    return;
  const message = `this page is not published, but those in its folder are, such as ${labelOfEntry(shown)}. To hold them back too, write "draft: true" in a _data.yaml there, and else "draft: false".`;
  tree.problems.hint('maybe-private', hidden.place, message);
}

/** Notes the pages that were left out, what was unclear about any, and when the next comes due or expires. */
export function recordPages(tree: Tree, verdicts: ReadonlyMap<Entry, Verdict>): void {
  const changeAt = (time: number | null): void => {
    if (time !== null && time > tree.config.now) tree.nextChange = Math.min(tree.nextChange ?? time, time);
  };
  for (const [entry, verdict] of verdicts) {
    tree.leftOut.push({ path: entry.place.path ?? '', ...verdict });
    if (verdict.kind === 'future') changeAt(entry.facts.dueAt);
    if (verdict.kind === 'draft') checkPagesBelow(tree, entry, verdicts);
  }
  for (const { facts } of tree.pages) changeAt(facts.expiresAt);
  for (const { facts, page } of [...tree.pages, ...verdicts.keys()]) {
    if (facts.draft?.warning && page && !toolFolderReason(page.path)) tree.problems.add(facts.draft.warning);
  }
}

/** Why a source file of another tool is not published, whatever links to it. */
function whyItSaysSo({ records, config }: Tree, file: SourceFile): string | null {
  const head = config.drafts ? undefined : records.attachmentHeads.get(file);
  const [hiding] = draftKeysIn(head?.data ?? {});
  if (head && hiding) return reasonOfKey(hiding.key, head.data);
  return head?.isUnreadable ? 'its first lines may make it a draft' : null;
}

/** Makes the function that says why a file of the content, or else of the assets, is not published. */
function fileJudge(
  tree: Tree,
  linked: () => Set<SourceFile | null>,
  named: () => Set<SourceFile | null>,
): (file: SourceFile, isContent: boolean) => string | null {
  const { withHidden, config, records } = tree;
  const scopeOf = scopeFinder(records, tree.problems);
  const testWith = (others: readonly Tree[]): (() => (file: SourceFile) => boolean) =>
    lazy(() => (withHidden ? hiddenOwnerTest(tree, withHidden, others) : () => false));
  const [ofOwn, ofShared] = [testWith([]), testWith(tree.trees.filter((other) => other !== tree))];
  const isOfHiddenPage = (file: SourceFile): boolean =>
    (config.prefix !== '' && !isShared(tree, file) ? ofOwn : ofShared)()(file);
  const liesWithDrafts = (path: string): boolean =>
    !config.drafts &&
    (isInDraftFolder(path) ||
      draftKeysIn(scopeOf(folderOf(path)).valuesFor({ page: null, stem: withoutExtension(path), type: 'file' })).some(
        ({ isOnlyItself }) => !isOnlyItself,
      ));
  const draftSources = new Set(
    [...records.attachmentHeads.keys()]
      .filter((file) => whyItSaysSo(tree, file) !== null)
      .map(({ path }) => withoutExtension(path)),
  );
  // As `r.html` and `r_files/` are knitted from `r.Rmd`.
  const isMadeFromDraft = ({ path }: SourceFile): boolean =>
    draftSources.has(withoutExtension(path)) || draftSources.has(path.replace(/_files\/.*/s, ''));
  return (file, isContent) => {
    const said = whyItSaysSo(tree, file);
    if (said !== null) return said;
    const held = records.privateKeys.has(file) ? 'it holds a private key' : privateNameReason(file.path);
    // A key of front matter may name a secret for any reason, so only a link in a text sets one free.
    if (held !== null && !linked().has(file)) return held + UNLESS_LINKED;
    const isShownBySite = (): boolean => isContent && config.metaText.includes(`/${file.path}`);
    const isSuspect =
      (isContent &&
        ((!isShared(tree, file) && liesWithDrafts(tree.plainPathOf(file.path))) || isMadeFromDraft(file))) ||
      (isOfHiddenPage(file) && !isShownBySite());
    return isSuspect && !linked().has(file) && !named().has(file)
      ? `it belongs to a page that is not published${UNLESS_LINKED}`
      : null;
  };
}

/** Why an attachment cannot have its URL: a page has it, or a file whose name differs only in the form of its accents. */
function clashFinder(tree: Tree): (entry: Entry) => string | null {
  const pages = lazy(
    () => new Map(tree.pages.filter(({ page }) => page).map((page) => [outputFileOf(page.address.path), page])),
  );
  const files = new Map<string, Entry>();
  return (entry) => {
    const file = outputFileOf(entry.address.path);
    const holder = files.get(file) ?? (file.endsWith('index.html') ? pages().get(file) : undefined);
    if (!holder) files.set(file, entry);
    return holder ? `its URL is that of ${labelOfEntry(holder)}` : null;
  };
}

/** Takes the files that are not published out of a site's trees. A page of any language can hold one back, or set it free. */
export function withholdFiles(planted: readonly Tree[]): void {
  const { trees, records, leftOut, problems, withheldAssets } = planted[0] as Tree;
  const filesOf = (targetsOf: (page: Entry) => Target[]): (() => Set<SourceFile | null>) =>
    lazy(
      () =>
        new Set(
          trees
            .flatMap((tree) => tree.pages.concat(tree.extras))
            .flatMap(targetsOf)
            .map(({ file }) => file),
        ),
    );
  const [linked, named] = [filesOf(targetsOfText), filesOf(targetsOfKeys)];
  const reasons = new Map<SourceFile, string>();
  const whyNotInFirst = fileJudge(planted[0] as Tree, linked, named);
  for (const tree of planted) {
    const [whyNot, whyTaken] = [
      tree === tree.first ? whyNotInFirst : fileJudge(tree, linked, named),
      clashFinder(tree),
    ];
    for (const entry of tree.files) {
      const file = entry.file as SourceFile;
      const isOwn = !isShared(tree, file);
      const held =
        reasons.get(file) ??
        whyNot(file, true) ??
        // A file that stands in for one of a draft is that draft's too.
        (isOwn && tree !== tree.first ? whyNotInFirst(file, true) : null) ??
        (isOwn && !trees.includes(tree) ? 'its language has no published page' : null);
      const taken = held === null && isOwn ? whyTaken(entry) : null;
      if (taken !== null)
        problems.warn('url-conflict', at(file.label), `not published, as ${taken}. Rename or remove one of the two.`);
      const reason = held ?? taken;
      if (reason !== null) reasons.set(file, reason);
    }
    for (const [path, file] of records.publicFiles) {
      const reason = file.label.startsWith('assets/') ? whyNot(file, false) : null;
      if (reason === null || records.themeMentions(fileNameOf(path))) continue;
      withheldAssets.add(file.path);
      reasons.set(file, reason);
    }
  }
  for (const [{ label }, reason] of reasons) leftOut.push({ path: label, kind: 'held', code: 'draft-file', reason });
  for (const skipped of records.skipped) leftOut.push(skipped);
  for (const tree of reasons.size > 0 ? trees : []) {
    tree.files = tree.files.filter(({ file }) => !reasons.has(file as SourceFile));
    indexAgain(tree);
  }
}

/** Hints at what is published although git ignores it, unless an option says that this is meant. */
export function checkGitIgnored({ records, config, pages, files, problems }: Tree): void {
  if (records.gitIgnored.size === 0) return;
  const published = [...pages, ...files].filter(({ type }) => type !== 'data');
  const labels = published.map(({ place }) => place.path ?? '').filter((label) => records.gitIgnored.has(label));
  if (labels.length === 0) return;
  const message = `git ignores ${countOf(labels.length, 'file')} here that gen publishes, such as ${labels[0]}. Set the option "gitignore" to true to leave them out, or to false if they are meant for the site.`;
  problems.hint('git-ignored', at(config.content.label), message);
}

/** Whether a script lies with a draft, a future post or the workings of another tool, and so must not run. */
export function isScriptHidden(tree: Tree, path: string): boolean {
  if ((!tree.config.drafts && isInDraftFolder(path)) || toolFolderReason(path)) return true;
  const folder = folderOf(path);
  const dir = folder === '' || !tree.withHidden ? undefined : referencesOf(tree.withHidden).atStem(folder);
  return dir !== undefined && verdictByStatus(dir) !== null;
}
