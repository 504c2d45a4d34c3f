import { getOrInsert } from '../../base/collections.ts';
import type { WarningCode } from '../../base/problem-codes.ts';
import type { Place, Problem } from '../../base/problems.ts';
import { problemKeyOf } from '../render-state.ts';

/** What is wrong with an expression in one context. */
export interface Mistake {
  code: WarningCode;
  describe(): string;
  /** Whether it is a mistake even if the expression also has an unknown context, as a plain typo is. */
  isEvident: boolean;
}

/** The result of checking an expression in one context. */
export type Outcome = Mistake | 'valid' | 'unknown';

/**
 * The outcome for an expression that has several contexts. A partial may have a branch for each of its callers, so an
 * expression that is valid in one context is no mistake.
 */
export function combined(outcomes: readonly Outcome[]): Outcome {
  if (outcomes.includes('valid')) return 'valid';
  const mistakes = outcomes.filter((outcome) => typeof outcome === 'object');
  return (
    mistakes.find(({ isEvident }) => isEvident) ??
    (outcomes.includes('unknown') ? 'unknown' : (mistakes[0] ?? 'unknown'))
  );
}

/** Collects the outcomes of each check, and turns those that are mistakes in every context into hints. */
export class Findings {
  readonly #checks = new Map<string, { place: Place; subject: string; outcomes: Outcome[] }>();

  /** `column` and `subject` tell a check from the others at its line. */
  add(place: Place, column: number, subject: string, outcome: Outcome): void {
    const key = `${column} ${problemKeyOf(place, subject)}`;
    getOrInsert(this.#checks, key, () => ({ place, subject, outcomes: [] })).outcomes.push(outcome);
  }

  /** One for each line and subject. Its `kind` is the key under which rendering reports the same mistake. */
  get hints(): Problem[] {
    const hints = new Map<string, Problem>();
    for (const { place, subject, outcomes } of this.#checks.values()) {
      const [outcome, kind] = [combined(outcomes), problemKeyOf(place, subject)];
      if (typeof outcome === 'object' && !hints.has(kind))
        hints.set(kind, { code: outcome.code, severity: 'hint', ...place, message: outcome.describe(), kind });
    }
    return [...hints.values()];
  }
}
