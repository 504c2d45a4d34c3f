import type { Config } from '../../source/options/config.ts';
import { entriesFrom } from '../core/entry.ts';
import { scopeFinder } from '../core/folder-scope.ts';
import type { PageRecord, Records } from '../core/records.ts';
import { type Declarations, Tree } from '../core/tree.ts';
import { linkPages } from '../texts/link-pages.ts';
import { arrangeTree, listPosts } from './arrange.ts';
import { attachFiles, shareAttachments } from './attachments.ts';
import { checkCascades } from './cascade-checks.ts';
import { dateDirectories } from './dating.ts';
import { connectParents } from './edges.ts';
import { addFolders, type DirectoryPages } from './folders.ts';
import { addFormerUrls } from './former-urls.ts';
import { readData } from './keys.ts';
import { applyListedOrder } from './listed-order.ts';
import { checkListedUrls } from './listed-urls.ts';
import { applyNav } from './nav/apply-nav.ts';
import { checkGitIgnored, pagesLeftOut, recordPages } from './publication.ts';
import { readFacts } from './read-facts.ts';
import { applyRoles } from './roles.ts';
import { withUniqueSlugs } from './slugs.ts';
import { addArchive, addNotFoundPage, generateEntry, uiString } from './special-pages.ts';
import { addTaxonomies, takeAllTermPages } from './taxonomy.ts';
import { checkTranslations } from './translation-checks.ts';
import { joinTranslations } from './translations.ts';
import { assignUrls, findDirectoryPages, setPath } from './urls.ts';
import { detachUnlisted } from './visibility.ts';
import { withholdFiles } from './withheld-files.ts';

/** Siblings get their facts together, because they may compete for a slug. */
function assignFacts({ root, pages, records }: Tree): void {
  const attachmentPaths = new Set(records.attachments.map(({ path }) => path));
  root.setFacts(readFacts(root));
  for (const dir of pages) {
    if (dir.children.length === 0) continue;
    const children = new Map(dir.children.map((child) => [child, readFacts(child)]));
    for (const [child, facts] of withUniqueSlugs(dir, children, attachmentPaths)) child.setFacts(facts);
  }
}

/** Creates the entries of some pages, with their facts and URLs. */
function createTree(config: Config, records: Records, pages: readonly PageRecord[], known?: DirectoryPages): Tree {
  const tree = new Tree(config, records);
  addFolders(tree, pages, known ?? new Map());
  tree.pages = entriesFrom(tree.root);
  const scopeOf = scopeFinder(tree);
  for (const entry of tree.pages) entry.data = readData(entry, scopeOf);
  assignFacts(tree);
  assignUrls(tree);
  const found = known ? null : findDirectoryPages(tree);
  if (found?.size) return createTree(config, records, pages, found);
  if (config.prefix === '') addFormerUrls(tree);
  else for (const entry of tree.pages) setPath(entry, config.prefix + entry.address.path);
  attachFiles(tree);
  return tree;
}

/** A draft can decide whether a folder is a page, and which post keeps a URL, so the tree is rebuilt without it. */
function createPublishedTree({ config, records }: LanguageSources): Tree {
  const whole = createTree(config, records, records.pages);
  let tree = whole;
  const exclusions: ReturnType<typeof pagesLeftOut> = new Map();
  for (let found = pagesLeftOut(tree); found.size > 0; found = pagesLeftOut(tree)) {
    for (const [entry, exclusion] of found) exclusions.set(entry, exclusion);
    const hidden = new Set([...exclusions.keys()].map(({ page }) => page));
    const published = records.pages.filter((page) => !hidden.has(page));
    tree = createTree(config, records, published);
    tree.withHidden = whole;
  }
  recordPages(tree, exclusions);
  return tree;
}

function addDeclared(tree: Tree, features: readonly Declarations[]): void {
  for (const { page } of features)
    if (page) generateEntry(tree.root, 'file', page.slug, uiString(tree, page.slug)).isFeaturePage = true;
  for (const { path, feedOf } of features.flatMap((feature) => feature.paths?.(tree) ?? [])) {
    tree.declaredPaths.add(path);
    if (feedOf) tree.feeds.set(feedOf, path);
  }
}

/** Lists are only read-only by their type. They are not frozen, because V8 loops slowly over frozen arrays. */
function freezeTree(tree: Tree): void {
  Object.freeze(tree).problems.seal();
  // No code outside gen gets an entry, so this only catches gen's own mistakes. The commands save the time.
  if (tree.config.isOneOff || tree.config.isPreview) return;
  for (const entry of [...tree.allPages, ...tree.outline.filter(({ type }) => type === 'link'), ...tree.files]) {
    for (const part of [entry, entry.data, entry.facts, entry.address, entry.edges, entry.linking, entry.rank])
      Object.freeze(part);
  }
}

/** The config and the records of one language. */
export interface LanguageSources {
  config: Config;
  records: Records;
}

/** Builds a frozen tree for each language, and returns the first. What is wrong with the content is in its `problems`. */
export function buildTrees(languages: readonly LanguageSources[], features: readonly Declarations[] = []): Tree {
  const all = languages.map(createPublishedTree);
  const trees = all.filter((tree, index) => index === 0 || tree.hasPages);
  const first = trees[0] as Tree;
  for (const tree of all) tree.join(trees);
  for (const tree of trees) {
    applyListedOrder(tree);
    addNotFoundPage(tree);
    const termPages = takeAllTermPages(tree);
    listPosts(tree);
    addTaxonomies(tree, termPages);
    detachUnlisted(tree);
    addArchive(tree);
    addDeclared(tree, features);
  }
  shareAttachments(trees);
  joinTranslations(trees);
  checkListedUrls(all);
  checkCascades(all);
  // The drafts of a language that is not published still withhold their files.
  withholdFiles(all);
  applyNav(trees);
  for (const tree of trees) {
    applyRoles(tree);
    dateDirectories(tree.root);
  }
  first.areEntriesFinal = true;
  for (const feature of features) feature.redirects?.(first);
  for (const stage of [checkTranslations, checkGitIgnored, connectParents, linkPages]) trees.forEach(stage);
  for (const tree of trees) {
    try {
      arrangeTree(tree);
    } catch (thrown) {
      tree.problems.absorb(thrown);
    }
  }
  trees.forEach(freezeTree);
  return first;
}
