import type { StateBlock } from 'markdown-it';
import { type Construct, INTERRUPTS, lineStartingWith } from '../construct.ts';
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

/** MDX has no indented code, so a block may be indented by any amount. markdown-it's rules stop at four spaces. */
function readIndented(state: StateBlock, line: number, limit: number): boolean {
  const { blkIndent } = state;
  if ((state.sCount[line] as number) - blkIndent < 4) return false;
  state.blkIndent = state.sCount[line] as number;
  const isRead = state.md.block.ruler.getRules('').some((rule) => rule(state, line, limit, false));
  state.blkIndent = blkIndent;
  return isRead;
}

/** A component's tag ends with its line. As a block of HTML, it would hide a fence below it from the search for code. */
function readComponentLine(state: StateBlock, line: number, _limit: number, silent: boolean): boolean {
  if (!/^<\/?[A-Z].*>$/.test(lineStartingWith(state, line, '<') ?? '') || !state.md.options.html) return false;
  if (silent) return true;
  const content = state.getLines(line, line + 1, state.blkIndent, true);
  Object.assign(state.push('html_block', '', 0), { content, map: [line, line + 1] });
  state.line = line + 1;
  return true;
}

/** Removes `import` and `export` statements and JavaScript comments from `.mdx` files. */
export const mdx: Construct = {
  mayBeIn: ({ isMdx }) => isMdx === true,
  hide: (source) =>
    [STATEMENT, COMMENT]
      .flatMap((pattern) => matchesOutsideCode(source, pattern))
      .map(({ 0: typed, index }) => [index, index + typed.length]),
  startsAt: { block: '<' },
  use(md) {
    md.disable('code');
    md.block.ruler.before('table', 'mdx_indented', readIndented);
    md.block.ruler.before('html_block', 'mdx_tag_line', readComponentLine, INTERRUPTS);
  },
};
