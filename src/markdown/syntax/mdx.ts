import type { Construct } from '../construct.ts';
import { matchesOutsideCode } from '../hidden-text.ts';

// A statement runs to the next blank line that is not inside its braces, which is one before an unindented line.
const STATEMENT =
  /(?<=^\n?|\n\n)(?:import(?: *[{*"']| +[\w$]+(?: *,| +from\b)| +type )|export +(?:const|let|var|function|async|class|default|\{|\*))[\s\S]*?(?=\n\n(?![ \t\n}\])])|$)/g;
const COMMENT = /\{\s?\/\*[\s\S]*?(?:\*\/\s?\}|$)/g;

/** In an `.mdx` file, `import` and `export` statements and JavaScript's comments are left out. */
export const mdx: Construct = {
  mayBeIn: ({ isMdx }) => isMdx === true,
  hide: (source) =>
    [STATEMENT, COMMENT]
      .flatMap((pattern) => matchesOutsideCode(source, pattern))
      .map(({ 0: typed, index }) => [index, index + typed.length]),
  startsAt: {},
  // Indenting is only for the eye there.
  use: (md) => md.disable('code'),
};
