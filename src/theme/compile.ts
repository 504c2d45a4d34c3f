import { lazy } from '../base/collections.ts';
import { precomputed } from '../base/precomputed.ts';
import { at, failure } from '../base/problems.ts';
import { NODE_PROPERTIES } from '../tree/node.ts';
import { analysisOf, takeSyntax } from './analysis.ts';
import type { Format } from './formats.ts';
import { handlebars } from './library.ts';
import { markLinks } from './link-markers.ts';
import { INTERNAL_HELPERS, rewrite, runtimeName, type Vocabulary } from './rewrite.ts';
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
  push(code: unknown): void;
  popStack(): unknown;
  append(): void;
  appendEscaped(): void;
  aliasable(name: string): unknown;
  contextName(depth: number): string;
}

/** The properties that print unescaped. */
export const HTML_PROPERTIES: ReadonlySet<string> = new Set(['html', 'excerpt', 'titleHtml']);

const environment = lazy(() => {
  const created = handlebars().create();
  const Original = (created as unknown as { JavaScriptCompiler: new () => CodeGenerator }).JavaScriptCompiler;

  class Generator extends Original {
    override compiler = Generator;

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
      const checked = ['helpers.$$get(', owner, `,${JSON.stringify(name)},${this.#templateLine()},data)`];
      if (!NODE_PROPERTIES.has(name) || HTML_PROPERTIES.has(name)) return checked;
      return ['(', owner, ' instanceof helpers.$$Node ? ', owner, `.${name} : `, ...checked, ')'];
    }

    /** `{{#if}}` is the most common helper by far. Compiled to a plain condition, it needs no options object. */
    override invokeKnownHelper(count: number, name: string): void {
      if (name !== INTERNAL_HELPERS.if && name !== INTERNAL_HELPERS.unless && name !== INTERNAL_HELPERS.link) {
        super.invokeKnownHelper(count, name);
        return;
      }
      const values: unknown[] = [];
      const { fn, inverse } = super.setupParams(name, count, values);
      const context = this.contextName(0);
      const run = (block: unknown): string => {
        const [, number, hasLevels] = /^container\.program\((\d+), data, 0(, blockParams)?/.exec(String(block)) ?? [];
        if (number === undefined || this.options.hasDecorators) return `${block}(${context})`;
        // The branch is called as Handlebars would call it, without making a wrapper for it first.
        const levels = `, blockParams && [undefined, ...blockParams]${String(block).includes('depths') ? ', depths' : ''}`;
        return `spec[${number}](container, ${context}, helpers, partials, data${hasLevels ? levels : ''})`;
      };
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
  const key = `${[...vocabulary.bareHelpers].join()} ${[...vocabulary.argumentNames].join()}\n${file.source}`;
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
