import { type Attribute, containsUrls, rewriteAttributes } from '../markdown/html/html-urls.ts';
import { countLineEnds } from '../source/files/decode.ts';
import { INTERNAL_HELPERS, literal, pathTo, type Syntax } from './rewrite.ts';

/** A stretch of a template's text, where it stands in the template with all its blocks laid end to end. */
interface Stretch {
  body: Syntax[];
  content: Syntax;
  start: number;
}

/** What a mark says that it holds, where that is not the name of an attribute. */
export const MARKUP = 'markup';

const NO_STRIP = { open: false, close: false };
/** Stands for a value, and is a letter so that it fits into any part of a tag. */
const VALUE = 'x';
const NAMES_PICTURE_OR_PAGE = /["'](?:og:(?:image|url|audio|video)|twitter:image)["']/;

function marked(body: Syntax[], kind: string, loc: Syntax['loc']): Syntax {
  const strips = { openStrip: NO_STRIP, closeStrip: NO_STRIP };
  return {
    type: 'BlockStatement',
    path: pathTo(INTERNAL_HELPERS.link, loc),
    params: [literal(kind, loc)],
    program: { type: 'Program', body, strip: {}, loc },
    ...strips,
    loc,
  };
}

function flatten(program: Syntax | undefined, stretches: Stretch[], text: string): string {
  let flat = text;
  for (const statement of program?.body ?? []) {
    if (statement.type === 'ContentStatement') {
      stretches.push({ body: program?.body ?? [], content: statement, start: flat.length });
      flat += statement.value;
    } else if (statement.program || statement.inverse) {
      flat = `${flatten(statement.inverse, stretches, `${flatten(statement.program, stretches, `${flat} `)} `)} `;
    } else if (statement.type !== 'CommentStatement') flat += VALUE;
  }
  return flat;
}

/** Cuts a stretch in two, and gives the place in its body of the second part. */
function cut({ body, content, start }: Stretch, offset: number): number {
  const [text, index] = [content.value ?? '', body.indexOf(content)];
  const [before, after] = [text.slice(0, offset - start), text.slice(offset - start)];
  const line = (content.loc?.start.line ?? 1) + countLineEnds(before);
  // The column only has to tell the places of one line apart.
  const loc = { start: { line, column: offset }, end: { line, column: offset } };
  Object.assign(content, { value: before, original: before });
  body.splice(index + 1, 0, { type: 'ContentStatement', value: after, original: after, loc });
  return index + 1;
}

/** These report their own misses, or give what a page's own check has seen. */
function isCheckedElsewhere(parts: readonly Syntax[]): boolean {
  const [first, second] = parts.filter(({ type, value }) => type !== 'ContentStatement' || value !== '');
  return !second && ['asset', 'linkTo', '@args.url', '@args.srcset'].includes(first?.path?.original ?? '');
}

function markAttribute(stretches: readonly Stretch[], { name, typed, offset }: Attribute, isBuiltIn: boolean): void {
  const quote = typed.search(/["']/);
  const [start, end] = [offset + quote + 1, offset + typed.length - 1];
  const [first, last] = [start - 1, end].map((position) => stretches.findLast((stretch) => stretch.start <= position));
  if (quote < 0 || !first || first.body !== last?.body) return;
  const { body } = first;
  const closing = body[cut(last, end)] as Syntax;
  const from = cut(first, start);
  const parts = body.slice(from, body.indexOf(closing));
  // All else that the built-in theme links is a node.
  if (isBuiltIn ? !parts.some(({ path }) => path?.original === 'href') : isCheckedElsewhere(parts)) return;
  body.splice(from, parts.length, marked(parts, name, parts[0]?.loc));
}

/** `{{{value}}}` may print whole tags, which a helper or `meta.yaml` has made. */
function markRawValues(program: Syntax | undefined): void {
  const body = program?.body ?? [];
  for (const [index, statement] of body.entries()) {
    const isRaw =
      statement.escaped === false &&
      !['body', 'block', 'html', 'excerpt', 'json', '@body'].includes(statement.path?.original ?? '');
    const strip = statement.strip as typeof NO_STRIP | undefined;
    if (isRaw)
      body[index] = {
        ...marked([statement], MARKUP, statement.loc),
        ...{ openStrip: { ...strip, close: false }, closeStrip: { ...strip, open: false } },
      };
    else for (const inner of [statement.program, statement.inverse]) markRawValues(inner);
  }
}

/** Puts each URL that a template prints into a block of gen's, which checks it and knows its line. */
export function markLinks(template: Syntax, isBuiltIn: boolean): void {
  const stretches: Stretch[] = [];
  const attributes: Attribute[] = [];
  rewriteAttributes(flatten(template, stretches, ''), (attribute) => {
    const { name, all } = attribute;
    const isLink =
      name === 'content' ? NAMES_PICTURE_OR_PAGE.test(all) : containsUrls(attribute) && !/action$/.test(name);
    if (isLink) attributes.push(attribute);
    return undefined;
  });
  // From the end, so that each cut leaves the offsets before it as they are.
  for (const attribute of attributes.reverse()) markAttribute(stretches, attribute, isBuiltIn);
  if (!isBuiltIn) markRawValues(template);
}
