import { at, Problems, SiteError } from '../base/problems.ts';
import { allSlotsOf } from '../markdown/document.ts';
import { Renderer } from '../render/renderer.ts';
import { isIgnored } from '../source/files/left-out.ts';
import type { Config } from '../source/options/config.ts';
import { buildTrees, type LanguageSources } from '../tree/building/build-tree.ts';
import { filesInLanguage, splitByLanguage } from '../tree/building/language-records.ts';
import { NO_RECORDS } from '../tree/core/records.ts';
import type { Declarations, Tree } from '../tree/core/tree.ts';
import { collectIncludes } from '../tree/texts/included-files.ts';
import { checkTranslatedRows, withPagesFromData } from './pages-from.ts';
import { runScripts, type ScriptView } from './scripts.ts';
import type { Sources } from './sources.ts';

/** Runs the scripts, builds the tree of each language and returns the first. Failing scripts go into `problems`. */
export async function treeOf(
  config: Config,
  sources: Sources,
  features: readonly Declarations[],
  problems: Problems,
): Promise<Tree> {
  // Scripts can add pages that include files.
  const withIncludes = (language: LanguageSources): LanguageSources => {
    const { pages, ignoredPages } = language.records;
    const withSlots = pages.filter(({ document }) => document.slots.length + document.commented.length > 0);
    const texts = withSlots.flatMap((page) => {
      const slots = allSlotsOf(page.document).filter(({ kind }) => kind === 'call' || kind === 'fence');
      return slots.length > 0 ? { slots, label: page.placeOfLine(null).path ?? '' } : [];
    });
    const includes = collectIncludes(language, [...texts, ...ignoredPages], sources.readIncluded);
    return { ...language, records: { ...language.records, includes } };
  };
  const viewOf = (language: LanguageSources): ScriptView => {
    // Scripts add the pages that `nav` arranges, so they see the folders.
    const records = { ...language.records, navs: NO_RECORDS.navs };
    const tree = buildTrees([withIncludes({ ...language, records })], features);
    return { tree, nodes: new Renderer(tree, sources, new Problems(), features).nodes };
  };
  const parts: LanguageSources[] = [];
  for (const language of splitByLanguage(config, sources.records, problems)) {
    // Without this check, a script that all languages share would add pages to a language that has none.
    const isUsed = language.records.pages.length > 0 || language.config.prefix === '';
    const scripts = isUsed ? filesInLanguage(language.config, sources.scripts, ({ file }) => file.path) : [];
    const records = isUsed ? withPagesFromData(language, sources.tables, problems) : language.records;
    if (parts[0]) checkTranslatedRows(parts[0], language, problems);
    parts.push({ ...language, records: await runScripts({ ...language, records }, scripts, viewOf, problems) });
  }
  const isEmpty = parts.every(({ records }) => records.pages.length === 0);
  if (isEmpty && !problems.has('error')) {
    const [ignored] = sources.records.skipped.filter(isIgnored);
    // `gen init` refuses a folder that has settings, and may refuse one with a content folder.
    const isBlank = config.metaLabel === null && config.content.location === config.site;
    const command = isBlank ? 'create a sample site with "gen init"' : 'create a post with gen create "My first post"';
    const remedy = ignored
      ? `${ignored.path} is left out because ${ignored.reason}. Add a Markdown file that is not ignored.`
      : `Add a Markdown file, ${command}, or specify another folder with --content.`;
    problems.error('no-pages', at(config.content.label), `the content folder contains no pages. ${remedy}`);
  }
  if (isEmpty) throw new SiteError(problems.list);
  return buildTrees(parts.map(withIncludes), features);
}
