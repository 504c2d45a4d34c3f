import { getOrInsert, lazy } from '../../base/collections.ts';
import { type Message, msg } from '../../base/messages.ts';
import { didYouMean, isTypoOf } from '../../base/suggest.ts';
import { analysisOf, namesIn, pathsWithPartials, statementsOf } from '../../theme/analysis.ts';
import type { PartialCall, Program } from '../../theme/statements.ts';
import type { TemplateFile } from '../../theme/theme-files.ts';
import { BUILT_IN_HELPERS } from '../helpers/built-in.ts';
import { describeMissingPartial } from '../misses.ts';
import type { Closure, Environment, Inherited } from './environment.ts';
import type { Outcome } from './findings.ts';
import { TypeKeys } from './type-keys.ts';
import { type FieldTypes, literalOf, NODE, oneOf, scopeOf, UNKNOWN, type ValueType, widened } from './value-types.ts';
import { type CheckTools, type PartialFollower, Walker } from './walker.ts';

/** A recursive partial can build ever larger types. After this many contexts, it gets an unknown one. */
const MAX_CONTEXTS = 200;

/** An argument such as `image=false` turns something off, and says nothing of the type that it would have. */
function typeOfArgument(type: ValueType): ValueType {
  return (literalOf(type) ?? true) ? widened(type) : UNKNOWN;
}

function checkPartialBlock({ block }: PartialCall, { partialBlock, isOpen, file }: Environment): Outcome {
  // `{{#if @partial-block}}` makes the block optional.
  if (partialBlock || block || namesIn(file).has('partial-block')) return 'valid';
  const describe = (): string =>
    '@partial-block is not set, because the caller passes no block. Call this partial as {{#> name}}…{{/name}}.';
  return isOpen ? 'unknown' : { code: 'unknown-partial', isEvident: false, describe };
}

/** Walks templates and the partials that they call, once for each context that differs in what they read. */
export class CallGraph implements PartialFollower {
  /** Whether a partial is called by a computed name, and so any may be in use. */
  hasComputedName = false;
  readonly #tools: CheckTools;
  readonly #walker: Walker;
  readonly #keys = new TypeKeys();
  /** The keys of the environments that each program has been walked in. */
  readonly #visits = new Map<Program, Set<string>>();
  /** A queue, so that a long chain of partials cannot overflow the stack. */
  readonly #pending: Closure[] = [];
  readonly #closures: Closure[] = [];
  readonly #allInlines = lazy(() => this.#tools.theme.templates.flatMap((file) => analysisOf(file).inlinePartials));

  constructor(tools: CheckTools) {
    this.#tools = tools;
    this.#walker = new Walker(tools, this);
  }

  /** The context of a partial that nothing is seen to call. It is probably a node, unless a computed name reaches it. */
  get #guess(): ValueType {
    return this.hasComputedName ? UNKNOWN : oneOf([NODE, UNKNOWN]);
  }

  hasVisited(file: TemplateFile): boolean {
    return this.#visits.has(statementsOf(file));
  }

  /** `names` are those that the program can read, or null if they are not known. */
  #enqueue(program: Program, environment: Environment, names: ReadonlySet<string> | null): void {
    const visits = getOrInsert(this.#visits, program, () => new Set());
    const isOverLimit = visits.size >= MAX_CONTEXTS;
    const key = isOverLimit ? 'unknown' : this.#keys.ofEnvironment(environment, names);
    if (visits.has(key)) return;
    visits.add(key);
    const unknown = { context: { type: UNKNOWN, outer: 'unknown' }, isOpen: true, role: null } as const;
    this.#pending.push({ program, environment: isOverLimit ? { ...environment, ...unknown } : environment });
  }

  #enqueueFile(file: TemplateFile, type: ValueType, inherited: Inherited, isPartial: boolean): void {
    const environment = { ...inherited, file, context: { type, outer: null }, locals: {}, isPartial };
    this.#enqueue(statementsOf(file), environment, this.#tools.usedNames.of(file));
  }

  #enqueueClosure({ program, environment: home }: Closure, type: ValueType, inherited: Inherited): void {
    const { variables, isOpen, role } = inherited;
    // Whether `../` leaves the closure's own context depends on whether that is the same object.
    const context = { type, outer: 'unknown' } as const;
    const inlines = new Map([...home.inlines, ...inherited.inlines]);
    this.#enqueue(program, { ...home, variables, isOpen, role, inlines, context, isPartial: true }, null);
  }

  #drain(): void {
    for (const { program, environment } of this.#pending) this.#walker.walk(program, environment);
    this.#pending.length = 0;
  }

  /** Checks a layout, a component or an output, whose context is a node. */
  checkEntry(file: TemplateFile, role: Inherited['role'], variables: FieldTypes): void {
    this.#enqueueFile(file, NODE, { variables, isOpen: false, role, inlines: new Map(), partialBlock: null }, false);
    this.#drain();
  }

  /** Checks the partials, inline partials and blocks that no entry has reached. */
  checkUnreached(files: readonly TemplateFile[], variables: FieldTypes): void {
    const inherited = { variables, isOpen: true, role: null, inlines: new Map(), partialBlock: null };
    for (const file of files) this.#enqueueFile(file, this.#guess, inherited, true);
    this.#drain();
    for (const closure of this.#closures) {
      if (!this.#visits.has(closure.program)) this.#enqueueClosure(closure, this.#guess, inherited);
      this.#drain();
    }
  }

  define(program: Program, outer: Environment): Environment {
    const inlines = new Map(outer.inlines);
    const environment = { ...outer, inlines };
    for (const [name, inner] of program.inlines) {
      const closure = { program: inner, environment };
      inlines.set(name, closure);
      this.#closures.push(closure);
    }
    return environment;
  }

  /** An argument that the partial does not read is only a mistake if it is close to a name that it does. */
  #checkArguments({ hash }: PartialCall, name: string, file: TemplateFile, environment: Environment): void {
    for (const argument of hash) {
      this.#walker.record(environment, argument, `${argument.key}=`, (): Outcome => {
        const [{ key }, { usedNames, theme }] = [argument, this.#tools];
        if (usedNames.mayRead(file, key)) return 'valid';
        const paths = pathsWithPartials(file, theme.partials);
        const read = paths.map(({ path }) => path.replace(/\..*/, ''));
        const isCandidate = (other: string): boolean =>
          !BUILT_IN_HELPERS.has(other) && hash.every((each) => each.key !== other);
        const remedy = didYouMean(key, read.filter(isCandidate));
        const describe = (): Message => msg`the partial "${name}" does not use the argument "${key}".${remedy}`;
        return remedy ? { code: 'unknown-argument', isEvident: true, describe } : 'valid';
      });
    }
  }

  /** The block of a call is its fallback, so there only a typo counts. */
  #checkExists(call: PartialCall, name: string, exists: boolean, environment: Environment): void {
    this.#walker.record(environment, call, name, () => {
      const { theme } = this.#tools;
      if (exists) return 'valid';
      // Another caller may define it.
      const isInline = this.#allInlines().includes(name);
      const isTypo = (): boolean => [...theme.partials.keys()].some((other) => isTypoOf(name, other));
      if (call.block ? isInline || !isTypo() : isInline && environment.isOpen) return 'unknown';
      const describe = (): Message => describeMissingPartial(name, theme, environment.inlines.keys());
      return { code: 'unknown-partial', isEvident: !isInline, describe };
    });
  }

  call(call: PartialCall, outer: Environment): void {
    const [[given = outer.context.type], hash] = this.#walker.typesOf(call, outer);
    const values = Object.fromEntries(Object.entries(hash).map(([key, type]) => [key, typeOfArgument(type)]));
    const type = call.hash.length > 0 ? scopeOf(widened(given), values) : widened(given);
    const name = typeof call.name === 'string' ? call.name : literalOf(this.#walker.typeOf(call.name, outer));
    // The inline partials in a call's block are for the partial that it calls.
    const environment = call.block ? this.define(call.block, outer) : outer;
    const block = call.block && { program: call.block, environment: outer };
    if (block) this.#closures.push(block);
    if (typeof name !== 'string') {
      this.hasComputedName = true;
      return;
    }
    const { variables, isOpen, role, inlines } = environment;
    const inherited = { variables, isOpen, role, inlines, partialBlock: block ?? outer.partialBlock };
    const closure = name === '@partial-block' ? outer.partialBlock : inlines.get(name);
    const file = this.#tools.theme.partials.get(name);
    if (closure) this.#enqueueClosure(closure, type, inherited);
    else if (file) this.#enqueueFile(file, type, inherited, true);
    else if (block) this.#enqueueClosure(block, type, inherited);
    if (file && !closure) this.#checkArguments(call, name, file, outer);
    if (name !== '@partial-block') this.#checkExists(call, name, Boolean(closure ?? file), outer);
    else this.#walker.record(outer, call, name, () => checkPartialBlock(call, outer));
  }
}
