import { getOrInsert } from '../../base/collections.ts';
import { type Message, messageFields } from '../../base/messages.ts';
import type { WarningCode } from '../../base/problem-codes.ts';
import type { Place, Problem } from '../../base/problems.ts';
import { problemKeyOf } from '../render-state.ts';

/** What is wrong with an expression in one context. */
export interface Mistake {
  code: WarningCode;
  describe(): Message;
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

/** One thing that is checked at a line, with its outcome in each context so far. */
interface Check {
  place: Place;
  subject: string;
  outcomes: Outcome[];
}

/** Collects the outcomes of each check, and turns those that are mistakes in every context into hints. */
export class Findings {
  /** By the expression that is checked, and then by subject. Null once a check has been valid in some context. */
  readonly #checks = new Map<object, Map<string, Check | null>>();

  /** Runs a check in one more context, unless an earlier one has settled it. */
  add(place: Place, expression: object, subject: string, run: () => Outcome): void {
    const bySubject = getOrInsert(this.#checks, expression, () => new Map());
    const known = bySubject.get(subject);
    if (known === null) return;
    const outcome = run();
    if (outcome === 'valid') bySubject.set(subject, null);
    else if (known) known.outcomes.push(outcome);
    else bySubject.set(subject, { place, subject, outcomes: [outcome] });
  }

  /** Each `kind` is the key under which rendering reports the same mistake. */
  get hints(): Problem[] {
    const hints = new Map<string, Problem>();
    for (const bySubject of this.#checks.values()) {
      for (const check of bySubject.values()) {
        const outcome = check && combined(check.outcomes);
        if (!check || !outcome || typeof outcome === 'string') continue;
        const kind = problemKeyOf(check.place, check.subject);
        const message = outcome.describe();
        getOrInsert(hints, `${kind} ${message}`, () => ({
          code: outcome.code,
          severity: 'hint' as const,
          ...check.place,
          ...messageFields(message),
          kind,
        }));
      }
    }
    return [...hints.values()];
  }
}
