import { getOrInsert } from '../base/collections.ts';
import { IS_WARM_UP_BUILD } from '../base/package.ts';
import { precomputed } from '../base/precomputed.ts';
import { handlebars } from './library.ts';
import type { Syntax } from './rewrite.ts';
import { type Position, type Program, positionOf, programOf } from './statements.ts';
import type { TemplateFile } from './theme-files.ts';

/** What one pass over a template's syntax tree finds. Comments leave no trace in it. */
export interface Analysis {
  /** The names that it reads or calls, such as `meta.title`, `@body` and `limit`, without any `../` or `this.`. */
  paths: (Position & { path: string; isTested: boolean })[];
  /** The calls whose first argument is a string, as in `{{block "head"}}`. */
  calls: (Position & { helper: string; argument: string })[];
  /** The partials that it calls, with their named arguments. A name that is computed is null. */
  partials: (Position & { name: string | null; keys: string[] })[];
  /** The partials that it defines with `{{#*inline}}`. */
  inlinePartials: string[];
  /** Its string literals. */
  strings: string[];
  /** The runs of text between its tags. */
  texts: { text: string; line: number }[];
  /** False if it does not parse. Compiling it reports why. */
  isValid: boolean;
}

/** Helpers that allow for an argument being empty. */
const TESTS = new Set(['if', 'unless', 'or']);

function visit(syntax: Syntax | undefined, found: Analysis, isTested = false): void {
  if (!syntax) return;
  const { type, path, name, params = [], hash, original = '' } = syntax;
  const { line, column } = positionOf(syntax);
  const helper = path?.original ?? '';
  const argument = params[0]?.type === 'StringLiteral' ? params[0].original : undefined;
  if (type === 'ContentStatement') found.texts.push({ text: original, line });
  else if (type === 'StringLiteral') found.strings.push(original);
  else if (type === 'PathExpression')
    found.paths.push({ path: (syntax.data ? '@' : '') + syntax.parts?.join('.'), isTested, line, column });
  else if (type.startsWith('Partial')) {
    const keys = hash?.pairs.map(({ key }) => key) ?? [];
    found.partials.push({ name: name?.type === 'SubExpression' ? null : String(name?.original), keys, line, column });
  } else if (argument !== undefined && type.startsWith('Decorator')) found.inlinePartials.push(argument);
  else if (argument !== undefined) found.calls.push({ helper, argument, line, column });

  for (const inner of [path, name?.type === 'SubExpression' ? name : undefined]) visit(inner, found);
  for (const param of params) visit(param, found, isTested || TESTS.has(helper));
  for (const { value } of hash?.pairs ?? []) visit(value, found, isTested);
  for (const inner of [...(syntax.body ?? []), syntax.program, syntax.inverse]) visit(inner, found);
}

/** By label, so that a preview keeps them while the source stays the same. */
const known = new Map<string, { source: string; analysis: Analysis; syntax: Syntax | null; program: Program | null }>();

function parse(source: string): Syntax {
  return handlebars().parseWithoutProcessing(source) as Syntax;
}

/** The analysis of a template. That of a built-in one was made when gen was compiled. */
export function analysisOf(file: TemplateFile): Analysis {
  const { label, source, isBuiltIn } = file;
  const last = known.get(label);
  if (last?.source === source) return last.analysis;
  let syntax: Syntax | null = null;
  let program: Program | null = null;
  const analyse = (): Analysis => {
    const found: Analysis = {
      paths: [],
      calls: [],
      partials: [],
      inlinePartials: [],
      strings: [],
      texts: [],
      isValid: true,
    };
    try {
      syntax = parse(source);
      visit(syntax, found);
      program = programOf(syntax);
    } catch {
      found.isValid = false;
    }
    return found;
  };
  const analysis = isBuiltIn
    ? JSON.parse(precomputed(`analysis\n${source}`, () => JSON.stringify(analyse())))
    : analyse();
  known.set(label, { source, analysis, syntax, program });
  if (IS_WARM_UP_BUILD && isBuiltIn) precomputed(source, () => JSON.stringify(program), 'programs');
  return analysis;
}

/** The tags of a template, for the checker. One that does not parse has none. */
export function statementsOf(file: TemplateFile): Program {
  const { isValid } = analysisOf(file);
  const last = known.get(file.label) as { program: Program | null };
  const convert = (): string => JSON.stringify(programOf(parse(isValid ? file.source : '')));
  last.program ??= JSON.parse(precomputed(file.source, convert, 'programs')) as Program;
  return last.program;
}

/** A template's syntax tree, which the caller may change. It is the one that was analysed, if that is still unused. */
export function takeSyntax(file: TemplateFile): Syntax {
  analysisOf(file);
  const last = known.get(file.label);
  const syntax = last?.syntax ?? parse(file.source);
  if (last) last.syntax = null;
  return syntax;
}

/** Whether a template reads a path such as `meta.menu` or a part of it, from any node or as `@meta.menu`. */
export function readsPath(file: TemplateFile, wanted: string): boolean {
  return analysisOf(file).paths.some(({ path }) => `.${path.replace('@', '')}.`.includes(`.${wanted}.`));
}

/** Whether a file name appears in a template's text or in one of its strings. */
export function containsText(file: TemplateFile, name: string): boolean {
  const { strings, texts } = analysisOf(file);
  return strings.some((each) => each.includes(name)) || texts.some(({ text }) => text.includes(name));
}

/** A template and the partials that it calls, at any depth. A computed name can be that of any partial. */
export function withPartials(file: TemplateFile, partials: ReadonlyMap<string, TemplateFile>): TemplateFile[] {
  const reached = new Set([file]);
  for (const each of reached) {
    for (const { name } of analysisOf(each).partials) {
      for (const partial of name === null ? partials.values() : [partials.get(name)]) if (partial) reached.add(partial);
    }
  }
  return [...reached];
}

/** The paths that a template reads, itself or through the partials that it calls. */
export function pathsWithPartials(file: TemplateFile, partials: ReadonlyMap<string, TemplateFile>): Analysis['paths'] {
  return withPartials(file, partials).flatMap((each) => analysisOf(each).paths);
}

/** The arguments that a component reads, itself or through its partials. */
export function argumentsReadBy(file: TemplateFile, partials: ReadonlyMap<string, TemplateFile>): string[] {
  const nameIn = (path: string): string | never[] =>
    /^@args\.([^.]+)/.exec(path)?.[1] ?? (path === '@title' ? 'title' : []);
  return pathsWithPartials(file, partials).flatMap(({ path }) => nameIn(path));
}

/** The names of the arguments that any template passes to a partial. A partial may test for one that its caller omits. */
export function partialArgumentsIn(templates: readonly TemplateFile[]): Set<string> {
  return new Set(templates.flatMap((file) => analysisOf(file).partials).flatMap(({ keys }) => keys));
}

const WORD = /[\w\x80-\uffff][\w\x80-\uffff-]*/g;

const names = new WeakMap<Analysis, ReadonlySet<string>>();

/** The names that a template may read: each part of each path, and each word of its strings, as in `by="-rank"`. */
export function namesIn(file: TemplateFile): ReadonlySet<string> {
  const analysis = analysisOf(file);
  return getOrInsert(names, analysis, () => {
    const inPaths = analysis.paths.flatMap(({ path }) => path.replace('@', '').split('.'));
    const inStrings = analysis.strings.flatMap((text) => [text, ...(text.match(WORD) ?? [])]);
    return new Set([...inPaths, ...inStrings]);
  });
}

/** Whether any template that is not built in may read a name. */
export function isReadByOwnTemplates(templates: readonly TemplateFile[], name: string): boolean {
  return templates.some((file) => !file.isBuiltIn && namesIn(file).has(name));
}
