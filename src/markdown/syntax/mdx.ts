import type { Construct } from '../construct.ts';
import { matchesOutsideCode } from '../hidden-text.ts';

// A statement ends at the first blank line that is followed by an unindented line, and so is outside its braces.
const STATEMENT =
  /(?<=^\n?|\n\n)(?:import(?: *[{*"']| +[\w$]+(?: *,| +from\b)| +type )|export +(?:const|let|var|function|async|class|default|\{|\*))[\s\S]*?(?=\n\n(?![ \t\n}\])])|$)/g;
const COMMENT = /\{\s?\/\*[\s\S]*?(?:\*\/\s?\}|$)/g;

/** Removes `import` and `export` statements and JavaScript comments from `.mdx` files. */
export const mdx: Construct = {
  mayBeIn: ({ isMdx }) => isMdx === true,
  hide: (source) =>
    [STATEMENT, COMMENT]
      .flatMap((pattern) => matchesOutsideCode(source, pattern))
      .map(({ 0: typed, index }) => [index, index + typed.length]),
  startsAt: {},
  // MDX has no indented code blocks.
  use: (md) => md.disable('code'),
};
