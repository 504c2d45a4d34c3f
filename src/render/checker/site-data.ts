import { addTo, getOrInsert, lazy } from '../../base/collections.ts';
import { type Place, Problems } from '../../base/problems.ts';
import { HOOK, HOOK_ARGUMENTS } from '../../markdown/calls/hooks.ts';
import { type Data, isData } from '../../source/fields.ts';
import { placeInMeta } from '../../source/options/config.ts';
import { META_KEYS } from '../../source/options/options.ts';
import { PAGE_KEYS } from '../../tree/building/built-in-keys.ts';
import type { Entry } from '../../tree/core/entry.ts';
import { dataSourcesOf, keyOf } from '../../tree/core/folder-scope.ts';
import { Nodes } from '../../tree/nodes.ts';
import { propertyOf } from '../../tree/queries/lists.ts';
import { componentFor, outerCallOf, slotNameOf } from '../../tree/texts/component-names.ts';
import { placeInPage } from '../../tree/texts/text.ts';
import { type CheckedSite, type DataType, TEXT, UNKNOWN, type ValueType } from './value-types.ts';

const BUILT_IN_KEYS: Readonly<Record<string, ReadonlySet<string>>> = { meta: META_KEYS, menus: new Set(['main']) };

const URL_NAMES = new Map(['href', 'src', 'destination'].map((name) => [name, 'url']));

/** A call of a component in the content. */
export interface ContentCall {
  page: Entry;
  line: number;
  args: Data;
  /** The names of the slots that it fills. */
  slots: string[];
}

/** The type of some real values. Nothing is read until a key is asked for. `declared` is the type of all their keys. */
function dataType(path: string, getValues: () => readonly unknown[], declared = UNKNOWN): DataType {
  const values = lazy(getValues);
  const maps = lazy(() => values().filter(isData));
  const children = new Map<string, ValueType>();
  const inner = (suffix: string, read: () => unknown[]): ValueType =>
    declared.kind === 'unknown' ? getOrInsert(children, suffix, () => dataType(path + suffix, read)) : declared;
  const valuesAt = (key: string): unknown[] => {
    const found: unknown[] = [];
    for (const map of maps()) if (map[key] !== undefined) found.push(map[key]);
    // One item of a list may have any key that another has.
    return /^\d+$/.test(key) ? [...found, ...values().filter(Array.isArray).flat()] : found;
  };
  return {
    kind: 'data',
    path,
    keys: lazy(() => {
      const keys = new Set<string>();
      for (const map of maps()) for (const key in map) keys.add(key);
      return keys;
    }),
    child: (key) => inner(`.${key}`, () => valuesAt(key)),
    item: () => inner('[]', () => values().flatMap((value) => (isData(value) ? Object.values(value) : value))),
  };
}

function onlyOne<Item>(items: readonly Item[]): Item | undefined {
  return items.length === 1 ? items[0] : undefined;
}

/** The types of the values that a site supplies, from its real content. Drafts and all languages count. */
export class SiteData {
  readonly #site: CheckedSite;
  readonly #types = new Map<string, DataType>();
  // `flatMap` is slow for long lists.
  readonly #pages = lazy(() =>
    ([] as Entry[]).concat(...this.#site.tree.trees.map((tree) => (tree.withHidden ?? tree).allPages)),
  );
  /** By component. */
  readonly #calls = lazy(() => {
    const calls = new Map<string, ContentCall[]>();
    for (const page of this.#pages().filter(({ document }) => document.slots.length > 0)) {
      const filled = new Map<number, string[]>();
      for (const [index, slot] of page.document.slots.entries()) {
        if (slot.kind !== 'call') continue;
        const [call, slotName] = [componentFor(slot, page.tree.records.components), slotNameOf(slot)];
        const slots = getOrInsert(filled, index, () => []);
        if (slotName) filled.get(outerCallOf(page.document.slots, index))?.push(slotName);
        if (call) addTo(calls, call.component, { page, line: slot.line, args: slot.args, slots });
      }
    }
    return calls;
  });

  constructor(site: CheckedSite) {
    this.#site = site;
  }

  /** The `data` of any node. Reading `data` from each would be slow, and would report every broken data file. */
  #pageData(): DataType {
    const { tree, nodes } = this.#site;
    const records = tree.trees.flatMap(({ records }) => records.dataFiles);
    const asKeys = tree.trees
      .flatMap(dataSourcesOf)
      .map((record) =>
        Object.defineProperty({}, keyOf(record), { enumerable: true, get: () => nodes.dataFiles.peek(record) }),
      );
    return {
      ...dataType('data', () =>
        this.#pages()
          .map(({ data }) => data.values)
          .concat(asKeys),
      ),
      builtInKeys: PAGE_KEYS,
      onlyPlaceOf: (key) => onlyOne(this.#pages().filter(({ data }) => key in data.values))?.placeOfKey(key) ?? null,
      // The `data` of a data node is its file.
      hasOtherKey: (name) => records.some((record) => propertyOf(nodes.dataFiles.peek(record), name) !== undefined),
      item: () => UNKNOWN,
    };
  }

  /** The type of a node's property that is a map, such as `meta`. `item` is the declared type of its values. */
  typeOf(property: string, item: ValueType = UNKNOWN): DataType {
    return getOrInsert(this.#types, property, () => {
      if (property === 'data') return this.#pageData();
      const { tree, nodes } = this.#site;
      // With nodes of its own, so that what is wrong with a menu is only reported if a page shows it.
      const read = (): unknown[] =>
        tree.trees.map(({ root }) => propertyOf(new Nodes(nodes.content, new Problems()).of(root), property));
      const onlyPlaceOf = (key: string): Place | null => {
        const place = property === 'meta' ? placeInMeta(tree.config, key) : null;
        return place?.line ? place : null;
      };
      return { ...dataType(property, read, item), builtInKeys: BUILT_IN_KEYS[property], onlyPlaceOf };
    });
  }

  callsOf(component: string): readonly ContentCall[] {
    return this.#calls().get(component) ?? [];
  }

  /** The type of `@slots` in a component. */
  slotsOf(component: string): DataType {
    const names = (): string[] => this.callsOf(component).flatMap(({ slots }) => slots);
    return dataType('@slots', () => [Object.fromEntries(names().map((name) => [name, '']))], TEXT);
  }

  /** The type of `@args` in a component or a render hook. */
  argumentsOf(component: string): DataType {
    return getOrInsert(this.#types, `@args ${component}`, () => {
      const hook = component.startsWith(HOOK) ? component.slice(HOOK.length).replace(/-.*/, '') : '';
      const always = Object.fromEntries((HOOK_ARGUMENTS[hook] ?? []).map((name) => [name, null]));
      return {
        ...dataType('@args', () => [always, ...this.callsOf(component).map(({ args }) => args)]),
        foreignKeys: 'url' in always ? URL_NAMES : undefined,
        onlyPlaceOf: (key) => {
          const call = hook === '' ? onlyOne(this.callsOf(component).filter(({ args }) => key in args)) : undefined;
          return call ? placeInPage(call.page, call.line) : null;
        },
      };
    });
  }
}
