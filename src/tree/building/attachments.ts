import { getOrInsert } from '../../base/collections.ts';
import { fileNameOf, folderOf } from '../../base/locations.ts';
import { folderPathOf } from '../../base/url-paths.ts';
import type { SourceFile } from '../../source/files/read.ts';
import { splitLanguage } from '../../source/languages.ts';
import { fold } from '../../source/names.ts';
import { Entry } from '../core/entry.ts';
import { factsOfFile, NO_DATA } from '../core/facts.ts';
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

/** Adds an entry for each asset and data file. Its parent is the nearest page, and its URL is below that page's. */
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
    const { isDraft, isFuture } = owner.facts;
    entry.data = { ...NO_DATA, scope: owner.data.scope };
    entry.setFacts(factsOfFile(title, isDraft && owner.parent !== null, isFuture));
    setPath(entry, listedPathOf(entry) ?? `${folderPathOf(owner.address.path)}${between}${title}`);
    tree.files.push(entry);
    return entry;
  };
  for (const file of attachments) attach(file, 'asset');
  for (const record of dataFiles) attach(record.file, 'data').dataFile = record;
}

/** Whether a later language uses the first language's copy of a file, having none of its own. */
export function isShared({ config }: Tree, file: SourceFile): boolean {
  return config.prefix !== '' && splitLanguage(config.languages, file.path).code !== config.language;
}

/** Gives each shared file the URL that it has in the first language. */
export function shareAttachments([first, ...others]: readonly Tree[]): void {
  const addresses = new Map(others.length > 0 ? first?.files.map(({ file, address }) => [file, address]) : []);
  for (const entry of others.flatMap(({ files }) => files)) entry.address = addresses.get(entry.file) ?? entry.address;
}
