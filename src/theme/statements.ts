import type { Syntax } from './rewrite.ts';

// The tags of a template as plain data, without its text. Compiling changes Handlebars's own syntax tree, so the
// checker reads this instead.

/** Where something starts in a template. Lines count from 1, and columns from 0. */
export interface Position {
  line: number;
  column: number;
}

/** A name such as `../parent.title`, `this` or `@page.url`. */
export interface PathExpression extends Position {
  kind: 'path';
  /** As it was written. */
  typed: string;
  parts: string[];
  /** The number of `../` before it. */
  up: number;
  /** Whether it starts with `@`. */
  isVariable: boolean;
}

export interface NamedArgument extends Position {
  key: string;
  value: Expression;
}

interface WithArguments extends Position {
  params: Expression[];
  hash: NamedArgument[];
}

/** `{{name …}}`, `(name …)` or `{{#name …}}`. The name may turn out to be a property, and not a helper. */
export interface CallExpression extends WithArguments {
  kind: 'call';
  form: 'value' | 'subexpression' | 'block';
  path: PathExpression;
  block?: Program;
  inverse?: Program;
}

interface LiteralExpression extends Position {
  kind: 'literal';
  value: string | number | boolean | null;
}

export type Expression = PathExpression | CallExpression | LiteralExpression;

/** `{{> name …}}`, or with a block `{{#> name …}}`. */
export interface PartialCall extends WithArguments {
  kind: 'partial';
  name: string | Expression;
  block?: Program;
}

/** A whole template, or the inside of a block. */
export interface Program {
  /** The names in its `as |a b|`. */
  blockParams: string[];
  /** The partials that it defines with `{{#*inline}}`. */
  inlines: [name: string, program: Program][];
  statements: (CallExpression | PartialCall)[];
}

/** Where a part of a syntax tree starts. */
export function positionOf({ loc }: Pick<Syntax, 'loc'>): Position {
  return { line: loc?.start.line ?? 1, column: loc?.start.column ?? 0 };
}

/** Handlebars reads a literal in the place of a name, as in `{{"a b"}}`, as that name. */
function pathOf(syntax: Syntax): PathExpression {
  const { original, parts = [String(original)], depth = 0, data = false } = syntax;
  return {
    kind: 'path',
    typed: String(original),
    parts: [...parts],
    up: depth,
    isVariable: data,
    ...positionOf(syntax),
  };
}

function argumentsOf(syntax: Syntax): WithArguments {
  const { params = [], hash } = syntax;
  return {
    params: params.map(expressionOf),
    hash: hash?.pairs.map((pair) => ({ key: pair.key, value: expressionOf(pair.value), ...positionOf(pair) })) ?? [],
    ...positionOf(syntax),
  };
}

function callOf(syntax: Syntax, form: CallExpression['form']): CallExpression {
  const { path, program, inverse } = syntax;
  const blocks = { block: program && programOf(program), inverse: inverse && programOf(inverse) };
  return { kind: 'call', form, path: pathOf(path as Syntax), ...argumentsOf(syntax), ...blocks };
}

function expressionOf(syntax: Syntax): Expression {
  if (syntax.type === 'PathExpression') return pathOf(syntax);
  return syntax.type === 'SubExpression'
    ? callOf(syntax, 'subexpression')
    : { kind: 'literal', value: syntax.value ?? null, ...positionOf(syntax) };
}

/** Converts a `Program` of Handlebars's syntax tree. */
export function programOf({ body = [], blockParams = [] }: Syntax): Program {
  const program: Program = { blockParams, inlines: [], statements: [] };
  for (const syntax of body) {
    const { type, name, params, program: inner } = syntax;
    if (type === 'MustacheStatement') program.statements.push(callOf(syntax, 'value'));
    else if (type === 'BlockStatement') program.statements.push(callOf(syntax, 'block'));
    else if (type === 'DecoratorBlock' && inner)
      program.inlines.push([String(params?.[0]?.original), programOf(inner)]);
    else if (name) {
      const called = name.type === 'SubExpression' ? expressionOf(name) : String(name.original);
      program.statements.push({
        kind: 'partial',
        name: called,
        block: inner && programOf(inner),
        ...argumentsOf(syntax),
      });
    }
  }
  return program;
}
