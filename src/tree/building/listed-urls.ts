import { folderOf, pathIn } from '../../base/locations.ts';
import { type Message, msg } from '../../base/messages.ts';
import { didYouMean } from '../../base/suggest.ts';
import { decodePath, pagePath, withoutLanguagePrefix } from '../../base/url-paths.ts';
import { type Config, placeInMeta } from '../../source/options/config.ts';
import type { Entry } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';

/** An entry's stem. A generated page has none, so its default URL is used: `tags/rust`. */
export function stemOrUsualOf({ stem, folder, facts }: Entry): string {
  return stem ?? pathIn(folder ? stemOrUsualOf(folder) : '', facts.slug);
}

function keyInLanguage({ prefix, language }: Config, stem: string): string {
  return prefix === '' ? stem : `${language}/${stem}`;
}

/** The keys of the option `urls` that can refer to an entry. */
export function urlKeysOf(entry: Entry): string[] {
  if (entry.file) return [entry.file.path];
  const byStem = keyInLanguage(entry.tree.config, stemOrUsualOf(entry));
  return entry.page ? [entry.sourcePath ?? '', byStem] : [byStem];
}

function listedUnder({ config, listedUrls }: Tree, keys: readonly string[]): string | null {
  const key = keys.find((each) => listedUrls.has(each));
  if (key === undefined) return null;
  return withoutLanguagePrefix(config.prefix, `/${decodePath(listedUrls.get(key) ?? '')}`.replace(/\/{2,}/g, '/'));
}

/** The path that the option `urls` gives an entry, without the prefix of its language. */
export function listedPathOf(entry: Entry): string | null {
  const path = entry.tree.listedUrls.size === 0 ? null : listedUnder(entry.tree, urlKeysOf(entry));
  return path === null || entry.file ? path : pagePath(path);
}

/** The path that the option `urls` gives a folder, which need not exist. */
export function listedPathAt(tree: Tree, folder: string): string | null {
  const path = listedUnder(tree, [keyInLanguage(tree.config, folder)]);
  return path && pagePath(path);
}

/** Reports the keys of `urls` and `permalinks` that match nothing. */
export function checkListedUrls(trees: readonly Tree[]): void {
  const { config, problems, listedUrls, root } = trees[0] as Tree;
  const folders = trees.flatMap((tree) =>
    typeof tree.config.permalinks === 'string' ? [] : Object.keys(tree.config.permalinks),
  );
  if (listedUrls.size + folders.length === 0) return;
  const entries = trees
    .flatMap((tree) => (tree.withHidden ? [tree, tree.withHidden] : tree))
    .flatMap(({ pages, extras, files }) => pages.concat(extras, files));
  const keys = new Set(entries.flatMap(urlKeysOf));
  const stems = new Set(entries.map((entry) => folderOf(stemOrUsualOf(entry))));
  for (const stem of stems) stems.add(folderOf(stem));
  const remedy = `Make the path relative to ${config.content.label}/, or remove it.`;
  for (const key of listedUrls.keys()) {
    const warn = (message: Message): void =>
      problems.warn(
        'unmatched-option',
        placeInMeta(config, 'urls', key),
        msg`"${key}" in the option "urls" ${message}`,
      );
    if (!keys.has(key)) warn(msg`matches no page, folder or file.${didYouMean(key, keys, remedy)}`);
    else if (urlKeysOf(root).includes(key) && listedPathOf(root) !== '/')
      warn('is the home page, whose URL is always /. Add its old URL to "redirects".');
  }
  // Only a hint, because the folder may not have its first page yet.
  for (const folder of folders.filter((each) => !stems.has(each))) {
    const message = msg`"${folder}" in the option "permalinks" is not a folder that contains pages.${didYouMean(folder, stems, remedy)}`;
    problems.hint('unmatched-option', placeInMeta(config, 'permalinks', folder), message);
  }
}
