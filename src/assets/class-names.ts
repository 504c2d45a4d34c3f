/** A value in brackets, as in `w-[3px]` or `[&>p]:mt-2`. A quote only follows the bracket in a value, and not in an array. */
const BRACKETS = String.raw`(?:(?<=[-/])|(?!\[["'\x60]))\[(?:[^\s[\]]|\[[^\s[\]]{0,200}\]){1,400}\]`;
/** A CSS variable, as in `bg-(--brand)`. */
const PARENTHESES = String.raw`(?<=[-/])\([^\s()]{1,200}\)`;
const CANDIDATE = new RegExp(String.raw`(?:${BRACKETS}|${PARENTHESES}|[\w@*!:.%/-])+`, 'g');
const MAX_LENGTH = 500;

/** The words of a text that may be Tailwind classes. Tailwind ignores those that are not. */
export function classCandidatesIn(text: string): string[] {
  const words = (text.match(CANDIDATE) ?? []).filter(({ length }) => length <= MAX_LENGTH);
  return words.map((word) => word.replace(/[.:]$/, '')).filter((word) => /[a-z]/.test(word));
}
