import { describeMissingSharp } from '../../assets/images.ts';
import { sharp } from '../../assets/resize.ts';
import { lazy } from '../../base/collections.ts';
import { hashOf } from '../../base/hash.ts';
import { type Message, msg } from '../../base/messages.ts';
import { at } from '../../base/problems.ts';
import { didYouMean } from '../../base/suggest.ts';
import { htmlToMarkdown } from '../../markdown/html/to-markdown.ts';
import { versionOfTools } from '../../source/modules/versions.ts';
import { rasterFormatOf } from '../../theme/formats.ts';
import { withAbsoluteUrls } from '../../tree/content.ts';
import type { Tree } from '../../tree/core/tree.ts';
import { pageOutputOf } from '../../tree/links/page-outputs.ts';
import { entryOf, Node } from '../../tree/node.ts';
import { type CheckedCall, listOf, literalOf, NODE, recordType, TEXT, type ValueType } from '../checker/value-types.ts';
import { type CombinedPage, combinePages } from '../combine.ts';
import { unwrap } from '../values.ts';
import { asList, asNode, asText, type BuiltInHelper, type HelperCall, startingPageOf, WrongType } from './helper.ts';

/** Shorter HTML, such as a title, is converted faster than a file is read. */
const MIN_CACHED_LENGTH = 500;

const converterVersion = lazy(() => versionOfTools(['turndown']));

function describeUnknown({ records }: Tree, name: string): Message {
  const remedy = didYouMean(name, records.pageOutputs, `Add the template templates/page-outputs/${name}.hbs.`);
  return msg`there is no page output "${name}".${remedy}`;
}

function asPage(value: unknown): Node {
  if (!(value instanceof Node) || value.type === 'asset' || value.type === 'data') throw new WrongType('a page', value);
  return value;
}

function output({ context, state, options }: HelperCall, typed: unknown, ...given: unknown[]): Node | null {
  const [name, { tree }, own] = [asText(typed), state.entry, unwrap(context)];
  if (!tree.records.pageOutputs.includes(name)) {
    state.warn('unknown-output', options.templateLine, name, () => describeUnknown(tree, name));
    return null;
  }
  if (rasterFormatOf(name) && !sharp().library) {
    const message = `${name} is not generated because ${describeMissingSharp()}.`;
    const place = at(tree.config.metaLabel ?? 'meta.yaml');
    state.effects.problems.add({ code: 'missing-package', severity: 'warning', ...place, message });
    return null;
  }
  const node = given.length > 0 ? asNode(given[0]) : own instanceof Node ? own : state.site.nodes.of(state.entry);
  const page = node && (node.type === 'link' ? entryOf(node).target : entryOf(asPage(node)));
  if (!page) return null;
  const entry = pageOutputOf(page, name);
  state.effects.files.requestedOutputs.set(entry.address.path, entry);
  return state.site.nodes.of(entry);
}

function checkOutput(call: CheckedCall, value: ValueType): ValueType {
  const [{ tree }, name] = [call.site, literalOf(value)];
  if (typeof name === 'string' && !tree.records.pageOutputs.includes(name))
    call.report('unknown-output', name, describeUnknown(tree, name));
  return NODE;
}

function toMarkdown(call: HelperCall, value: unknown): string {
  const html = withAbsoluteUrls(startingPageOf(call), asText(value));
  if (html.length < MIN_CACHED_LENGTH) return htmlToMarkdown(html);
  const [{ markdownCache }, name] = [call.state.site, hashOf(converterVersion() + html, 20)];
  const stored = markdownCache.read(name)?.toString();
  const markdown = stored ?? htmlToMarkdown(html);
  if (stored === undefined) markdownCache.write(name, Buffer.from(markdown));
  return markdown;
}

function combine({ state }: HelperCall, list: unknown): CombinedPage[] {
  const parts = combinePages(asList(list).map(asPage));
  for (const { page } of parts) state.takeBlocksOf(entryOf(page), 'html');
  return parts;
}

/** Helpers for page outputs. */
export const OUTPUT_HELPERS: BuiltInHelper[] = [
  { usage: 'output "name" [node]', returns: checkOutput, run: output },
  {
    usage: 'toMarkdown html',
    takes: { html: asText },
    returns: TEXT,
    run: toMarkdown,
  },
  {
    usage: 'combine list',
    returns: listOf(recordType('CombinedPage')),
    run: combine,
  },
];
