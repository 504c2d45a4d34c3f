import type { Entry } from '../core/entry.ts';
import { isInMenu, isPage } from './relatives.ts';
import { attributeTextOf, type NodeOf } from './selector-adapter.ts';

type SelectorTest = (entry: Entry, nodeOf: NodeOf) => boolean;

/** The selectors that nearly every theme uses. A site that needs no others never loads css-select. */
export const SIMPLE_SELECTORS: ReadonlyMap<string, SelectorTest> = new Map<string, SelectorTest>([
  ['dir', (entry) => entry.type === 'dir'],
  [':menu', isInMenu],
  [':page', isPage],
  ['link', (entry) => entry.type === 'link'],
  [':not(link)', (entry) => !entry.file && entry.type !== 'link'],
  [':post', (entry) => entry.facts.isPost],
  [':not(:post)', (entry) => !entry.file && !entry.facts.isPost],
  [
    ':not([frontpage=false])',
    (entry, nodeOf) => !entry.file && attributeTextOf(entry, 'frontpage', nodeOf) !== 'false',
  ],
]);
