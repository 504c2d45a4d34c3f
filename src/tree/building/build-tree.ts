import { Problems } from '../../base/problems.ts';
import type { Config } from '../../source/options/config.ts';
import { entriesFrom } from '../core/entry.ts';
import { scopeFinder } from '../core/folder-scope.ts';
import type { PageRecord, Records } from '../core/records.ts';
import { Tree } from '../core/tree.ts';
import { linkPages } from '../texts/link-pages.ts';
import { arrangeTree, listPosts } from './arrange.ts';
import { attachFiles, shareAttachments } from './attachments.ts';
import { dateDirectories } from './dating.ts';
import { connectParents } from './edges.ts';
import { type Adoptions, plantFolders } from './folders.ts';
import { addFormerUrls } from './former-urls.ts';
import { readData } from './keys.ts';
import { applyListedOrder } from './listed-order.ts';
import { checkListedUrls } from './listed-urls.ts';
import { checkGitIgnored, pagesLeftOut, recordPages, withholdFiles } from './publication.ts';
import { readFacts } from './read-facts.ts';
import { resolveRedirects } from './redirects.ts';
import { growArchive, growGraphPage, growNotFound } from './special-pages.ts';
import { growTaxonomies } from './taxonomy.ts';
import { joinTranslations } from './translations.ts';
import { assignUrls, findAdoptions, setPath } from './urls.ts';

/** Makes the entries of some pages, with their facts and URLs. */
function plant(
  config: Config,
  records: Records,
  pages: readonly PageRecord[],
  adoptions: Adoptions | null = null,
): Tree {
  const tree = new Tree(config, records, new Problems());
  plantFolders(tree, pages, adoptions ?? new Map());
  tree.pages = entriesFrom(tree.root);
  const scopeOf = scopeFinder(records, tree.problems);
  for (const entry of tree.pages) {
    entry.data = readData(entry, scopeOf);
    entry.facts = readFacts(entry);
  }
  assignUrls(tree);
  const found = adoptions ? null : findAdoptions(tree);
  if (found?.size) return plant(config, records, pages, found);
  if (config.prefix === '') addFormerUrls(tree);
  else for (const entry of tree.pages) setPath(entry, config.prefix + entry.address.path);
  attachFiles(tree);
  return tree;
}

/**
 * A draft can decide whether a folder is a page, and which post keeps a URL, so the tree is planted anew without it.
 */
function plantPublished(config: Config, records: Records): Tree {
  const whole = plant(config, records, records.pages);
  let tree = whole;
  const verdicts: ReturnType<typeof pagesLeftOut> = new Map();
  for (let found = pagesLeftOut(tree); found.size > 0; found = pagesLeftOut(tree)) {
    for (const [entry, verdict] of found) verdicts.set(entry, verdict);
    const hidden = new Set([...verdicts.keys()].map(({ page }) => page));
    tree = plant(
      config,
      records,
      records.pages.filter((page) => !hidden.has(page)),
    );
    tree.withHidden = whole;
  }
  recordPages(tree, verdicts);
  return tree;
}

/** The config and the records of one language. */
export interface Part {
  config: Config;
  records: Records;
}

/**
 * Makes one snapshot from what was read, as a tree for each language, and gives the first. What is wrong with the content
 * is in its `problems`.
 */
export function buildTrees(parts: readonly Part[]): Tree {
  const planted = parts.map(({ config, records }) => plantPublished(config, records));
  const trees = planted.filter((tree, index) => index === 0 || tree.hasPages);
  for (const tree of planted) tree.join(trees);
  for (const tree of trees) {
    applyListedOrder(tree);
    growNotFound(tree);
    growTaxonomies(tree);
    dateDirectories(tree.root);
    listPosts(tree);
    growArchive(tree);
    growGraphPage(tree);
  }
  shareAttachments(trees);
  joinTranslations(trees);
  checkListedUrls(planted);
  // The drafts of a language that is not published still hold back their files.
  withholdFiles(planted);
  resolveRedirects(trees[0] as Tree);
  for (const stage of [checkGitIgnored, connectParents, linkPages]) trees.forEach(stage);
  for (const tree of trees) {
    try {
      arrangeTree(tree);
    } catch (thrown) {
      tree.problems.absorb(thrown);
    }
  }
  return trees[0] as Tree;
}

/** The tree of one language by itself. */
export function buildTree(config: Config, records: Records): Tree {
  return buildTrees([{ config, records }]);
}
