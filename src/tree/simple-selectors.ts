import type { Entry } from './entry.ts';
import { attributeTextOf } from './selector-adapter.ts';

type Test = (entry: Entry) => boolean;

/** The selectors that nearly every theme uses. A site that needs no other is spared loading css-select. */
export const SIMPLE_SELECTORS: ReadonlyMap<string, Test> = new Map<string, Test>([
  ['dir', (entry) => entry.type === 'dir'],
  [':post', (entry) => entry.isPost],
  [':not(:post)', (entry) => !entry.file && !entry.isPost],
  [':not([frontpage=false])', (entry) => !entry.file && attributeTextOf(entry, 'frontpage') !== 'false'],
]);
