import { addTo } from '../../base/collections.ts';
import { picomatch } from '../../base/libraries.ts';
import type { Place } from '../../base/problems.ts';
import { canonicalKey, type Data, isData, setValue, textOf } from '../../source/fields.ts';
import { fold } from '../../source/names.ts';
import { type Config, placeInMeta } from '../../source/options/config.ts';
import { folderOfOwnPage, type PageRecord } from './records.ts';

/** The parts of a page that a cascade's `target` is matched against. */
export interface CascadeSubject {
  readonly page: PageRecord | null;
  readonly stem: string | null;
  readonly type: string;
}

/** Values that the option `cascade` passes to pages, or that a directory's page passes to its descendants. */
export interface Cascade {
  values: Data;
  /** The glob that its target has for the path. */
  path: string | null;
  placeOfKey(key: string): Place;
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

/** The list is reversed, so that the first one written wins. */
function readCascades(list: unknown, placeOfKey: Cascade['placeOfKey']): Cascade[] {
  return [list]
    .flat()
    .filter(isData)
    .reverse()
    .map(({ _target, target = _target, ...written }) => {
      const values: Data = {};
      for (const [key, value] of Object.entries(written)) setValue(values, canonicalKey(key), value);
      return { values, path: isData(target) ? textOf(target.path) : null, placeOfKey, appliesTo: matcherOf(target) };
    });
}

/** The cascades of the option. */
export function siteCascadesOf(config: Config): Cascade[] {
  return readCascades(config.cascade, (key) => placeInMeta(config, 'cascade', key));
}

/** The cascades of pages, by the folder that they apply to. */
export function cascadesOf(pages: readonly PageRecord[]): Map<string, Cascade[]> {
  const byFolder = new Map<string, Cascade[]>();
  for (const from of pages) {
    if (from.data.cascade === undefined) continue;
    const folder = fold(folderOfOwnPage(from));
    for (const cascade of readCascades(from.data.cascade, (key) => from.placeOfKey('cascade', key))) {
      const appliesTo = (subject: CascadeSubject): boolean =>
        fold(subject.stem ?? '') !== folder && cascade.appliesTo(subject);
      addTo(byFolder, folder, { ...cascade, appliesTo });
    }
  }
  return byFolder;
}
