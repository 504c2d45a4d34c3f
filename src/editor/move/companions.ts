import { posix } from 'node:path';
import { extensionOf, withoutExtension } from '../../base/locations.ts';
import { languageSuffixOf, splitLanguage } from '../../source/languages.ts';
import { MEDIA_ENDING } from '../../tree/building/draft-files.ts';
import { OWN_PAGE } from '../../tree/core/records.ts';
import type { Tree } from '../../tree/core/tree.ts';
import { destinationsOf, labelInContent } from '../references/destinations.ts';
import type { BothViews, LabelMove } from './site-edits.ts';
import { isAtOrBelow } from './successors.ts';

/** A source path with the language folder, the language suffix and the extension of another. */
function inLanguageOf(model: string, plain: string, path: string): string {
  const isSuffixed = !model.endsWith(plain);
  const unsuffixed = isSuffixed ? (languageSuffixOf(model)?.plain ?? model) : model;
  const suffix = isSuffixed ? `.${languageSuffixOf(model)?.typed}` : '';
  return unsuffixed.slice(0, -plain.length) + path + suffix + extensionOf(model);
}

/** The translations of a page or a folder, and the page beside a folder that has its name. */
function samePagesAs(move: LabelMove, tree: Tree): LabelMove[] {
  const { content, languages } = tree.config;
  const split = (label: string): ReturnType<typeof splitLanguage> & { path: string } => {
    const path = posix.relative(content.label, label).normalize('NFC');
    return { path, ...splitLanguage(languages, path) };
  };
  const [from, to] = [split(move.from), split(move.to)];
  // A move of one translation, into another language or out of the content concerns that file alone.
  const isOriginal = from.code === to.code && (from.code ?? tree.config.language) === tree.config.language;
  if (!isOriginal || [from, to].some(({ path }) => path.startsWith('../'))) return [];
  const entry = destinationsOf(tree).get(move.from.normalize('NFC'))?.entry;
  if (entry?.file) return [];
  const isPage = Boolean(entry?.page && !entry.page.isStub) && entry?.sourcePath === from.path;
  const [oldStem, newStem] = isPage
    ? [withoutExtension(from.plain), withoutExtension(to.plain)]
    : [from.plain, to.plain];
  const moves = new Map<string, string>();
  for (const { page, sourcePath } of tree.trees.flatMap(({ allPages }) => allPages)) {
    if (!page || page.isStub || page.isScripted || sourcePath === null) continue;
    if (withoutExtension(page.path) === oldStem) moves.set(sourcePath, inLanguageOf(sourcePath, page.path, newStem));
    const [folder = ''] = sourcePath.split('/');
    if (!isPage && isAtOrBelow(page.path, oldStem)) {
      const start = splitLanguage(languages, `${folder}/a`).code === null ? '' : `${folder}/`;
      moves.set(start + oldStem, start + newStem);
    }
  }
  return [...moves]
    .filter(([old, path]) => old !== from.path && old !== path)
    .map(([old, path]) => ({ from: labelInContent(tree, old), to: labelInContent(tree, path) }));
}

/** The files and folders beside a draft that are only private because they have its name. */
function filesOfDraft({ from, to }: LabelMove, { all, published }: BothViews): LabelMove[] {
  const isPage = (label: string): boolean => Boolean(destinationsOf(all.tree).get(label.normalize('NFC'))?.entry?.page);
  if (!isPage(from) || extensionOf(from) === '' || OWN_PAGE.test(from) || OWN_PAGE.test(to)) return [];
  const stem = withoutExtension(from).normalize('NFC');
  const endings = published.tree.leftOut.flatMap(({ path, code }) => {
    const [ending = '', inner] = path.normalize('NFC').slice(stem.length).split('/');
    const isNamed = inner === undefined ? ending.startsWith('.') : ending.replace(MEDIA_ENDING, '') === '';
    return code === 'draft-file' && path.normalize('NFC').startsWith(stem) && isNamed ? ending : [];
  });
  const hasPages = (folder: string): boolean =>
    [...destinationsOf(all.tree).keys()].some((label) => label.startsWith(`${folder}/`) && isPage(label));
  return [...new Set(endings)]
    .filter((ending) => !hasPages(stem + ending))
    .map((ending) => ({ from: stem + ending, to: withoutExtension(to) + ending }));
}

/** Adds the files that belong to a moved one: its translations, the page beside a folder, and the files of a draft. */
export function withCompanions(moves: readonly LabelMove[], site: BothViews): LabelMove[] {
  return moves.flatMap((move) => [move, ...samePagesAs(move, site.all.tree), ...filesOfDraft(move, site)]);
}
