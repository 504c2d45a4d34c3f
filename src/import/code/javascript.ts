import { posix } from 'node:path';
import type { AnyNode, CallExpression, Program, Property, SpreadElement } from 'acorn';
import { acorn, lazyLibrary } from '../../base/libraries.ts';
import { at, failure, messageOf, SiteError } from '../../base/problems.ts';
import { isData } from '../../source/fields.ts';
import type { Project } from '../project.ts';
import { CODE, OTHER_KEYS } from '../settings.ts';

const esbuild = lazyLibrary<typeof import('esbuild')>('esbuild');

const IMPORT_SUFFIXES = ['', '.ts', '.mts', '.js', '.mjs', '.cjs', '.json', '/index.ts', '/index.js'];
/** Without a limit, constants that each double the previous one would exhaust memory. */
const MAX_LENGTH = 100_000;

function parse(project: Project, path: string): Program {
  try {
    // esbuild strips the types and JSX, which acorn cannot parse.
    const loader = /ts$/.test(path) ? 'ts' : 'jsx';
    const { code } = esbuild().transformSync(project.text(path), { loader, target: 'es2022' });
    return acorn().parse(code, { ecmaVersion: 'latest', sourceType: 'module', allowReturnOutsideFunction: true });
  } catch (thrown) {
    const [first] = (thrown as { errors?: import('esbuild').Message[] }).errors ?? [];
    if (thrown instanceof SiteError) throw thrown;
    const message = `cannot read this code: ${first?.text ?? messageOf(thrown)}. Check its quotes and brackets.`;
    throw failure('import-failed', at(project.labelOf(path), first?.location?.line), message);
  }
}

function nodesIn(value: unknown, into: AnyNode[] = []): AnyNode[] {
  if (typeof value !== 'object' || value === null) return into;
  if ('type' in value) into.push(value as AnyNode);
  for (const inner of Object.values(value)) nodesIn(inner, into);
  return into;
}

/** The dotted name of an expression such as `a.b.c`, or an empty string for any other expression. */
function nameOf(node: AnyNode | null | undefined): string {
  if (node?.type === 'Identifier') return node.name;
  return node?.type === 'MemberExpression' && !node.computed ? `${nameOf(node.object)}.${nameOf(node.property)}` : '';
}

/** Evaluates a JavaScript or TypeScript module without running it. A value that is not static becomes `CODE`. */
export class StaticModule {
  readonly #project: Project;
  readonly #path: string;
  readonly #factories: RegExp | undefined;
  readonly #modules: Map<string, StaticModule>;
  readonly #calls: CallExpression[] = [];
  readonly #names = new Map<string, () => unknown>();
  readonly #exports = new Map<string, () => unknown>();
  readonly #values = new Map<AnyNode, unknown>();

  /** A call of a function whose name matches `factories` evaluates to `{ name, options }`, as a plugin's does. */
  constructor(project: Project, path: string, factories?: RegExp, modules = new Map<string, StaticModule>()) {
    this.#factories = factories;
    this.#project = project;
    this.#path = path;
    this.#modules = modules.set(path, this);
    const program = parse(project, path);
    const topLevel = new Set<AnyNode>(
      program.body
        .flatMap((node) => (node.type === 'ExportNamedDeclaration' && node.declaration ? node.declaration : node))
        .flatMap<AnyNode>((node) => (node.type === 'VariableDeclaration' ? node.declarations : node)),
    );
    for (const node of nodesIn(program)) this.#record(node, topLevel.has(node));
  }

  /** Records a call, binding or export. Scopes are ignored, so a name that is assigned twice becomes `CODE`. */
  #record(node: AnyNode, isTopLevel: boolean): void {
    const name = (given: string, value: () => unknown): unknown =>
      this.#names.set(given, this.#names.has(given) ? () => CODE : value);
    if (node.type === 'CallExpression') this.#calls.push(node);
    else if (node.type === 'VariableDeclarator' && (isTopLevel || !this.#names.has(nameOf(node.id))))
      name(nameOf(node.id), () => this.#valueOf(node.init));
    else if (node.type === 'FunctionDeclaration') name(nameOf(node.id), () => this.#valueOf(node));
    else if (node.type === 'ExportDefaultDeclaration')
      this.#exports.set('default', () => this.#valueOf(node.declaration));
    else if (node.type === 'ExportNamedDeclaration' && node.declaration)
      for (const { id } of 'declarations' in node.declaration ? node.declaration.declarations : [node.declaration])
        this.#exports.set(nameOf(id), () => this.#valueOf(id));
    else if (node.type === 'ExportSpecifier') this.#exports.set(nameOf(node.exported), () => this.#valueOf(node.local));
    else if (node.type === 'AssignmentExpression') {
      const exported = /^module\.exports(?:\.(\w+))?$/.exec(nameOf(node.left));
      if (exported) this.#exports.set(exported[1] ?? 'default', () => this.#valueOf(node.right));
      else this.#names.set(nameOf(node.left), () => CODE);
    } else if (node.type === 'ImportDeclaration') {
      for (const each of node.specifiers)
        name(each.local.name, () =>
          this.#imported(node.source.value, each.type === 'ImportSpecifier' ? nameOf(each.imported) : 'default'),
        );
    }
  }

  #imported(source: unknown, name: string): unknown {
    if (typeof source !== 'string' || !/^(?:\.|[@~]\/)/.test(source)) return CODE;
    // By convention, `@/` and `~/` are aliases of `src/`.
    const start = source[0] === '.' ? posix.join(this.#path, '..', source) : `src${source.slice(1)}`;
    const path = [...IMPORT_SUFFIXES.map((suffix) => start + suffix), start.replace(/js$/, 'ts')].find(
      (each) => /\.(?:[cm]?[jt]s|json)$/.test(each) && this.#project.text(each) !== '',
    );
    if (path === undefined) return CODE;
    if (!path.endsWith('.json'))
      return (
        (this.#modules.get(path) ?? new StaticModule(this.#project, path, this.#factories, this.#modules)).exported(
          name,
        ) ?? CODE
      );
    const json = this.#project.read(path);
    return name === 'default' ? json.value : json.key(name).value;
  }

  #valueOf(node: AnyNode | null | undefined): unknown {
    if (!node) return CODE;
    if (!this.#values.has(node)) {
      // A circular reference evaluates to this.
      this.#values.set(node, CODE);
      const value = this.#evaluate(node);
      const isHuge = (typeof value === 'string' || Array.isArray(value)) && value.length > MAX_LENGTH;
      this.#values.set(node, isHuge ? CODE : value);
    }
    return this.#values.get(node);
  }

  #evaluate(node: AnyNode): unknown {
    switch (node.type) {
      case 'Literal':
        return node.regex || node.bigint ? CODE : node.value;
      case 'TemplateLiteral': {
        const values = node.expressions.map((each) => this.#valueOf(each)).concat('');
        return concat(node.quasis.flatMap(({ value }, index) => [value.cooked, values[index]]));
      }
      case 'BinaryExpression':
        return node.operator === '+' ? concat([this.#valueOf(node.left), this.#valueOf(node.right)]) : CODE;
      case 'UnaryExpression':
        return node.operator === 'void' ? undefined : CODE;
      case 'LogicalExpression':
        return node.operator !== '&&' && nameOf(node.left).startsWith('process.env.')
          ? this.#valueOf(node.right)
          : CODE;
      case 'Identifier':
        return (this.#names.get(node.name) ?? (() => CODE))();
      case 'MemberExpression': {
        const [object, key] = [this.#valueOf(node.object), nameOf(node.property)];
        return isData(object) && !node.computed && Object.hasOwn(object, key) ? object[key] : CODE;
      }
      case 'ArrayExpression':
        return node.elements.flatMap((item) =>
          item?.type === 'SpreadElement' ? this.#valueOf(item.argument) : [this.#valueOf(item)],
        );
      case 'ObjectExpression':
        return Object.fromEntries(node.properties.flatMap((each) => this.#entriesOf(each)));
      case 'AwaitExpression':
        return this.#valueOf(node.argument);
      case 'CallExpression':
        return this.#resultOf(node);
      default:
        return isFunction(node) ? this.#valueOf(returnedBy(node)) : CODE;
    }
  }

  #entriesOf(node: Property | SpreadElement): [string, unknown][] {
    if (node.type === 'SpreadElement') {
      const spread = this.#valueOf(node.argument);
      return isData(spread) ? Object.entries(spread) : [[OTHER_KEYS, CODE]];
    }
    const key = (!node.computed && nameOf(node.key)) || String(this.#valueOf(node.key));
    return [[key, isFunction(node.value) ? CODE : this.#valueOf(node.value)]];
  }

  #resultOf({ callee, arguments: [first, ...rest] }: CallExpression): unknown {
    const name = nameOf(callee);
    if (/^(?:path\.)?(?:join|resolve)$/.test(name) && nameOf(first) === '__dirname') {
      const path = concat(rest.flatMap((each) => ['/', this.#valueOf(each)]));
      return typeof path === 'string' ? posix.join(this.#path, '..', path) : CODE;
    }
    if (this.#factories?.test(name)) return { name, options: first ? this.#valueOf(first) : {} };
    if (name === 'require') return this.#imported(this.#valueOf(first), 'default');
    if (/^(?:require\.resolve|define\w*|with[A-Z]\w*|extend\w*)$/.test(name)) return this.#valueOf(first);
    return first || callee.type !== 'Identifier' ? CODE : this.#valueOf(callee);
  }

  /** The value of an export. A function counts as its return value. `default` falls back to all named exports. */
  exported(name: string): unknown {
    const own = this.#exports.get(name);
    if (own || name !== 'default') return own?.();
    return Object.fromEntries([...this.#exports].map(([key, value]) => [key, value()]));
  }

  /** The arguments of each call of a function or method with this name. */
  callsOf(name: string): unknown[][] {
    return this.#calls
      .filter(({ callee }) => `.${nameOf(callee)}`.endsWith(`.${name}`))
      .map((call) => call.arguments.map((argument) => this.#valueOf(argument)));
  }

  /** The packages that it imports. */
  get packages(): string[] {
    const names = this.#project.text(this.#path).match(/(?<=(?:from |require\(|import\()["'])[@\w][^"':]*(?=["'])/g);
    return [...new Set(names)];
  }
}

function concat(parts: unknown[]): unknown {
  return parts.every((part) => typeof part === 'string') ? parts.join('') : CODE;
}

function isFunction(node: AnyNode): node is AnyNode & { body: AnyNode } {
  return node.type.includes('Function');
}

/** The expression that a function returns. A conditional return yields its statement, which evaluates to `CODE`. */
function returnedBy({ body }: { body: AnyNode }): AnyNode | null | undefined {
  if (body.type !== 'BlockStatement') return body;
  const returns = (statement: AnyNode): boolean =>
    statement.type === 'ReturnStatement' ||
    (/^(?:If|Switch|Try)/.test(statement.type) && nodesIn(statement).some(({ type }) => type === 'ReturnStatement'));
  const first = body.body.find(returns);
  return first?.type === 'ReturnStatement'
    ? first.argument
    : (first ?? { type: 'ObjectExpression', properties: [], start: 0, end: 0 });
}
