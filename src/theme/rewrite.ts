type Location = { start: { line: number; column: number } } | undefined;

/** The parts of Handlebars's syntax tree that gen reads. */
export interface Syntax {
  type: string;
  loc: Location;
  original?: string;
  value?: string;
  parts?: string[];
  depth?: number;
  data?: boolean;
  escaped?: boolean;
  strip?: object;
  path?: Syntax;
  name?: Syntax;
  params?: Syntax[];
  hash?: { pairs: { key: string; value: Syntax }[] };
  body?: Syntax[];
  blockParams?: string[];
  program?: Syntax;
  inverse?: Syntax;
}

/** The helpers that a template may call. */
export interface Vocabulary {
  helpers: ReadonlySet<string>;
  /** Those that also work with no values, and so look like a property. */
  bareHelpers: ReadonlySet<string>;
  /** The helpers that are gen's own here, whatever the theme exports. */
  reserved: ReadonlySet<string>;
  /** The later properties that are arguments in this template, and so are empty if a caller leaves them out. */
  argumentNames: ReadonlySet<string>;
}

const BLOCK_HELPERS = new Set(['if', 'unless', 'each', 'with', 'paginate', 'block', 'contentFor', 'cached']);

/** The name under which compiled templates call a helper. No property has such a name, so neither hides the other. */
export function runtimeName(helper: string, isReserved = false): string {
  return `${isReserved ? '$gen$' : '$'}${helper}`;
}

/** Before a name that is never read from a node. No key of anyone's data starts with it. */
export const ARGUMENT = '\0';

/** The helpers that only the rewrite calls. */
export const INTERNAL_HELPERS = {
  missing: '$$missing',
  either: '$$either',
  include: '$$include',
  scope: '$$scope',
  if: '$$if',
  unless: '$$unless',
  link: '$$link',
} as const;

/** A name in a template's syntax. */
export function pathTo(name: string, loc: Location): Syntax {
  return { type: 'PathExpression', data: false, depth: 0, parts: name === 'this' ? [] : [name], original: name, loc };
}

/** A text in a template's syntax. */
export function literal(value: string, loc: Location): Syntax {
  return { type: 'StringLiteral', value, original: value, loc };
}

function callTo(name: string, params: Syntax[], loc: Location): Syntax {
  return { type: 'SubExpression', path: pathTo(name, loc), params, loc };
}

function rewriteCall(call: Syntax, { helpers, bareHelpers, reserved }: Vocabulary, locals: readonly string[]): void {
  const { path, loc, type } = call;
  if (!path) return;
  const name = String(path.original);
  const hasValues = type === 'SubExpression' || Boolean(call.params?.length || call.hash);
  if ((!hasValues && locals.includes(name)) || name === INTERNAL_HELPERS.link) return;
  const isPlainBlock = type === 'BlockStatement' && call.params?.length === 1 && !call.hash && !bareHelpers.has(name);
  if (isPlainBlock && (name === 'if' || name === 'unless')) {
    call.path = pathTo(INTERNAL_HELPERS[name], loc);
    return;
  }
  if (hasValues ? helpers.has(name) : type === 'BlockStatement' && BLOCK_HELPERS.has(name)) {
    call.path = pathTo(runtimeName(name, reserved.has(name)), loc);
  } else if (hasValues || bareHelpers.has(name)) {
    call.path = pathTo(hasValues ? INTERNAL_HELPERS.missing : INTERNAL_HELPERS.either, loc);
    call.params = [literal(name, loc)];
  }
}

function markArgument(path: Syntax | undefined, { argumentNames }: Vocabulary, locals: readonly string[]): void {
  const [name = ''] = path?.parts ?? [];
  const isBare = String(path?.original)
    .replace(/^(?:\.\.\/)+/, '')
    .startsWith(name);
  if (path?.parts && isBare && argumentNames.has(name) && !locals.includes(name)) path.parts[0] = ARGUMENT + name;
}

function rewriteInclude(include: Syntax): void {
  const { name, hash, params = [], loc, type } = include;
  if (name && name.original !== '@partial-block') {
    const values = [name.type === 'SubExpression' ? name : literal(String(name.original), loc)];
    if (type === 'PartialBlockStatement') values.push(literal('has a fallback', loc));
    include.name = callTo(INTERNAL_HELPERS.include, values, loc);
  }
  if (!hash) return;
  include.params = [
    { ...callTo(INTERNAL_HELPERS.scope, [params[0] ?? pathTo('this', loc)], loc), hash },
    ...params.slice(1),
  ];
  delete include.hash;
}

/**
 * Rewrites a template so that a bare name is a property and a name with values is a helper,
 * and so that includes go through gen, which keeps the node whole and knows their lines.
 */
export function rewrite(syntax: Syntax | undefined, vocabulary: Vocabulary, outerLocals: readonly string[] = []): void {
  if (!syntax) return;
  const { type, body = [], params = [], hash, name, program, inverse, blockParams } = syntax;
  const locals = blockParams ? [...outerLocals, ...blockParams] : outerLocals;
  for (const inner of [...body, ...params, ...(hash?.pairs.map(({ value }) => value) ?? []), name, program, inverse]) {
    rewrite(inner, vocabulary, locals);
  }
  if (type === 'MustacheStatement' || type === 'BlockStatement' || type === 'SubExpression') {
    rewriteCall(syntax, vocabulary, locals);
  } else if (type === 'PartialStatement' || type === 'PartialBlockStatement') rewriteInclude(syntax);
  for (const path of [syntax.path, ...params, ...(hash?.pairs.map(({ value }) => value) ?? [])])
    markArgument(path, vocabulary, locals);
}
