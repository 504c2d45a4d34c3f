import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lazy } from '../../../base/collections.ts';
import { PACKAGE_FOLDER } from '../../../base/package.ts';
import { describeType } from '../../../render/checker/properties.ts';
import { optionsOf, type ValueType } from '../../../render/checker/value-types.ts';

/** The rows of the manual's reference, by table and name. `npm run compile` copies them. */
const texts = lazy(
  (): Record<string, Record<string, string> | undefined> =>
    JSON.parse(readFileSync(join(PACKAGE_FOLDER, 'lib', 'reference-texts.json'), 'utf8')),
);

function textIn(table: string, name: string): string | undefined {
  const rows = texts()[table] ?? {};
  return Object.hasOwn(rows, name) ? rows[name] : undefined;
}

export function helperText(name: string): string | undefined {
  return textIn('helpers', name);
}

export function variableText(name: string): string | undefined {
  return textIn('variables', `@${name}`);
}

/** What the manual says about a name of one of gen's own objects. */
export function propertyText(type: ValueType, name: string): string | undefined {
  const textOf = (owner: ValueType): string | undefined => {
    if (owner.kind === 'scope')
      return Object.hasOwn(owner.values, name)
        ? 'total' in owner.values
          ? textIn('paginate', name)
          : undefined
        : textOf(owner.base);
    if (owner.kind !== 'record') return undefined;
    return textIn('properties', owner.name === 'Node' ? name : `${owner.name.toLowerCase()}.${name}`);
  };
  return optionsOf(type).map(textOf).find(Boolean);
}

/** A type in a few words, such as `a list of nodes`. Undefined if it is not known, as for the site's own data. */
export function typeText(type: ValueType): string | undefined {
  const known = optionsOf(type).filter(({ kind }) => !/^(?:unknown|data|map)$/.test(kind));
  const words = known.map((each) => {
    const isOfNodes = each.kind === 'list' && each.item.kind === 'record' && each.item.name === 'Node';
    return isOfNodes ? 'a list of nodes' : describeType(each).replace(/^graph$/, 'a graph');
  });
  return [...new Set(words)].join(' or ') || undefined;
}
