import { type Attribute, containsUrls, rewriteAttributes } from '../markdown/html/html-urls.ts';
import { countLineEnds } from '../source/files/decode.ts';
import { INTERNAL_HELPERS, internalBlock, literal, type Syntax } from './rewrite.ts';

/** A run of literal text in a template. `start` is its offset in the template with all blocks flattened. */
interface Segment {
  body: Syntax[];
  content: Syntax;
  start: number;
}

/** The kind of a marker around whole tags. Any other marker's kind is the name of an attribute. */
export const MARKUP = 'markup';

/** Replaces each `{{value}}` in the flattened template. A letter is valid in any part of a tag. */
const VALUE_PLACEHOLDER = 'x';
const CHECKED_MARKUP = ['body', 'block', 'html', 'excerpt', 'json', '@body'];
const META_WITH_URL = /["'](?:og:(?:image|url|audio|video)|twitter:image)["']/;

function markerBlock(body: Syntax[], kind: string, loc: Syntax['loc'], strip?: object): Syntax {
  return internalBlock(INTERNAL_HELPERS.link, [literal(kind, loc)], body, loc, strip);
}

function flatten(program: Syntax | undefined, segments: Segment[], text: string): string {
  let flat = text;
  for (const statement of program?.body ?? []) {
    if (statement.type === 'ContentStatement') {
      segments.push({ body: program?.body ?? [], content: statement, start: flat.length });
      flat += statement.value;
    } else if (statement.program || statement.inverse) {
      flat = `${flatten(statement.inverse, segments, `${flatten(statement.program, segments, `${flat} `)} `)} `;
    } else if (statement.type !== 'CommentStatement') flat += VALUE_PLACEHOLDER;
  }
  return flat;
}

/** Splits a segment in two, and returns the index of the second part in its `body`. */
function splitSegment({ body, content, start }: Segment, offset: number): number {
  const [text, index] = [content.value ?? '', body.indexOf(content)];
  const [before, after] = [text.slice(0, offset - start), text.slice(offset - start)];
  const line = (content.loc?.start.line ?? 1) + countLineEnds(before);
  // The column is not real. It only has to be unique within its line.
  const loc = { start: { line, column: offset }, end: { line, column: offset } };
  Object.assign(content, { value: before, original: before });
  body.splice(index + 1, 0, { type: 'ContentStatement', value: after, original: after, loc });
  return index + 1;
}

/** These values report their own broken links, or come from a page whose links were already checked. */
function isCheckedElsewhere(parts: readonly Syntax[]): boolean {
  const [first, second] = parts.filter(({ type, value }) => type !== 'ContentStatement' || value !== '');
  return !second && ['asset', 'linkTo', '@args.url', '@args.srcset'].includes(first?.path?.original ?? '');
}

function markAttribute(segments: readonly Segment[], { name, typed, offset }: Attribute, isBuiltIn: boolean): void {
  const quote = typed.search(/["']/);
  const [start, end] = [offset + quote + 1, offset + typed.length - 1];
  const [first, last] = [start - 1, end].map((position) => segments.findLast((segment) => segment.start <= position));
  if (quote < 0 || !first || first.body !== last?.body) return;
  const { body } = first;
  const closing = body[splitSegment(last, end)] as Syntax;
  const from = splitSegment(first, start);
  const parts = body.slice(from, body.indexOf(closing));
  // Every other link in the built-in theme is a node's URL, which needs no check.
  if (isBuiltIn ? !parts.some(({ path }) => path?.original === 'href') : isCheckedElsewhere(parts)) return;
  body.splice(from, parts.length, markerBlock(parts, name, parts[0]?.loc));
}

/** `{{{value}}}` may print whole tags, from a helper or from `meta.yaml`. */
function markRawValues(program: Syntax | undefined): void {
  const body = program?.body ?? [];
  for (const [index, statement] of body.entries()) {
    const isRaw = statement.escaped === false && !CHECKED_MARKUP.includes(statement.path?.original ?? '');
    if (isRaw) body[index] = markerBlock([statement], MARKUP, statement.loc, statement.strip);
    else for (const inner of [statement.program, statement.inverse]) markRawValues(inner);
  }
}

/** Wraps each URL that a template prints in an internal block helper, which checks it and knows its line. */
export function markLinks(template: Syntax, isBuiltIn: boolean): void {
  const segments: Segment[] = [];
  const attributes: Attribute[] = [];
  rewriteAttributes(flatten(template, segments, ''), (attribute) => {
    const { name, all } = attribute;
    const isLink = name === 'content' ? META_WITH_URL.test(all) : containsUrls(attribute) && !/action$/.test(name);
    if (isLink) attributes.push(attribute);
    return undefined;
  });
  // Last first, so that each split leaves the earlier offsets valid.
  for (const attribute of attributes.reverse()) markAttribute(segments, attribute, isBuiltIn);
  if (!isBuiltIn) markRawValues(template);
}
