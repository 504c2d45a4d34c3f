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
  openStrip?: object;
  closeStrip?: object;
  path?: Syntax;
  name?: Syntax;
  params?: Syntax[];
  hash?: { pairs: { key: string; value: Syntax; loc: Location }[] };
  body?: Syntax[];
  blockParams?: string[];
  program?: Syntax;
  inverse?: Syntax;
}

/** The helpers that a template may call. */
export interface Vocabulary {
  helpers: ReadonlySet<string>;
  /** The helpers that can be called without arguments, and so look like a property. */
  bareHelpers: ReadonlySet<string>;
  /** The helpers that always mean gen's own in this template, even if the theme exports the same name. */
  reserved: ReadonlySet<string>;
  /** Newer node properties that this partial takes as arguments. They are empty if a caller omits them. */
  argumentNames: ReadonlySet<string>;
  /** The helpers of `OPERATORS` that compile to plain code in this template. */
  operators: ReadonlySet<string>;
}

/** The helpers that can compile to plain code, each with its number of arguments. Null allows any number. */
export const OPERATORS: Readonly<Record<string, number | null>> = {
  and: null,
  or: null,
  not: 1,
  eq: 2,
  ne: 2,
  lt: 2,
  gt: 2,
};

/** The prefix of an operator's name in compiled templates. */
export const OPERATOR = '$$operator$';

const BLOCK_HELPERS = new Set(['if', 'unless', 'each', 'with', 'paginate', 'block', 'contentFor', 'cached']);

/** A helper's name in compiled templates. No property has such a name, so neither can shadow the other. */
export function runtimeName(helper: string, isReserved = false): string {
  return `${isReserved ? '$gen$' : '$'}${helper}`;
}

/** The prefix of a name that must not be read from a node. No key in a site's data starts with it. */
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
  trace: '$$trace',
} as const;

/** The syntax node for a name. */
export function pathTo(name: string, loc: Location): Syntax {
  return { type: 'PathExpression', data: false, depth: 0, parts: name === 'this' ? [] : [name], original: name, loc };
}

/** The syntax node for a string. */
export function literal(value: string, loc: Location): Syntax {
  return { type: 'StringLiteral', value, original: value, loc };
}

/** The syntax node for a block of an internal helper. `strip` is the whitespace control of the tag that it wraps. */
export function internalBlock(
  name: string,
  params: Syntax[],
  body: Syntax[],
  loc: Location,
  strip: object = {},
): Syntax {
  return {
    type: 'BlockStatement',
    path: pathTo(name, loc),
    params,
    program: { type: 'Program', body, strip: {}, loc },
    openStrip: { ...strip, close: false },
    closeStrip: { ...strip, open: false },
    loc,
  };
}

function callTo(name: string, params: Syntax[], loc: Location): Syntax {
  return { type: 'SubExpression', path: pathTo(name, loc), params, loc };
}

/** How a name is written in a tag. */
interface NameUse {
  hasArguments: boolean;
  isBlock: boolean;
  /** Whether it is also the name of a block parameter. */
  isLocal: boolean;
}

/** What the first name in a tag refers to. `either` is a property if the context has it, and otherwise a helper. */
export function meaningOf(
  name: string,
  { hasArguments, isBlock, isLocal }: NameUse,
  { helpers, bareHelpers }: Vocabulary,
): 'helper' | 'missing helper' | 'either' | 'property' {
  if (hasArguments) return helpers.has(name) ? 'helper' : 'missing helper';
  if (isLocal) return 'property';
  if (isBlock && BLOCK_HELPERS.has(name)) return 'helper';
  return bareHelpers.has(name) ? 'either' : 'property';
}

function rewriteCall(call: Syntax, vocabulary: Vocabulary, locals: readonly string[]): void {
  const { path, loc, type } = call;
  const name = String(path?.original);
  if (!path || name === INTERNAL_HELPERS.link || name === INTERNAL_HELPERS.trace) return;
  const isBlock = type === 'BlockStatement';
  const isPlainBlock = isBlock && call.params?.length === 1 && !call.hash && !vocabulary.bareHelpers.has(name);
  if (isPlainBlock && (name === 'if' || name === 'unless')) {
    call.path = pathTo(INTERNAL_HELPERS[name], loc);
    return;
  }
  const count = call.params?.length ?? 0;
  if (!isBlock && !call.hash && count > 0 && vocabulary.operators.has(name) && count === (OPERATORS[name] ?? count)) {
    call.path = pathTo(OPERATOR + name, loc);
    return;
  }
  const hasArguments = type === 'SubExpression' || Boolean(call.params?.length || call.hash);
  const meaning = meaningOf(name, { hasArguments, isBlock, isLocal: locals.includes(name) }, vocabulary);
  if (meaning === 'helper') call.path = pathTo(runtimeName(name, vocabulary.reserved.has(name)), loc);
  else if (meaning !== 'property') {
    call.path = pathTo(meaning === 'either' ? INTERNAL_HELPERS.either : INTERNAL_HELPERS.missing, loc);
    call.params = [literal(name, loc)];
  }
}

function markArgument(path: Syntax | undefined, { argumentNames }: Vocabulary, locals: readonly string[]): void {
  const [name = ''] = path?.parts ?? [];
  const typed = String(path?.original).replace(/^(?:\.\.\/)+/, '');
  const isBare = typed.startsWith(name);
  if (path?.parts && isBare && argumentNames.has(name) && !locals.includes(name)) path.parts[0] = ARGUMENT + name;
}

function rewritePartial(partial: Syntax): void {
  const { name, hash, params = [], loc, type } = partial;
  if (name && name.original !== '@partial-block') {
    const values = [name.type === 'SubExpression' ? name : literal(String(name.original), loc)];
    if (type === 'PartialBlockStatement') values.push(literal('has a fallback', loc));
    partial.name = callTo(INTERNAL_HELPERS.include, values, loc);
  }
  if (!hash) return;
  const scope = callTo(INTERNAL_HELPERS.scope, [params[0] ?? pathTo('this', loc)], loc);
  partial.params = [{ ...scope, hash }, ...params.slice(1)];
  delete partial.hash;
}

/**
 * Rewrites a template so that a bare name is a property and a name with arguments is a helper. Partials are called
 * through gen, which keeps the node's getters and knows the line of the call.
 */
export function rewrite(syntax: Syntax | undefined, vocabulary: Vocabulary, outerLocals: readonly string[] = []): void {
  if (!syntax) return;
  const { type, body = [], params = [], hash, name, program, inverse, blockParams } = syntax;
  const locals = blockParams ? [...outerLocals, ...blockParams] : outerLocals;
  const args = [...params, ...(hash?.pairs.map(({ value }) => value) ?? [])];
  for (const inner of [...body, ...args, name, program, inverse]) rewrite(inner, vocabulary, locals);
  if (type === 'MustacheStatement' || type === 'BlockStatement' || type === 'SubExpression') {
    rewriteCall(syntax, vocabulary, locals);
  } else if (type === 'PartialStatement' || type === 'PartialBlockStatement') rewritePartial(syntax);
  for (const path of [syntax.path, ...args]) markArgument(path, vocabulary, locals);
}
