// The messages for a name that does not exist. Rendering and the checker share them.

import { type Message, msg } from '../base/messages.ts';
import { didYouMean, nearestNames, suggest, withoutSuggestion } from '../base/suggest.ts';
import type { Config } from '../source/options/config.ts';
import { PageDate } from '../source/page-date.ts';
import { adviceForKeyword } from '../theme/foreign-syntax.ts';
import { mayBeSkippedHelper, type ThemeFiles } from '../theme/theme-files.ts';
import { RECORD_KIND } from '../tree/core/public-names.ts';
import { NODE_PROPERTIES, Node } from '../tree/node.ts';
import { COMBINED_PAGE } from './combine.ts';

/** Names from other generators, with their equivalents here. */
const FOREIGN_NAMES = new Map([
  ['content', 'html'],
  ['summary', 'excerpt'],
  ['site', '@meta'],
  ['page', '@page'],
  ['loop', '@index'],
  ['forloop', '@index'],
  ['params', 'data'],
  ['prev', 'previous'],
  ['elseif', 'else if'],
  ['elif', 'else if'],
]);
/** The `@` variables that every template has, and those of `each`. */
export const VARIABLES: readonly string[] = 'page meta paging root index key first last partial-block'.split(' ');
/** How to reach a page's property from a context that is not a node. */
const FROM_ANYWHERE = new Map([
  ['root', ['@root.root', ': @root is the current page, and its "root" property is the home page']],
  ['meta', ['@meta', ', which works in any context']],
  ['data', ['@page.data', ', which works in any context']],
]);

/** ` Did you mean "html"?` for another generator's name, or else for the closest known name. */
function suggestName(name: string, known: Iterable<string>, fallback: string): Message {
  const meant = FOREIGN_NAMES.get(name.toLowerCase());
  if (meant === '@meta')
    return ' Write "@meta" for the settings of the site, or "root" for its home page and its posts.';
  if (meant !== undefined) return suggest(name, meant);
  const advice = adviceForKeyword(name);
  return advice ? ` ${advice}` : didYouMean(name, known, fallback);
}

/** Says that a value which is not a node lacks a name. `rest` are the names that follow it in its path. */
export function describeMissingField(
  kind: string,
  name: string,
  names: readonly string[],
  rest: readonly string[] = [],
): Message {
  const [path, reason] = FROM_ANYWHERE.get(name) ?? [];
  if (path) return `${kind} has no "${name}". Write "${[path, ...rest].join('.')}"${reason}.`;
  const known = names.length > 0 ? `Available properties: ${names.join(', ')}. ` : '';
  if (kind === COMBINED_PAGE && NODE_PROPERTIES.has(name))
    return msg`${kind} has no "${name}".${suggest(name, `page.${name}`)}`;
  const outside = NODE_PROPERTIES.has(name) ? `For the property of the current page, write "@page.${name}".` : '';
  return msg`${kind} has no "${name}".${didYouMean(name, names, (known + outside).trim())}`;
}

/** Says that nodes have no such property. `isInData` is whether it is a key of front matter. */
export function describeMissingProperty(
  name: string,
  known: readonly string[],
  helpers: ReadonlySet<string>,
  { isInData, isInPartial }: { isInData: boolean; isInPartial?: boolean },
): Message {
  if (helpers.has(name) && !adviceForKeyword(name)) {
    return `"${name}" is a helper, not a property. Call it with its arguments. Inside another helper, put the call in parentheses: (${name} …).`;
  }
  if (name === 'sourceFile' && !isInData) return 'only scripts and helpers can read "sourceFile". Write "sourcePath".';
  const fromData = `For a front matter key, write "data.${name}".`;
  const others = `For a string, add quotes.${isInPartial ? ' If it is an argument of this partial, no caller passes it.' : ''}`;
  return msg`no node has the property "${name}".${isInData ? ` ${fromData}` : suggestName(name, known, `${fromData} ${others}`)}`;
}

export function describeMissingInList(name: string): string {
  const isLength = /^(?:size|count|len)$/.test(name);
  return `a list has no "${name}". ${isLength ? 'Write "length".' : 'Loop over the list with "each", or get its first item with "first".'}`;
}

export function describeMissingVariable(name: string, known: readonly string[]): Message {
  const meant = FOREIGN_NAMES.get(name.toLowerCase()) ?? name;
  const [near = NODE_PROPERTIES.has(meant) && `page.${meant}`] = nearestNames(meant.replace('@', ''), known);
  return msg`there is no "@${name}".${near ? suggest(`@${name}`, `@${near}`) : ' Use @page or @meta.'}`;
}

function asComponent(name: string, { components }: ThemeFiles): string {
  return components.has(name) && !adviceForKeyword(name)
    ? ` "${name}" is a component, which only Markdown can call.`
    : '';
}

export function describeMissingHelper(
  name: string,
  helpers: ReadonlySet<string>,
  theme: ThemeFiles,
  { scripts }: Config,
): Message {
  const asPartial = theme.partials.has(name) ? ` To call the partial, write {{> ${name}}}.` : '';
  const turnedOff = scripts || !mayBeSkippedHelper(theme, name) ? '' : ' Scripts and helpers.js are turned off.';
  const remedy = NODE_PROPERTIES.has(name)
    ? ' It is a property: write it without arguments or parentheses.'
    : msg`${asPartial || asComponent(name, theme) || suggestName(name, helpers, "Export it from the theme's helpers.js.")}${turnedOff}`;
  return msg`there is no helper "${name}".${remedy}`;
}

/** `inlines` are the names of the inline partials that the call can reach. */
export function describeMissingPartial(name: string, theme: ThemeFiles, inlines: Iterable<string> = []): Message {
  const create = name ? `Create theme/templates/includes/${name}.hbs.` : 'Its name is empty.';
  const plain = name.replace(/^.*\b(?:includes|partials)\/|\.(?:hbs|html)$/g, '');
  const known = [...theme.partials.keys(), ...inlines, '@partial-block'];
  const [near] = nearestNames(plain, known);
  const remedy =
    asComponent(name, theme) || (near === undefined ? withoutSuggestion(name, ` ${create}`) : suggest(name, near));
  return msg`there is no partial "${name}".${remedy}`;
}

/** Says that a node, its graph or a date has no such name. */
export function describeMiss(
  owner: object,
  name: string,
  known: readonly string[],
  helpers: ReadonlySet<string>,
  isInPartial: boolean,
): Message {
  if (!(owner instanceof Node))
    return describeMissingField(owner instanceof PageDate ? 'a date' : 'graph', name, known);
  return describeMissingProperty(name, known, helpers, {
    isInData: owner.type !== 'data' && name in owner.data,
    isInPartial,
  });
}

/** The same for lists of nodes, gen's small records and `@` variables. Null for data, where any key is optional. */
export function describerOfOtherMiss(owner: object, name: string): (() => Message) | null {
  const kind = (owner as { [RECORD_KIND]?: string })[RECORD_KIND];
  if (kind !== undefined) return () => describeMissingField(kind, name, Object.keys(owner));
  if (Array.isArray(owner))
    return owner[0] instanceof Node && !/^-?\d+$/.test(name) ? () => describeMissingInList(name) : null;
  const isFrame = 'paging' in owner && 'root' in owner && !VARIABLES.includes(name);
  return isFrame ? () => describeMissingVariable(name, VARIABLES) : null;
}
