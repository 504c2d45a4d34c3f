import { getOrInsert } from '../../base/collections.ts';
import type { Closure, Environment } from './environment.ts';
import type { FieldTypes, ValueType } from './value-types.ts';

/** Gives equal keys to equal types and environments. A key is short, however deeply its type is nested. */
export class TypeKeys {
  readonly #numbers = new Map<string | object, number>();
  readonly #ofTypes = new WeakMap<ValueType, number>();

  #numberOf(value: string | object): number {
    return getOrInsert(this.#numbers, value, () => this.#numbers.size);
  }

  #ofFields(fields: FieldTypes, names: ReadonlySet<string> | null = null): string {
    const used = Object.entries(fields).filter(([name]) => names?.has(name) ?? true);
    return used.map(([name, type]) => `${name}:${this.#ofType(type)}`).join();
  }

  #structureOf(type: ValueType): string | object {
    switch (type.kind) {
      case 'data':
        return type;
      case 'list':
        return `list ${this.#ofType(type.item)}`;
      case 'record':
        return `${type.name} ${this.#ofFields(type.fields ?? {})}`;
      case 'scope':
        return `scope ${this.#ofType(type.base)} ${this.#ofFields(type.values)}`;
      case 'union':
        return `union ${[...new Set(type.options.map((option) => this.#ofType(option)))].sort()}`;
      default:
        return type.kind;
    }
  }

  #ofType(type: ValueType): number {
    return getOrInsert(this.#ofTypes, type, () => this.#numberOf(this.#structureOf(type)));
  }

  #ofClosure(closure: Closure | null): string {
    return closure ? `${this.#numberOf(closure.program)} ${this.#ofFields(closure.environment.locals)}` : '';
  }

  /** With `names`, the key only covers what a template that reads no other names can tell apart. */
  ofEnvironment(environment: Environment, names: ReadonlySet<string> | null): string {
    const {
      context: { type },
      variables,
      locals,
      isOpen,
      role,
      inlines,
      partialBlock,
    } = environment;
    const [base, values] = type.kind === 'scope' ? [type.base, type.values] : [type, {}];
    return [
      this.#ofType(base),
      ...[values, variables, locals].map((fields) => this.#ofFields(fields, names)),
      isOpen,
      names?.has('body') === false ? '' : role,
      ...(names ? [] : [partialBlock, ...inlines.values()].map((closure) => this.#ofClosure(closure))),
    ].join('|');
  }
}
