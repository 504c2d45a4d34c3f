/** Something that the owner must do or check: its subject, the files or names that it concerns, and the remedy. */
export interface Step {
  /** A phrase without final punctuation, unless the step has neither names nor a remedy. */
  subject: string;
  names?: readonly string[];
  /** Whole sentences, or empty. */
  remedy: string;
}

const MAX_IN_LINE = 3;
const MAX_LISTED = 20;

/** A step about some names, or none if there are no names. */
export function stepOf(names: readonly string[], subject: string, remedy: string): Step[] {
  return names.length > 0 ? [{ subject, names: [...new Set(names)], remedy }] : [];
}

/** A step as indented lines. Many names get a line each. */
export function linesOf({ subject, names = [], remedy }: Step, listsAll: boolean): string[] {
  const inLine = [subject, names.join(', ')].filter(Boolean).join(': ');
  if (names.length <= MAX_IN_LINE || inLine.length <= 100) return [`  ${[inLine, remedy].filter(Boolean).join('. ')}`];
  const shown = listsAll ? names : names.slice(0, MAX_LISTED);
  const more = shown.length < names.length ? [`and ${names.length - shown.length} more (--verbose lists all)`] : [];
  return [`  ${subject} (${names.length}). ${remedy}`, ...[...shown, ...more].map((name) => `    ${name}`)];
}
