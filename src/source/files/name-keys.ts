import { encodePath } from '../../base/url-paths.ts';

// A key is the run of plain ASCII at the end of a file name. Comparing keys rules out most texts without a search for
// each name.

/** The ways in which a text may write a name: as it is, or percent-encoded to some degree. */
export function spellingsOf(name: string): string[] {
  return [...new Set([name, name.replaceAll(' ', '%20'), encodeURI(name.toWellFormed()), encodePath(name)])];
}

/** The keys of a file's path, in each of its spellings. */
export function keysOfName(path: string): string[] {
  return spellingsOf(path).map((spelling) => /[\w.-]*$/.exec(spelling)?.[0].toLowerCase() ?? '');
}

/** The keys, among some known ones, that a text has. */
export function keysInText(text: string, known: ReadonlySet<string>): Set<string> {
  const words = text.toLowerCase().match(/[\w.-]+/g) ?? [];
  return new Set(words.filter((word) => known.has(word)));
}
