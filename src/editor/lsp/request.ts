import { posix } from 'node:path';
import type { CompletionItem, CompletionList } from 'vscode-languageserver';
import { extensionOf, folderOf } from '../../base/locations.ts';
import type { Snapshot } from '../../publish/snapshot.ts';
import { splitLanguage } from '../../source/languages.ts';
import { fold } from '../../source/names.ts';
import type { Entry } from '../../tree/core/entry.ts';
import type { Tree } from '../../tree/core/tree.ts';
import { indexOf } from '../../tree/links/lookups.ts';
import type { EditedSite } from './edited-site.ts';
import type { SiteFile } from './site-file.ts';

/** A place in a file that the editor asks about. */
export interface EditorRequest {
  site: EditedSite;
  snapshot: Snapshot;
  file: SiteFile;
  offset: number;
}

/** More would be slow to send. The editor asks again as the word grows. */
const MAX_COMPLETIONS = 100;

export function isTemplate(label: string): boolean {
  return extensionOf(label) === '.hbs' || /(?:^|\/)templates\/.*\.html$/.test(label);
}

/** The page that a file is the source of. */
export function pageOfFile(label: string, { trees, config }: Tree): Entry | undefined {
  const path = posix.relative(config.content.label, label).normalize('NFC');
  const pages = trees.flatMap((tree) => indexOf(tree).atSource(path) ?? []);
  return pages.find(({ page, sourcePath }) => page && sourcePath === path);
}

/** The page that the references in a file start from. For a file that is no page, it is the nearest folder. */
export function originOfFile(label: string, site: Tree): Entry {
  const { code, plain } = splitLanguage(site.config.languages, posix.relative(site.config.content.label, label));
  const tree = site.inLanguage(code) ?? site;
  return pageOfFile(label, site) ?? indexOf(tree).atStem(folderOf(plain).normalize('NFC')) ?? tree.root;
}

/** A theme's files by name, the site's own before the built-in ones. */
export function ownFirst<File extends { isBuiltIn: boolean }>(files: ReadonlyMap<string, File>): [string, File][] {
  return [...files].sort(([, left], [, right]) => Number(left.isBuiltIn) - Number(right.isBuiltIn));
}

/** The first of many items whose names contain a word. Those with a name that starts with it come first. */
export function bestMatches<Item>(
  items: Iterable<Item>,
  word: string,
  namesOf: (item: Item) => readonly string[],
): Item[] {
  const [wanted, starting, others] = [fold(word), [] as Item[], [] as Item[]];
  for (const item of items) {
    const names = namesOf(item).map((name) => name.toLowerCase());
    if (names.some((name) => name.startsWith(wanted))) starting.push(item);
    else if (others.length < MAX_COMPLETIONS && names.some((name) => name.includes(wanted))) others.push(item);
    if (starting.length === MAX_COMPLETIONS) break;
  }
  return starting.concat(others).slice(0, MAX_COMPLETIONS);
}

/** Completions in the order given. They replace the word before the cursor, and what `rest` matches after it. */
export function completionList(
  { file, offset }: EditorRequest,
  word: string,
  rest: RegExp,
  items: readonly CompletionItem[],
): CompletionList {
  const end = offset + (rest.exec(file.text.slice(offset, file.lineAround(offset)[1]))?.[0].length ?? 0);
  const unique = new Map(items.toReversed().map((item) => [item.insertText ?? item.label, item]));
  return {
    isIncomplete: true,
    items: items
      .filter((item) => unique.get(item.insertText ?? item.label) === item)
      .map(({ insertText, ...item }, index) => {
        const newText = insertText ?? item.label;
        const hasSign = newText.endsWith('=') && file.text[end] === '=';
        const range = file.rangeOf(offset - word.length, hasSign ? end + 1 : end);
        return { ...item, sortText: String(index).padStart(5, '0'), textEdit: { range, newText } };
      }),
  };
}
