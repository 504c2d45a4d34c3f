import { didYouMean } from '../base/suggest.ts';
import { PageDate } from '../source/page-date.ts';
import { RECORD_KIND } from '../tree/core/public-names.ts';
import { Node } from '../tree/node.ts';

/** Names from other generators, with their equivalents here. */
const FOREIGN_NAMES = new Map([
  ['content', 'html'],
  ['summary', 'excerpt'],
  ['site', '@meta'],
  ['page', '@page'],
  ['params', 'data'],
  ['prev', 'previous'],
  ['elseif', 'else if'],
  ['elif', 'else if'],
]);
const AT_NAMES = ['page', 'meta', 'paging', 'root', 'index', 'key', 'first', 'last', 'partial-block'];

/** ` Did you mean "html"?` for another generator's name, or else for the closest known name. */
export function suggestName(name: string, known: Iterable<string>, fallback: string): string {
  const meant = FOREIGN_NAMES.get(name.toLowerCase());
  return meant === undefined ? didYouMean(name, known, fallback) : ` Did you mean "${meant}"?`;
}

function describeMissingName(kind: string, name: string, names: readonly string[]): string {
  return `${kind} has no "${name}".${didYouMean(name, names, `It has ${names.join(', ')}.`)}`;
}

/** Says that a node, its graph or a date has no such name. */
export function describeMiss(
  owner: object,
  name: string,
  known: readonly string[],
  helpers: ReadonlySet<string>,
): string {
  if (!(owner instanceof Node)) return describeMissingName(owner instanceof PageDate ? 'a date' : 'graph', name, known);
  if (helpers.has(name)) {
    return `"${name}" is a helper, not a property. Inside another helper, put it in parentheses with its values: (${name} …).`;
  }
  const fromData = `For a key of front matter, write "data.${name}".`;
  const isInData = owner.type !== 'data' && name in owner.data;
  return `no node has "${name}".${isInData ? ` ${fromData}` : suggestName(name, known, fromData)}`;
}

/** The same for lists of nodes, gen's small records and `@` variables. Null for data, where any key is optional. */
export function describerOfOtherMiss(owner: object, name: string): (() => string) | null {
  const kind = (owner as { [RECORD_KIND]?: string })[RECORD_KIND];
  if (kind !== undefined) return () => describeMissingName(kind, name, Object.keys(owner));
  if (Array.isArray(owner)) {
    const isMistaken = owner[0] instanceof Node && !/^-?\d+$/.test(name);
    return isMistaken ? () => `a list has no "${name}". Go through it with "each", or take its "first".` : null;
  }
  const isFrame = 'paging' in owner && 'root' in owner && !AT_NAMES.includes(name);
  return isFrame ? () => `there is no "@${name}".${suggestName(name, AT_NAMES, 'Use @page or @meta.')}` : null;
}
