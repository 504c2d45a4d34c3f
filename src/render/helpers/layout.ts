import { textOfChunks } from '../../base/chunks.ts';
import { getOrInsert } from '../../base/collections.ts';
import { pagedPath, urlOf } from '../../base/url-paths.ts';
import { RECORD_KIND } from '../../tree/core/public-names.ts';
import { sliceOf } from '../../tree/queries/lists.ts';
import {
  type CheckedCall,
  itemOf,
  listOf,
  NUMBER,
  recordType,
  scopeOf,
  TEXT,
  type ValueType,
} from '../checker/value-types.ts';
import { Effects } from '../effects.ts';
import { hasName } from '../lookup.ts';
import { expandMarkers, LayoutHtml, Lazy, Scope, YieldingLazy } from '../values.ts';
import { asCount, asList, asText, type Block, type BuiltInHelper, type HelperCall } from './helper.ts';

/** One page of a paginated list. In `shortPages` it may be a gap, which has no number and no URL. */
export interface ListPage {
  number: number | null;
  url: string | null;
  isCurrent: boolean;
  isGap: boolean;
  [RECORD_KIND]: string;
}

const GAP: ListPage = { number: null, url: null, isCurrent: false, isGap: true, [RECORD_KIND]: 'a pagination link' };

/** The first, the last, the current number and its neighbours. Null replaces two or more numbers between them. */
function shortNumbers(current: number, total: number): (number | null)[] {
  const shown = [...new Set([1, current - 1, current, current + 1, total])].filter((each) => each > 0 && each <= total);
  return shown.flatMap((number, index) => {
    const skipped = number - (shown[index - 1] ?? 0) - 1;
    return skipped === 0 ? [number] : [skipped === 1 ? number - 1 : null, number];
  });
}

function paginate({ context, options, state }: HelperCall, value: unknown): string {
  const list = asList(value);
  const { entry, paging } = state;
  const { pageSize, basePath } = entry.tree.config;
  const size = asCount(options.hash.size ?? pageSize, 1);
  const total = Math.max(1, Math.ceil(list.length / size));
  const { number } = paging;
  paging.total = Math.max(paging.total, total);
  const otherwise = list.length === 0 ? options.inverse?.(context) : '';
  // Another list on this page may have more pages than this one.
  if (otherwise || number > total) return otherwise ?? '';

  const pageAt = (other: number): ListPage | null =>
    other < 1 || other > total
      ? null
      : {
          number: other,
          url: urlOf(basePath, pagedPath(entry.address.path, other)),
          isCurrent: other === number,
          isGap: false,
          [RECORD_KIND]: 'a pagination link',
        };
  const scope = new Scope(context, {
    items: sliceOf(list, (number - 1) * size, number * size),
    number,
    total,
    previous: pageAt(number - 1),
    next: pageAt(number + 1),
    pages: new Lazy(() => Array.from({ length: total }, (_, index) => pageAt(index + 1))),
    ...(!hasName(context, 'shortPages') && {
      shortPages: new YieldingLazy(() => shortNumbers(number, total).map((each) => (each ? pageAt(each) : GAP))),
    }),
  });
  return (options.fn as Block)(scope, { data: options.data, blockParams: [scope] });
}

function checkPaginate(call: CheckedCall, list: ValueType): ValueType {
  const page = recordType('ListPage');
  const names = { items: listOf(itemOf(list)), number: NUMBER, total: NUMBER, previous: page, next: page };
  return call.checkBlock(scopeOf(call.context, { ...names, pages: listOf(page), shortPages: listOf(page) }));
}

function contentFor({ context, options, state }: HelperCall, name: string): string {
  const html = (options.fn as Block)(context);
  state.addToBlock(name, html);
  return '';
}

type CachedBlocks = Map<unknown, unknown>;

/** The block's effects are cached with its HTML, so that every page that prints it has them. */
function cached({ context, options, state }: HelperCall, ...keys: unknown[]): string {
  let level = getOrInsert(state.site.cache.blocks, state.entry.tree, () => new Map()) as CachedBlocks;
  const path = [options.templateLine, options.column, state.isOutput && state.format, state.isOnSite, ...keys];
  const last = path.pop() ?? null;
  for (const key of path) level = getOrInsert(level, key ?? null, () => new Map()) as CachedBlocks;
  const outer = state.effects;
  const { html, effects } = getOrInsert(level, last, () => {
    state.effects = new Effects();
    try {
      const html = textOfChunks(expandMarkers((options.fn as Block)(context), state.pieces));
      return { html, effects: state.effects.isEmpty ? null : state.effects };
    } finally {
      state.effects = outer;
    }
  }) as { html: string; effects: Effects | null };
  if (effects) outer.add(effects);
  return html;
}

/** Helpers that put pages together. */
export const LAYOUT_HELPERS: BuiltInHelper[] = [
  { usage: '#paginate list [size=n]', kind: 'block', returns: checkPaginate, run: paginate },
  { usage: '#cached …', kind: 'block', returns: TEXT, run: cached },
  {
    usage: 'body',
    returns: (call) => call.checkBody(),
    run: ({ state }) => new LayoutHtml(state.body ?? '', state.pieces),
  },
  {
    usage: 'block "name"',
    kind: 'block',
    returns: TEXT,
    run: ({ context, options, state }, name) =>
      new LayoutHtml(state.blocks?.get(asText(name)) ?? options.fn?.(context) ?? '', state.pieces),
  },
  { usage: '#contentFor "name"', kind: 'block', returns: TEXT, run: (call, name) => contentFor(call, asText(name)) },
];
