import { type Correction, type Message, messageFields } from './messages.ts';
import type { ProblemCode, WarningCode } from './problem-codes.ts';

/** An error stops the build, a warning stops a strict one, and a hint only a pedantic one. */
export type Severity = 'error' | 'warning' | 'hint';

/** The severities, mildest first. */
export const SEVERITIES: readonly Severity[] = ['hint', 'warning', 'error'];

/** The option `problems`: the severity that a site gives to some codes. */
export type ProblemLevels = Readonly<Partial<Record<ProblemCode, Severity | 'off'>>>;

/** Whether a severity is another, or worse. */
export function isAtLeast(severity: Severity, other: Severity): boolean {
  return SEVERITIES.indexOf(severity) >= SEVERITIES.indexOf(other);
}

/** The location of a problem. The path is relative to the site folder. */
export interface Place {
  path: string | null;
  line: number | null;
}

/** A problem inside one text, before it is known which file holds that text. */
export interface Note {
  code: ProblemCode;
  severity: Severity;
  line: number | null;
  message: string;
  /** @internal What its message suggests with "Did you mean". */
  corrections?: readonly Correction[];
  /** @internal Why its page is not published, if this problem is the cause. It continues "left out because". */
  leftOutReason?: string;
  /** @internal Of the problems of one kind, only the first is kept. */
  kind?: string;
}

/** Something that could not be read or resolved: its place, its cause and its remedy. */
export interface Problem extends Note, Place {}

/** The place of a problem that belongs to no file. */
export const NOWHERE: Place = { path: null, line: null };

/** A place from a path and, where it is known, a line. */
export function at(path: string, line: number | null = null): Place {
  return { path, line };
}

/** Prints a place as `path:line`, or as its path if it has no line. */
export function formatPlace({ path, line }: Place): string {
  return line === null ? `${path}` : `${path}:${line}`;
}

/** Prints a problem as `path:line: message`. */
export function formatProblem(problem: Problem): string {
  return problem.path === null ? problem.message : `${formatPlace(problem)}: ${problem.message}`;
}

/** The errors among some problems. */
export function errorsIn<Found extends Note>(problems: readonly Found[]): Found[] {
  return problems.filter(({ severity }) => severity === 'error');
}

/** Some problems with errors first, then warnings, then hints. */
export function worstFirst(problems: readonly Problem[]): Problem[] {
  return problems.toSorted((left, right) => SEVERITIES.indexOf(right.severity) - SEVERITIES.indexOf(left.severity));
}

/** Thrown when a site cannot be loaded or built. It holds every problem of the run, warnings too. */
export class SiteError extends Error {
  override readonly name = 'SiteError';
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[]) {
    const errors = errorsIn(problems);
    super((errors.length > 0 ? errors : problems).map(formatProblem).join('\n'));
    this.problems = problems;
  }
}

/** A `SiteError` with one cause. */
export function failure(code: ProblemCode, place: Place, message: string): SiteError {
  return new SiteError([{ code, severity: 'error', ...place, message }]);
}

/** Collects problems, each once. */
export class Problems {
  /** Applied when the problems are listed, since some are found before the options have been read. */
  levels: ProblemLevels = {};
  readonly #keys = new Set<string>();
  readonly #found: Problem[] = [];
  /** The key and the text of each problem that was predicted. */
  readonly #predicted = new Map<Problem, string[]>();

  /** Every problem so far, in the order found, with the severity that `levels` gives it. */
  get list(): Problem[] {
    return this.#found.flatMap((problem) => {
      if (this.#predicted.get(problem)?.some((key) => this.#keys.has(key))) return [];
      const severity = problem.severity === 'error' ? 'error' : (this.levels[problem.code] ?? problem.severity);
      return severity === 'off' ? [] : { ...problem, severity };
    });
  }

  /** A number that grows with each problem that is found. */
  get size(): number {
    return this.#found.length;
  }

  /** Whether a problem of this severity was found. */
  has(severity: Severity): boolean {
    return this.list.some((problem) => problem.severity === severity);
  }

  /** Whether a problem was added under this key. */
  knows(key: string): boolean {
    return this.#keys.has(key);
  }

  /** Adds a problem, unless one with the same text or the same key was added before. */
  add(found: Problem, key = found.kind): void {
    const { kind: _, ...problem } = found;
    const text = formatProblem(problem);
    if (!this.#keys.has(text) && !this.#keys.has(key ?? text)) this.#found.push(problem);
    this.#keys.add(text).add(key ?? text);
  }

  /** Adds a problem that was found without running the code. One that is added with its key or its text replaces it. */
  predict(found: Problem): void {
    const { kind = '', ...problem } = found;
    this.#found.push(problem);
    this.#predicted.set(problem, [kind, formatProblem(problem)]);
  }

  addAll(problems: Iterable<Problem>): void {
    for (const problem of problems) this.add(problem);
  }

  error(code: ProblemCode, place: Place, message: Message): void {
    this.add({ code, severity: 'error', ...place, ...messageFields(message) });
  }

  warn(code: WarningCode, place: Place, message: Message): void {
    this.add({ code, severity: 'warning', ...place, ...messageFields(message) });
  }

  hint(code: WarningCode, place: Place, message: Message): void {
    this.add({ code, severity: 'hint', ...place, ...messageFields(message) });
  }

  /** Makes any further `add` throw. */
  seal(): void {
    Object.freeze(this.#found);
  }

  /** Adds the notes from reading one file. */
  addNotes(path: string, notes: readonly Note[]): void {
    for (const note of notes) this.add({ ...note, path });
  }

  /** Keeps the problems of a thrown `SiteError`. Anything else is a bug in gen, and is rethrown. */
  absorb(thrown: unknown): void {
    if (!(thrown instanceof SiteError)) throw thrown;
    this.addAll(thrown.problems);
  }

  /** Throws all that was found if it includes a problem of some severity, or a worse one. */
  assertNone(mildest: Severity = 'error'): void {
    if (this.list.some(({ severity }) => isAtLeast(severity, mildest))) throw new SiteError(this.list);
  }
}

/** The message of anything that was thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
