import { addTo } from '../../base/collections.ts';
import { picomatch } from '../../base/libraries.ts';
import { canonicalKey, type Data, isData, setValue, textOf } from '../../source/fields.ts';
import { fold } from '../../source/names.ts';
import { folderOfOwnPage, type PageRecord } from './records.ts';

/** The parts of a page that a cascade's `target` is matched against. */
export interface CascadeSubject {
  readonly page: PageRecord | null;
  readonly stem: string | null;
  readonly type: string;
}

/** Values that a directory's page passes to its descendants with the key `cascade`. */
export interface Cascade {
  values: Data;
  from: PageRecord;
  appliesTo(subject: CascadeSubject): boolean;
}

/** A `target` narrows a cascade by globs for the `path`, the `kind` and the `environment`. */
function matcherOf(target: unknown): (subject: CascadeSubject) => boolean {
  const matcherAt = (key: string): ((text: string) => boolean) => {
    const glob = isData(target) ? textOf(target[key]) : null;
    if (glob === null) return () => true;
    // In a `target`, `**` crosses folders even in the middle of a name.
    return picomatch()(glob.replace(/(?<=[^/{,])\*\*/g, '{*,*/**}'), { nocase: true, dot: true });
  };
  const [path, kind, environment] = [matcherAt('path'), matcherAt('kind'), matcherAt('environment')];
  return ({ stem, type }) => path(`/${stem}`) && kind(type === 'dir' ? 'section' : 'page') && environment('production');
}

/** The cascades by the folder that they apply to. Each list is reversed, so that the first one written wins. */
export function cascadesOf(pages: readonly PageRecord[]): Map<string, Cascade[]> {
  const byFolder = new Map<string, Cascade[]>();
  for (const from of pages) {
    if (from.data.cascade === undefined) continue;
    for (const { _target, target = _target, ...written } of [from.data.cascade].flat().filter(isData).reverse()) {
      const values: Data = {};
      for (const [key, value] of Object.entries(written)) setValue(values, canonicalKey(key), value);
      const matches = matcherOf(target);
      const folder = fold(folderOfOwnPage(from));
      const appliesTo = (subject: CascadeSubject): boolean => fold(subject.stem ?? '') !== folder && matches(subject);
      addTo(byFolder, folder, { values, from, appliesTo });
    }
  }
  return byFolder;
}
