import { posix } from 'node:path';
import { extensionOf, withoutExtension } from '../../base/locations.ts';
import { languageSuffixOf, splitLanguage } from '../../source/languages.ts';
import type { Tree } from '../../tree/core/tree.ts';
import { destinationsOf, labelInContent } from '../references/destinations.ts';
import type { LabelMove } from './site-edits.ts';
import { isAtOrBelow } from './successors.ts';

/** A source path with the language folder, the language suffix and the extension of another. */
function inLanguageOf(model: string, plain: string, path: string): string {
  const isSuffixed = !model.endsWith(plain);
  const unsuffixed = isSuffixed ? (languageSuffixOf(model)?.plain ?? model) : model;
  const suffix = isSuffixed ? `.${languageSuffixOf(model)?.typed}` : '';
  return unsuffixed.slice(0, -plain.length) + path + suffix + extensionOf(model);
}

function companionsOf(move: LabelMove, tree: Tree): LabelMove[] {
  const { content, languages } = tree.config;
  const split = (label: string): ReturnType<typeof splitLanguage> & { path: string } => {
    const path = posix.relative(content.label, label).normalize('NFC');
    return { path, ...splitLanguage(languages, path) };
  };
  const [from, to] = [split(move.from), split(move.to)];
  // A move into another language, or out of the content, concerns that file alone.
  if (from.code !== to.code || [from, to].some(({ path }) => path.startsWith('../'))) return [];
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

/** Adds the files that are the same node as a moved one: its translations, and the page beside a folder. */
export function withCompanions(moves: readonly LabelMove[], tree: Tree): LabelMove[] {
  return moves.flatMap((move) => [move, ...companionsOf(move, tree)]);
}
