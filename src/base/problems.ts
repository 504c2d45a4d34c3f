/** An error stops the build, a warning stops a strict one, and a hint only a pedantic one. */
export type Severity = 'error' | 'warning' | 'hint';

/** The severities, mildest first. */
export const SEVERITIES: readonly Severity[] = ['hint', 'warning', 'error'];

/** Whether a severity is another, or worse. */
export function isAtLeast(severity: Severity, other: Severity): boolean {
  return SEVERITIES.indexOf(severity) >= SEVERITIES.indexOf(other);
}

/** Where a problem lies. The path is relative to the site folder. */
export interface Place {
  path: string | null;
  line: number | null;
}

/** A problem inside one text, before it is known which file holds that text. */
export interface Note {
  severity: Severity;
  line: number | null;
  message: string;
  /** @internal Whether it bears on what is public, and so is printed last. */
  isAboutPrivacy?: boolean;
}

/** Something that could not be read or resolved: its place, its cause and its remedy. */
export interface Problem extends Note, Place {}

/** The place of a problem that belongs to no file. */
export const NOWHERE: Place = { path: null, line: null };

/** A place from a path and, where it is known, a line. */
export function at(path: string, line: number | null = null): Place {
  return { path, line };
}

/** Prints a problem as `path:line: message`. */
export function formatProblem({ path, line, message }: Problem): string {
  if (path === null) return message;
  return `${path}${line === null ? '' : `:${line}`}: ${message}`;
}

/** The errors among some problems. */
export function errorsIn<Found extends Note>(problems: readonly Found[]): Found[] {
  return problems.filter(({ severity }) => severity === 'error');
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
export function failure(place: Place, message: string): SiteError {
  return new SiteError([{ severity: 'error', ...place, message }]);
}

/** Collects the problems of one run, each once. */
export class Problems {
  readonly #byKey = new Map<string, Problem>();
  readonly #kept = new Set<Problem>();
  #successor: Problems | null = null;

  /** Every problem so far, in the order found. */
  get list(): Problem[] {
    return [...this.#kept];
  }

  /** How many problems there are so far. */
  get size(): number {
    return this.#kept.size;
  }

  /** Whether a problem of this severity was found. */
  has(severity: Severity): boolean {
    return this.list.some((problem) => problem.severity === severity);
  }

  /** Whether a problem was added under this key. */
  knows(key: string): boolean {
    return this.#byKey.has(key);
  }

  /** Adds a problem unless it, or one with the same key, is known. Gives the one that is kept. */
  add(problem: Problem, key: string = formatProblem(problem)): Problem {
    if (this.#successor) return this.#successor.add(problem, key);
    if (this.#kept.has(problem)) return problem;
    const kept = this.#byKey.get(key) ?? problem;
    this.#byKey.set(key, kept);
    this.#kept.add(kept);
    return kept;
  }

  /** Passes all that it has, and all that it is given from now on, to another. */
  handOverTo(successor: Problems): void {
    for (const problem of this.#kept) successor.add(problem);
    this.#successor = successor;
  }

  error(place: Place, message: string): void {
    this.add({ severity: 'error', ...place, message });
  }

  warn(place: Place, message: string): void {
    this.add({ severity: 'warning', ...place, message });
  }

  hint(place: Place, message: string): void {
    this.add({ severity: 'hint', ...place, message });
  }

  /** Reports something that bears on what is public. */
  privacy(severity: Severity, place: Place, message: string): void {
    this.add({ severity, ...place, message, isAboutPrivacy: true });
  }

  /** Adds the notes that reading one file gave. */
  addNotes(path: string, notes: readonly Note[]): void {
    for (const note of notes) this.add({ ...note, path });
  }

  /** Keeps the problems of a thrown `SiteError`. Anything else is a fault of gen's, and is thrown on. */
  absorb(thrown: unknown): void {
    if (!(thrown instanceof SiteError)) throw thrown;
    for (const problem of thrown.problems) this.add(problem);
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
