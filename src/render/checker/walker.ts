import { type Message, msg } from '../../base/messages.ts';
import { at } from '../../base/problems.ts';
import { isTypoOf, suggest } from '../../base/suggest.ts';
import { meaningOf, type Vocabulary } from '../../theme/rewrite.ts';
import type {
  CallExpression,
  Expression,
  PartialCall,
  PathExpression,
  Position,
  Program,
} from '../../theme/statements.ts';
import { mayBeSkippedHelper, type TemplateFile, type ThemeFiles } from '../../theme/theme-files.ts';
import { BUILT_IN_HELPERS } from '../helpers/built-in.ts';
import { describeMissingHelper, describeMissingVariable, VARIABLES } from '../misses.ts';
import type { ContextChain, Environment } from './environment.ts';
import type { Findings, Mistake, Outcome } from './findings.ts';
import { checkHelperCall } from './helper-calls.ts';
import type { NameRead, Properties } from './properties.ts';
import type { SiteData } from './site-data.ts';
import type { UsedNames } from './used-names.ts';
import {
  BOOLEAN,
  type CheckedSite,
  type FieldTypes,
  itemOf,
  literalType,
  NUMBER,
  optionsOf,
  UNKNOWN,
  type ValueType,
  widened,
} from './value-types.ts';

/** What the checks of one theme share. */
export interface CheckTools {
  site: CheckedSite;
  theme: ThemeFiles;
  data: SiteData;
  properties: Properties;
  findings: Pick<Findings, 'add'>;
  usedNames: UsedNames;
  /** The names of all the arguments that any partial is given. */
  partialArguments: ReadonlySet<string>;
  vocabularyOf(file?: TemplateFile): Vocabulary;
  /** Is called with each name of a path, and the value that it is read from. */
  onRead?(name: string, owner: ValueType, environment: Environment): void;
}

/** Follows the partials that a template defines and calls. */
export interface PartialFollower {
  /** Returns the environment with a program's inline partials in it. */
  define(program: Program, environment: Environment): Environment;
  call(call: PartialCall, environment: Environment): void;
}

function mistake(code: Mistake['code'], isEvident: boolean, describe: () => Message): Mistake {
  return { code, isEvident, describe };
}

/** Infers the type of each expression in a template, in every branch, and checks its names. */
export class Walker {
  readonly tools: CheckTools;
  readonly #partials: PartialFollower;
  /** The paths that are alternatives in an `or`, each with the others. */
  readonly #alternatives = new Map<Expression, readonly Expression[]>();

  constructor(tools: CheckTools, partials: PartialFollower) {
    this.tools = tools;
    this.#partials = partials;
  }

  /** Records a check. The built-in templates are only walked for the contexts that they give to a site's partials. */
  record(
    { file }: Environment,
    expression: Position,
    subject: string,
    check: () => Outcome,
    line = expression.line,
  ): void {
    if (!file.isBuiltIn) this.tools.findings.add(at(file.label, line), expression, subject, check);
  }

  walk(program: Program | undefined, outer: Environment): void {
    if (!program) return;
    const environment = program.inlines.length > 0 ? this.#partials.define(program, outer) : outer;
    for (const statement of program.statements) {
      if (statement.kind === 'partial') this.#partials.call(statement, environment);
      else this.typeOf(statement, environment);
    }
  }

  /** Walks a block with its context and its block parameters. `isSame` says that the context is the one outside. */
  walkWith(
    program: Program | undefined,
    environment: Environment,
    type: ValueType,
    params = [type],
    isSame = false,
  ): void {
    const context = isSame
      ? environment.context
      : { type: widened(type), outer: environment.context, name: program?.blockParams[0] };
    const named = program?.blockParams.map((name, index) => [name, params[index] ?? UNKNOWN]) ?? [];
    this.walk(program, { ...environment, context, locals: { ...environment.locals, ...Object.fromEntries(named) } });
  }

  walkLoop(program: Program | undefined, environment: Environment, list: ValueType): void {
    const [item, key] = [itemOf(list), list.kind === 'list' ? NUMBER : UNKNOWN];
    const variables = { ...environment.variables, index: NUMBER, key, first: BOOLEAN, last: BOOLEAN };
    this.walkWith(program, { ...environment, variables }, item, [item, key]);
  }

  /** Walks a block of which nothing is known: a custom helper may give it any context and any variable. */
  #walkUnknown(program: Program | undefined, environment: Environment): void {
    const context: ContextChain = { type: UNKNOWN, outer: 'unknown' };
    const named = Object.fromEntries(program?.blockParams.map((name) => [name, UNKNOWN]) ?? []);
    this.walk(program, { ...environment, context, isOpen: true, locals: { ...environment.locals, ...named } });
  }

  /** `{{#value}}` is like `if` for a boolean, `each` for a list, and `with` for anything else. */
  walkSection(program: Program | undefined, environment: Environment, type: ValueType): void {
    const kinds = optionsOf(type).map(({ kind }) => kind);
    if (type.kind === 'boolean') this.walk(program, environment);
    else if (type.kind === 'list') this.walkLoop(program, environment, type);
    else if (kinds.every((kind) => /^(?:record|scope|text|number)$/.test(kind)))
      this.walkWith(program, environment, type);
    else this.#walkUnknown(program, environment);
  }

  typesOf({ params, hash }: CallExpression | PartialCall, environment: Environment): [ValueType[], FieldTypes] {
    const named = hash.map(({ key, value }) => [key, this.typeOf(value, environment)]);
    return [params.map((param) => this.typeOf(param, environment)), Object.fromEntries(named)];
  }

  typeOf(expression: Expression, environment: Environment): ValueType {
    if (expression.kind === 'literal') return literalType(expression.value);
    return expression.kind === 'path'
      ? this.#typeOfPath(expression, environment)
      : this.#typeOfCall(expression, environment);
  }

  #typeOfCall(call: CallExpression, environment: Environment): ValueType {
    const { theme, site, properties } = this.tools;
    const { path, form, block, inverse } = call;
    const [name, vocabulary] = [path.typed, this.tools.vocabularyOf(environment.file)];
    const hasArguments = form === 'subexpression' || call.params.length + call.hash.length > 0;
    const use = { hasArguments, isBlock: form === 'block', isLocal: Object.hasOwn(environment.locals, name) };
    const meaning = meaningOf(name, use, vocabulary);
    const isProperty =
      meaning === 'either' ? properties.hidesHelper(environment.context.type, name) : meaning === 'property';
    if (isProperty) {
      const type = this.#typeOfPath(path, environment);
      this.walkSection(block, environment, type);
      this.walk(inverse, environment);
      return type;
    }
    if (name === 'each' && call.params[1]?.kind === 'path' && call.params[1].typed === 'in') {
      const describe = (): string => '"each" does not use the keyword "in". Write it as {{#each posts as |post|}}.';
      this.record(environment, call, name, () => mistake('invalid-helper-call', true, describe));
      this.#walkUnknown(block, environment);
      return UNKNOWN;
    }
    if (name === 'or') for (const param of call.params) this.#alternatives.set(param, call.params);
    const [values, hash] = this.typesOf(call, environment);
    const isCustom = theme.helpers.has(name) && !vocabulary.reserved.has(name);
    const helper = isCustom || isProperty === null ? undefined : BUILT_IN_HELPERS.get(name);
    if (helper) {
      const type = checkHelperCall(this, environment, { call, helper, values, hash });
      this.walk(inverse, environment);
      return type;
    }
    if (meaning === 'missing helper' && !mayBeSkippedHelper(theme, name)) {
      const describe = (): Message => describeMissingHelper(name, vocabulary.helpers, theme, site.tree.config);
      this.record(environment, call, name, () => mistake('unknown-helper', true, describe));
    }
    for (const program of [block, inverse]) this.#walkUnknown(program, environment);
    return UNKNOWN;
  }

  #typeOfVariable(path: PathExpression, environment: Environment): ValueType {
    const [{ variables, isOpen, isPartial }, [name = '']] = [environment, path.parts];
    const isSet = Object.hasOwn(variables, name);
    this.record(environment, path, name, () => {
      if (isSet || name === '_parent' || name === 'partial-block') return 'valid';
      const known = [...VARIABLES, ...Object.keys(variables)];
      if (VARIABLES.includes(name)) {
        const describe = (): string => `"@${name}" is empty here because it is only set inside {{#each}}.`;
        return isOpen || isPartial ? 'unknown' : mistake('unknown-property', false, describe);
      }
      const isEvident = known.some((other) => isTypoOf(name, other));
      return isOpen && !isEvident
        ? 'unknown'
        : mistake('unknown-property', isEvident, () => describeMissingVariable(name, known));
    });
    return isSet && path.up === 0 ? (variables[name] as ValueType) : UNKNOWN;
  }

  /** The context that a path's `../` lead to. */
  #contextOf(path: PathExpression, environment: Environment): ValueType {
    let chain: ContextChain['outer'] = environment.context;
    for (let step = 0; step < path.up && typeof chain === 'object'; step++) chain = chain?.outer ?? null;
    const remedy = environment.isPartial
      ? 'A partial cannot see the blocks of its caller, so pass the value as an argument, or use @page.'
      : 'Blocks such as "each" and "with" create a context, but "if" does not. Remove a "../".';
    const describe = (): string => `"${path.typed}" is empty because it goes above the outermost context. ${remedy}`;
    if (path.up > 0)
      this.record(environment, path, '../', () => (chain ? 'valid' : mistake('unknown-property', true, describe)));
    return typeof chain === 'object' && chain ? chain.type : UNKNOWN;
  }

  /** `{{or data.color data.colour}}` supports both spellings. */
  #hasAlternative(path: PathExpression): boolean {
    const isOther = (other: Expression): boolean =>
      other.kind === 'path' && other !== path && isTypoOf(path.typed, other.typed);
    return this.#alternatives.get(path)?.some(isOther) ?? false;
  }

  #checkName(path: PathExpression, owner: ValueType, read: NameRead, environment: Environment): Outcome {
    const { name, isFirst } = read;
    const outcome = this.tools.properties.check(owner, read);
    if (outcome === 'valid' || (outcome !== 'unknown' && outcome.code === 'unknown-key' && this.#hasAlternative(path)))
      return 'valid';
    if (!isFirst) return outcome;
    const { partialArguments, theme } = this.tools;
    if (mayBeSkippedHelper(theme, name) || (environment.isPartial && partialArguments.has(name))) return 'unknown';
    const local = Object.keys(environment.locals).find((other) => isTypoOf(name, other));
    if (local === undefined || owner.kind === 'unknown') return outcome;
    return mistake('unknown-property', true, () => msg`there is no "${name}" here.${suggest(name, local)}`);
  }

  #typeOfPath(path: PathExpression, environment: Environment): ValueType {
    const { parts, typed, isVariable } = path;
    const { locals, variables, file } = environment;
    const [first = ''] = parts;
    const isBare = parts.length > 0 && !/^(?:\.\.\/)*(?:this\b|\.[./]?$|\.\/)/.test(typed);
    const isLocal = isBare && path.up === 0 && !isVariable && Object.hasOwn(locals, first);
    let type = isVariable
      ? this.#typeOfVariable(path, environment)
      : isLocal
        ? widened(locals[first] as ValueType)
        : this.#contextOf(path, environment);
    // Such a property is empty if the caller omits the argument of the same name.
    const isArgument = isBare && !isVariable && !isLocal && this.tools.vocabularyOf(file).argumentNames.has(first);
    if (isArgument && !(type.kind === 'scope' && Object.hasOwn(type.values, first))) return UNKNOWN;
    for (let index = isVariable || isLocal ? 1 : 0; index < parts.length; index++) {
      const [owner, name] = [type, parts[index] as string];
      this.tools.onRead?.(name, owner, environment);
      this.record(environment, path, name, () => {
        const read = { name, rest: parts.slice(index + 1), isFirst: index === 0 };
        return this.#checkName(
          path,
          owner,
          index === 0 ? { ...read, variables: Object.keys(variables), isInPartial: environment.isPartial } : read,
          environment,
        );
      });
      type = this.tools.properties.typeOf(owner, name);
    }
    return type;
  }
}
