import type { Construct } from '../construct.ts';
import { matchesOutsideCode } from '../hidden-text.ts';

// A statement ends at the first blank line that is followed by an unindented line, and so is outside its braces.
const STATEMENT =
  /(?<=^\n?|\n\n|-->\n)(?:import(?: *[{*"']| +[\w$]+(?: *,| +from\b)| +type )|export +(?:const|let|var|function|async|class|default|\{|\*))[\s\S]*?(?=\n\n(?![ \t\n}\])])|$)/g;
const COMMENT = /\{\s?\/\*[\s\S]*?(?:\*\/\s?\}|$)/g;

const IMPORT = String.raw`import +(?:[A-Z]\w*|\{[\w\s,]+\}|\w+, *\{[\w\s,]+\}) +from +["']`;
/** At the top of the page, below at most a title and comments. */
const OPENS_WITH_IMPORT = new RegExp(String.raw`^\s*(?:(?:# [^\n]*|<!--[^\n]*-->)\n\s*){0,3}(?<![ \t])${IMPORT}`);
const IMPORTS_FROM_THEME = new RegExp(String.raw`\n\n${IMPORT}@(?:theme|site)/`);
const FENCED_CODE =
  /^[ \t>]*(`{3,}|~{3,})[\s\S]*?(?:^[ \t>]*\1|$(?![\s\S]))|<script[\s\S]*?(?:<\/script>|$(?![\s\S]))/gm;

/** Whether a `.md` file is written as MDX: it opens with an import, or imports a component of a docs theme. */
export function isWrittenAsMdx(text: string): boolean {
  if (OPENS_WITH_IMPORT.test(text)) return true;
  const mayImport = text.includes('@theme/') || text.includes('@site/');
  return mayImport && IMPORTS_FROM_THEME.test(text.replace(FENCED_CODE, ''));
}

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
