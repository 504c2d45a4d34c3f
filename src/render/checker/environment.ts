import type { Program } from '../../theme/statements.ts';
import type { TemplateFile } from '../../theme/theme-files.ts';
import type { FieldTypes, ValueType } from './value-types.ts';

/** A context, and those that `../` leads to. `outer` is null at the top of a file, and `unknown` if it depends. */
export interface ContextChain {
  type: ValueType;
  outer: ContextChain | 'unknown' | null;
  /** The block parameter that also refers to it. */
  name?: string;
}

/** An inline partial or the block of a partial call, with the place where it was written. */
export interface Closure {
  program: Program;
  environment: Environment;
}

/** What a template passes on to the partials that it calls, besides the context. */
export interface Inherited {
  /** The `@` variables. */
  variables: FieldTypes;
  /** Whether there may be other variables and inline partials, as in a custom helper's block or an unused partial. */
  isOpen: boolean;
  /** What is being rendered. Null if that is not known. */
  role: 'base' | 'layout' | 'component' | 'output' | null;
  inlines: ReadonlyMap<string, Closure>;
  partialBlock: Closure | null;
}

/** All that decides what a name means at one place in a template. */
export interface Environment extends Inherited {
  file: TemplateFile;
  context: ContextChain;
  /** The block parameters. */
  locals: FieldTypes;
  /** Whether this is in a partial, whose callers may omit its arguments. */
  isPartial: boolean;
}
