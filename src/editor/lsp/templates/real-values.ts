import { addTo } from '../../../base/collections.ts';
import { Problems } from '../../../base/problems.ts';
import { countOf } from '../../../base/wording.ts';
import type { Snapshot } from '../../../publish/snapshot.ts';
import { Renderer } from '../../../render/renderer.ts';
import { isTruthy } from '../../../render/values.ts';
import type { InspectedValue } from '../../../server/inspector/answers.ts';
import { valueFrom } from '../../../server/inspector/values.ts';
import { isData, layoutNameIn } from '../../../source/fields.ts';
import { formatOfOutput } from '../../../theme/formats.ts';
import { type CustomHelper, withTemplate } from '../../../theme/theme-files.ts';
import { type Entry, labelOfEntry } from '../../../tree/core/entry.ts';
import { Graph } from '../../../tree/graph.ts';
import { pageOutputOf } from '../../../tree/links/page-outputs.ts';
import { type EditorRequest, pageOfFile } from '../request.ts';
import { customHelpersOf } from './helper-sources.ts';
import { PROBE, withProbe } from './probes.ts';
import type { TemplateTag } from './tags.ts';

/** What an expression gave while a page was rendered. */
export interface RealValue {
  text: string;
  /** That page's file, or its URL if it has none. */
  page: string;
}

/** Rendering stops after this many pages, or this many milliseconds. */
const [MAX_PAGES, MAX_TIME] = [200, 400];
const [MAX_ITEMS, MAX_TEXT] = [5, 200];

/** A map such as `data` or `terms` counts as empty if all its values do. */
function hasContent(value: unknown): boolean {
  return isData(value) ? Object.values(value).some(hasContent) : isTruthy(value);
}

function textOf(value: InspectedValue, isInner = false): string {
  const listed = (parts: string[], length: number): string =>
    [...parts.slice(0, MAX_ITEMS), ...(length > Math.min(parts.length, MAX_ITEMS) ? ['…'] : [])].join(', ');
  switch (value.kind) {
    case 'node':
      return isInner ? value.node.title : `${value.node.title} (${value.node.url})`;
    case 'text':
      return JSON.stringify(value.length > MAX_TEXT ? `${value.text.slice(0, MAX_TEXT)}…` : value.text);
    case 'list': {
      const items = `[${listed(
        value.items.map((item) => textOf(item, true)),
        value.length,
      )}]`;
      return isInner || value.length <= MAX_ITEMS ? items : `${countOf(value.length, 'item')}: ${items}`;
    }
    case 'map':
      return `{ ${listed(
        value.entries.map(([key, item]) => `${key}: ${textOf(item, true)}`),
        value.length,
      )} }`;
    default:
      return value.text === 'undefined' ? 'null' : value.text;
  }
}

/** One page of each kind in turn, so that a layout, a component or a key that few pages have is soon reached. */
function samplePages({ tree }: Snapshot): Entry[] {
  const byKind = new Map<string, Entry[]>();
  for (const page of tree.trees.flatMap(({ allPages }) => allPages)) {
    const calls = page.document.slots.flatMap((slot) => (slot.kind === 'call' ? slot.name : []));
    const kind = [
      page.type,
      page.facts.isPost,
      layoutNameIn(page.data.values),
      Object.keys(page.data.values),
      [...new Set(calls)],
    ];
    addTo(byKind, kind.join('|'), page);
  }
  const turns = [...byKind.values()].flatMap((pages) =>
    pages.slice(0, MAX_PAGES).map((page, turn) => ({ page, turn })),
  );
  return turns.sort((left, right) => left.turn - right.turn).map(({ page }) => page);
}

/**
 * Renders pages until one reaches a tag, and evaluates an expression there. A page that is open comes first, and an
 * empty value only counts if no page has another. Null if no page that was tried reaches the tag.
 */
export function realValueAt(request: EditorRequest, tag: TemplateTag, expression: string): RealValue | null {
  const { site, snapshot } = request;
  const { tree, theme, sources } = snapshot;
  // Helpers that were not loaded give nothing, so that the rest of a page can still be rendered.
  const skipped = [...customHelpersOf(request).keys()].filter((name) => !theme.helpers.has(name));
  if (expression.split(/[\s()=]+/).some((word) => skipped.includes(word))) return null;
  const stubs = skipped.map((name): [string, CustomHelper] => [
    name,
    { file: theme.skippedModules[0]?.file as CustomHelper['file'], run: () => undefined },
  ]);
  const file = withProbe(request, tag, `(log ${expression} level="${PROBE}")`);
  const probed = { ...withTemplate(theme, file), helpers: new Map([...theme.helpers, ...stubs]) };
  let values: unknown[] = [];
  const onLog = ([value]: readonly unknown[], level: unknown): void =>
    void (
      level === PROBE &&
      values.push(value instanceof Graph ? { parents: value.parents, children: value.children } : value)
    );
  const renderer = new Renderer(tree, { ...sources, theme: probed, onLog }, new Problems());

  const output = [...probed.outputs].find(([, each]) => each === file)?.[0];
  const pageOutput = [...probed.pageOutputs].find(([, each]) => each === file)?.[0];
  const open = [...site.open.keys()].flatMap((label) => pageOfFile(label, tree) ?? []);
  const deadline = performance.now() + MAX_TIME;
  let empty: RealValue | null = null;
  for (const page of output === undefined ? [...open, ...samplePages(snapshot)].slice(0, MAX_PAGES) : [tree.root]) {
    values = [];
    if (pageOutput !== undefined) renderer.renderOutput(pageOutputOf(page, pageOutput));
    else if (output === undefined) renderer.dryRun(page);
    else renderer.renderText(file, page, formatOfOutput(output));
    const value = values.find(hasContent);
    const found = {
      text: textOf(valueFrom(() => value ?? values[0])),
      page: page.page ? labelOfEntry(page) : `the page at ${page.address.path}`,
    };
    if (value !== undefined) return found;
    if (values.length > 0) empty ??= found;
    if (performance.now() > deadline) break;
  }
  return empty;
}
