import { getOrInsert } from '../../base/collections.ts';
import { fileNameOf, folderOf, withoutExtension } from '../../base/locations.ts';
import { folderPathOf } from '../../base/url-paths.ts';
import type { SourceFile } from '../../source/files/read.ts';
import { splitLanguage } from '../../source/languages.ts';
import { fold, slugify } from '../../source/names.ts';
import { Entry } from '../core/entry.ts';
import { NO_DATA, NO_FACTS } from '../core/facts.ts';

import type { Tree } from '../core/tree.ts';

import { listedPathOf } from './listed-urls.ts';
import { setPath } from './urls.ts';

/** Finds the page that a folder's files belong to, and the path from that page down to the folder. */
function ownerFinder(tree: Tree): (folder: string) => { owner: Entry; between: string } {
  const owners = new Map<string, Entry>();
  for (const entry of tree.pages) if (!entry.hasFolder) owners.set(fold(entry.stem ?? ''), entry);
  for (const entry of tree.pages) if (entry.hasFolder) owners.set(entry.stem ?? '', entry);
  const found = new Map<string, { owner: Entry; between: string }>();
  const find = (folder: string): { owner: Entry; between: string } =>
    getOrInsert(found, folder, () => {
      const beside = owners.get(fold(folder));
      const owner = owners.get(folder) ?? (beside?.hasFolder ? undefined : beside);
      if (owner) return { owner, between: '' };
      const outer = find(folderOf(folder));
      return { owner: outer.owner, between: `${outer.between}${fileNameOf(folder)}/` };
    });
  return find;
}

/** Makes a node of each asset and data file, below the nearest page and beside it in URL. */
export function attachFiles(tree: Tree): void {
  const { attachments, dataFiles } = tree.records;
  if (attachments.length + dataFiles.length === 0) return;
  const ownerOf = ownerFinder(tree);
  const attach = (file: SourceFile, type: 'asset' | 'data'): Entry => {
    const path = tree.plainPathOf(file.path);
    const { owner, between } = ownerOf(folderOf(path));
    const entry = new Entry(tree, type, path);
    entry.file = file;
    entry.parent = owner;
    entry.depth = owner.depth + 1;
    const title = fileNameOf(file.path);
    const name = withoutExtension(title);
    const { isDraft, isFuture } = owner.facts;
    entry.data = { ...NO_DATA, scope: owner.data.scope };
    entry.setFacts({
      ...NO_FACTS,
      name,
      slug: slugify(name),
      title,
      isDraft: isDraft && owner.parent !== null,
      isFuture,
    });
    setPath(entry, listedPathOf(entry) ?? `${folderPathOf(owner.address.path)}${between}${title}`);
    tree.files.push(entry);
    return entry;
  };
  for (const file of attachments) attach(file, 'asset');
  for (const record of dataFiles) attach(record.file, 'data').dataFile = record;
}

/** Whether a tree only sees a file of the first language, and has none of its own in that place. */
export function isShared({ config }: Tree, file: SourceFile): boolean {
  return config.prefix !== '' && splitLanguage(config.languages, file.path).code !== config.language;
}

/** Gives each shared file the one URL that it has in the first language. */
export function shareAttachments([first, ...others]: readonly Tree[]): void {
  const addresses = new Map(others.length > 0 ? first?.files.map(({ file, address }) => [file, address]) : []);
  for (const entry of others.flatMap(({ files }) => files)) entry.address = addresses.get(entry.file) ?? entry.address;
}
