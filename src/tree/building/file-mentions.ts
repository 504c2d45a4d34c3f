import { posix } from 'node:path';
import { addTo, getOrInsert, lazy } from '../../base/collections.ts';
import { fileNameOf, folderOf } from '../../base/locations.ts';
import { decodePath, withoutOrigin } from '../../base/url-paths.ts';
import { decodeText } from '../../source/files/decode.ts';
import { keysInText, keysOfName, spellingsOf } from '../../source/files/name-keys.ts';
import type { SourceFile } from '../../source/files/read.ts';
import type { NamingText } from '../core/records.ts';
import type { Tree } from '../core/tree.ts';

const BEFORE_PATH = /^.*(?:["'`()<>{}[\],;=|\n]|: |- )/s;

/** The paths in a text that end in a file name. Each may have two readings, since a space may be part of it or end it. */
function* pathsEndingIn(text: string, name: string): Generator<string[]> {
  for (const spelling of spellingsOf(name)) {
    for (let start = text.indexOf(spelling); start >= 0; start = text.indexOf(spelling, start + 1)) {
      const end = start + spelling.length;
      if (/^\.?[\w-]/.test(text.slice(end, end + 2))) continue;
      const before = text.slice(Math.max(0, start - 300), start).replace(BEFORE_PATH, '');
      // A bare name after a space is a word of some sentence.
      const folders = [before.trimStart(), ...(/\s(\S*\/)$/.exec(before)?.slice(1) ?? [])];
      yield folders.map((folder) => decodePath(folder + spelling).replaceAll('\\', '/'));
    }
  }
}

/**
 * Returns a test for whether some texts name a file by its path. `/assets/logo.svg` does not name every `logo.svg`.
 * Each list of texts is indexed once, so it must not change.
 */
export function mentionTest(all: readonly Tree[]): (file: SourceFile, texts: readonly NamingText[]) => boolean {
  const { config, records } = all[0] as Tree;
  const decoded = new Map<NamingText['content'], string>();
  const textIn = ({ content }: NamingText): string =>
    getOrInsert(decoded, content, () => (typeof content === 'string' ? content : decodeText(content).normalize('NFC')));
  const byPath = lazy(() => {
    const files = new Map<string, SourceFile>();
    for (const { file, address } of all.flatMap((tree) => tree.files))
      if (file) for (const path of [`/${file.label}`, `/${file.path}`, address.path]) files.set(path, file);
    return new Map([...files, ...records.publicFiles]);
  });
  const fileAt = (typed: string, from: string): SourceFile | undefined => {
    const path = withoutOrigin(typed, config.origin);
    const paths = path.startsWith('/')
      ? [path, ...(path.startsWith(config.basePath) ? [path.slice(config.basePath.length - 1)] : [])]
      : [folderOf(from), '', '/assets'].map((folder) => posix.join(`${folder}/`, path));
    return paths.map((each) => byPath().get(each)).find(Boolean);
  };
  const namesFile = (readings: readonly string[], from: string, file: SourceFile): boolean => {
    const exact = readings.map((typed) => fileAt(typed, from)).find(Boolean);
    if (exact) return exact.label === file.label;
    // A template may put a folder before a path that leads nowhere by itself, as in `/assets/icons/{{meta.icon}}`.
    return readings.some((typed) => {
      const ending = `/${typed.replace(/^(?:\.{0,2}\/)+/, '')}`;
      const folder = fileNameOf(file.label.slice(0, -ending.length));
      return file.label.endsWith(ending) && records.namingTexts.some((each) => textIn(each).includes(`${folder}/\n`));
    });
  };
  const keys = lazy(() => new Set([...byPath().values()].flatMap(({ path }) => keysOfName(path))));
  const keysOfText = new Map<NamingText, Set<string>>();
  const indexes = new Map<readonly NamingText[], Map<string, NamingText[]>>();
  const indexOf = (texts: readonly NamingText[]): Map<string, NamingText[]> =>
    getOrInsert(indexes, texts, () => {
      const index = new Map<string, NamingText[]>();
      for (const each of texts)
        for (const key of getOrInsert(keysOfText, each, () => keysInText(textIn(each), keys())))
          addTo(index, key, each);
      return index;
    });
  const mayName = (file: SourceFile, texts: readonly NamingText[]): NamingText[] =>
    [...new Set(keysOfName(file.path))].flatMap((key) => indexOf(texts).get(key) ?? []);
  return (file, texts) =>
    texts.length > 0 &&
    mayName(file, texts).some((each) => {
      if (each.file === file) return false;
      for (const readings of pathsEndingIn(textIn(each), fileNameOf(file.path)))
        if (namesFile(readings, each.path, file)) return true;
      return false;
    });
}
