import type { Token as ScriptToken } from 'acorn';
import { acorn } from '../../../base/libraries.ts';
import type { EditorRequest } from '../request.ts';
import type { SiteFile } from '../site-file.ts';

// Finds the helpers of a `helpers.js` without running it. Tokens are enough for that, and also work for TypeScript.

/** Where a helper is exported or defined. */
export interface HelperSource {
  file: SiteFile;
  start: number;
}

const DECLARATION = /(?:^| )export(?: async)? (?:function(?: \*)?|const|let|var)$|(?:^| )exports \.$/;
const LIST_OF_EXPORTS = /(?:^| )(?:export|export default|exports =)$/;

function tokensOf(code: string): ScriptToken[] {
  const tokens: ScriptToken[] = [];
  try {
    for (const token of acorn().tokenizer(code, { ecmaVersion: 'latest', sourceType: 'module' })) tokens.push(token);
  } catch {
    // The names before a syntax error still count.
  }
  return tokens;
}

function exportsOf(file: SiteFile): [name: string, source: HelperSource][] {
  const tokens = tokensOf(file.text);
  const words = tokens.map(({ start, end }) => file.text.slice(start, end));
  /** How deep the token is in a list of exports. */
  let depth = 0;
  return words.flatMap((word, index) => {
    const before = words.slice(Math.max(0, index - 4), index).join(' ');
    if (depth > 0 ? /^(?:\$?\{|[([])$/.test(word) : word === '{' && LIST_OF_EXPORTS.test(before)) depth++;
    else if (depth > 0 && /^[})\]]$/.test(word)) depth--;
    const isListed = depth === 1 && /(?:^| )(?:[{,]|as)$/.test(before) && words[index + 1] !== 'as';
    const name = /^["']?([\p{L}_$][\p{L}\p{N}_$-]*)["']?$/u.exec(word)?.[1];
    if (name === undefined || name === 'default' || !(isListed || DECLARATION.test(before))) return [];
    const declared = words.findIndex(
      (each, other) => each === word && /^(?:function|const|let)$/.test(words[other - 1] ?? ''),
    );
    return [[name, { file, start: tokens[isListed && declared >= 0 ? declared : index]?.start ?? 0 }]];
  });
}

/** The helpers of a site's themes, by name, whether or not scripts are on. */
export function customHelpersOf({ site, snapshot: { theme } }: EditorRequest): Map<string, HelperSource> {
  const loaded = theme.helperModules.flatMap((module) => {
    const file = site.file(module.label);
    const written = new Map(exportsOf(file));
    const names = [...theme.helpers].flatMap(([name, helper]) => (helper.file === module ? name : []));
    return names.map((name): [string, HelperSource] => [name, written.get(name) ?? { file, start: 0 }]);
  });
  return new Map([...loaded, ...theme.skippedModules.flatMap(({ file }) => exportsOf(site.file(file.label)))]);
}
