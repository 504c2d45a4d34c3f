import type { Entry } from '../core/entry.ts';
import { referencesOf } from './entry-index.ts';

/** What the target of a wikilink names. Of `Note#A#B` the last heading counts. */
export function readWikilink(
  target: string,
  page: Entry,
  isEmbed: boolean,
): { name: string; heading: string; matches: readonly Entry[] } {
  const resolve = (name: string, needsText: boolean): readonly Entry[] =>
    referencesOf(page.tree).resolve(name, page, (entry) => entry === page || (needsText && !entry.page && !entry.file));
  // The `#` of `[[C#]]` is part of the name.
  const hash = target.includes('#') && resolve(target, false).length === 0 ? target.indexOf('#') : target.length;
  const [name, heading] = [target.slice(0, hash), target.slice(hash + 1)];
  const matches = name === '' ? [page] : resolve(name, isEmbed || heading !== '');
  return { name, heading: heading.replace(/^.*[^#\s]#(?=[^#\s])/s, ''), matches };
}
