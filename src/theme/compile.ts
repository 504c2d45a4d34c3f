import { lazy } from '../base/collections.ts';
import { precomputed } from '../base/precomputed.ts';
import { at, failure } from '../base/problems.ts';
import { NODE_PROPERTIES } from '../tree/node.ts';
import { analysisOf, takeSyntax } from './analysis.ts';
import type { Format } from './formats.ts';
import { handlebars } from './library.ts';
import { markLinks } from './link-markers.ts';
import { INTERNAL_HELPERS, OPERATOR, rewrite, runtimeName, type Vocabulary } from './rewrite.ts';
import { explainSyntaxError } from './syntax-errors.ts';
import type { TemplateFile } from './theme-files.ts';
import { markForTrace } from './trace-markers.ts';

/** A compiled template. It refers to no site, so it can be reused for the next snapshot. */
export type Template = (context: unknown, runtime: object) => string;

/** The parts of Handlebars's code generator that gen's subclass uses. */
interface CodeGenerator {
  compiler: unknown;
  options: { label: string; isBuiltIn: boolean; hasDecorators: boolean; format: Format };
  source: { currentLocation?: { start: { line: number; column: number } } };
  nameLookup(owner: unknown, name: string, type: string): unknown;
  setupParams(...values: unknown[]): Record<string, unknown>;
  objectLiteral(value: Record<string, unknown>): unknown;
  invokeKnownHelper(count: number, name: string): void;
  programExpression(guid: number): string;
  push(code: unknown): void;
  popStack(): unknown;
  append(): void;
  appendEscaped(): void;
  aliasable(name: string): unknown;
  contextName(depth: number): string;
}

/** The properties that print unescaped. */
export const HTML_PROPERTIES: ReadonlySet<string> = new Set(['html', 'excerpt', 'titleHtml']);

/** The code of `(eq a b)` and the like, which needs no options object. `and` and `or` stop at the deciding value. */
function operatorCode(name: string, operands: readonly unknown[]): unknown[] {
  const [others, last] = [operands.slice(0, -1), operands.at(-1)];
  if (name === 'or') return ['(', ...others.flatMap((each) => ['helpers.$$ifTruthy(', each, ') ?? ']), '(', last, '))'];
  if (name !== 'and') return [`helpers.$$operators.${name}(`, ...others.flatMap((each) => [each, ', ']), last, ')'];
  const tests = others.flatMap((each) => ['helpers.$$isTruthy(', each, ') && ']);
  return ['(', ...tests, '(helpers.$$ifTruthy(', last, ') ?? false))'];
}

/** The `@` variables that every template has, and that need no check when they are read. */
const PLAIN_VARIABLES: ReadonlySet<string> = new Set([
  'page',
  'meta',
  'paging',
  'root',
  'index',
  'key',
  'first',
  'last',
]);

const environment = lazy(() => {
  const created = handlebars().create();
  const Original = (created as unknown as { JavaScriptCompiler: new () => CodeGenerator }).JavaScriptCompiler;

  class Generator extends Original {
    override compiler = Generator;
    /** For the code of each block's function, the code that runs the block in the current context. */
    readonly #branches = new Map<unknown, string>();

    #templateLine(): string {
      return JSON.stringify(`${this.options.label}:${this.source.currentLocation?.start.line ?? 1}`);
    }

    override aliasable(name: string): unknown {
      const { format } = this.options;
      const isOtherEscape = name === 'container.escapeExpression' && format !== 'html';
      return super.aliasable(isOtherEscape ? `helpers.$$escape.${format}` : name);
    }

    /** Passes a value through `$$print`, which looks for a data file's URL. Built-in templates always quote URLs. */
    #noteValue(): void {
      if (!this.options.isBuiltIn) this.push(['helpers.$$print(', this.popStack(), ', data)']);
    }

    override append(): void {
      this.#noteValue();
      super.append();
    }

    override appendEscaped(): void {
      this.#noteValue();
      super.appendEscaped();
    }

    /** Reads go through `$$get`, which allows only a node's public names, and reports others with their line. */
    override nameLookup(owner: unknown, name: string, type: string): unknown {
      if (type === 'helper') return [owner, `[${JSON.stringify(name)}]`];
      if (type !== 'context' && type !== 'data') return super.nameLookup(owner, name, type);
      if (type === 'data' && String(owner) === 'data' && PLAIN_VARIABLES.has(name)) return `data.${name}`;
      const checked = ['helpers.$$get(', owner, `,${JSON.stringify(name)},${this.#templateLine()},data)`];
      if (!NODE_PROPERTIES.has(name) || HTML_PROPERTIES.has(name)) return checked;
      return ['(', owner, ' instanceof helpers.$$Node ? ', owner, `.${name} : `, ...checked, ')'];
    }

    /** A block as a plain function. Handlebars's wrapper is slow to make, and only decorators need it. */
    override programExpression(guid: number): string {
      const wrapper = super.programExpression(guid);
      const [, number, hasLevels] = /^container\.program\((\d+), data, \d+(, blockParams)?/.exec(wrapper) ?? [];
      if (number === undefined || this.options.hasDecorators) return wrapper;
      const call = (context: string, data: string, params: string, depths: string): string => {
        const levels = `, blockParams && [${params}, ...blockParams]${wrapper.includes('depths') ? `, ${depths}` : ''}`;
        return `spec[${number}](container, ${context}, helpers, partials, ${data}${hasLevels ? levels : ''})`;
      };
      const depths = 'helpers.$$deeper(depths, inner, container)';
      const code = `((inner, given) => ${call('inner', 'given?.data || data', 'given?.blockParams', depths)})`;
      this.#branches.set(code, call(this.contextName(0), 'data', 'undefined', 'depths'));
      return code;
    }

    /** `{{#if}}` is the most common helper by far. Compiled to a plain condition, it needs no options object. */
    override invokeKnownHelper(count: number, name: string): void {
      if (name.startsWith(OPERATOR)) {
        const operands: unknown[] = [];
        super.setupParams(name, count, operands);
        this.push(operatorCode(name.slice(OPERATOR.length), operands));
        return;
      }
      if (name !== INTERNAL_HELPERS.if && name !== INTERNAL_HELPERS.unless && name !== INTERNAL_HELPERS.link) {
        super.invokeKnownHelper(count, name);
        return;
      }
      const values: unknown[] = [];
      const { fn, inverse } = super.setupParams(name, count, values);
      const context = this.contextName(0);
      // A branch keeps the context, so it needs no function around it.
      const run = (block: unknown): string => this.#branches.get(block) ?? `${block}(${context})`;
      if (name === INTERNAL_HELPERS.link) {
        this.push([
          `helpers.$$link(${run(fn)}, ${context}, `,
          values[0],
          `, ${this.#templateLine()}, ${this.source.currentLocation?.start.column}, data)`,
        ]);
        return;
      }
      this.push([
        name === INTERNAL_HELPERS.if ? '(' : '(!',
        'helpers.$$isTruthy(',
        values[0],
        `) ? ${run(fn)} : ${run(inverse)})`,
      ]);
    }

    override setupParams(...values: unknown[]): Record<string, unknown> {
      return {
        ...super.setupParams(...values),
        templateLine: this.#templateLine(),
        column: String(this.source.currentLocation?.start.column ?? 0),
      };
    }

    /** `loc` would be three new objects in every call of a helper, and `templateLine` says the same. */
    override objectLiteral(fields: Record<string, unknown>): unknown {
      if ('templateLine' in fields) delete fields.loc;
      return super.objectLiteral(fields);
    }
  }

  return Object.assign(created, { JavaScriptCompiler: Generator });
});

/** Handlebars's own decorators, which `{{#*inline}}` needs. */
export function decorators(): unknown {
  return environment().decorators;
}

function generateCode(file: TemplateFile, vocabulary: Vocabulary, format: Format, isTraced: boolean): string {
  const { label, source, isBuiltIn } = file;
  const knownHelpers = Object.fromEntries([
    ...Object.keys(environment().helpers).map((name) => [name, false]),
    ...[
      ...[...vocabulary.helpers].map((name) => runtimeName(name, vocabulary.reserved.has(name))),
      ...Object.values(INTERNAL_HELPERS),
      ...[...vocabulary.operators].map((name) => OPERATOR + name),
    ].map((name) => [name, true]),
  ]);
  // Without `preventIndent` an indented partial would indent the lines of a `<pre>` inside it.
  const options = {
    label,
    isBuiltIn,
    hasDecorators: analysisOf(file).inlinePartials.length > 0,
    knownHelpers,
    knownHelpersOnly: true,
    preventIndent: true,
    format,
  };
  try {
    const syntax = takeSyntax(file);
    if (isTraced) markForTrace(syntax, vocabulary);
    else if (format === 'html') markLinks(syntax, isBuiltIn);
    rewrite(syntax, vocabulary);
    return String(environment().precompile(syntax, options));
  } catch (thrown) {
    const { line, message } = explainSyntaxError(source, thrown);
    throw failure('template-error', at(label, line), message);
  }
}

const compiled = new Map<string, { key: string; template: Template }>();

/** Compiles a template, unless it was last compiled from the same text. It throws if the text is broken. */
export function compileTemplate(
  file: TemplateFile,
  vocabulary: Vocabulary,
  format: Format,
  isTraced = false,
): Template {
  const name = `${file.label} ${isTraced ? 'traced' : format}`;
  const names = [vocabulary.bareHelpers, vocabulary.argumentNames, vocabulary.operators].map((each) =>
    [...each].join(),
  );
  const key = `${names.join(' ')}\n${file.source}`;
  let known = compiled.get(name);
  if (known?.key !== key) {
    const code = precomputed(`${handlebars().VERSION}\n${name}\n${key}`, () =>
      generateCode(file, vocabulary, format, isTraced),
    );
    known = { key, template: environment().template(new Function(`const spec = ${code}; return spec;`)()) as Template };
    compiled.set(name, known);
  }
  return known.template;
}
