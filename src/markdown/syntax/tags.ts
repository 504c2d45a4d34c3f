import type { StateBlock, StateCore, Token } from 'markdown-it';
import { textOf } from '../../source/fields.ts';
import { asCallToken, callOf, callToken } from '../calls/calls.ts';
import { PLACEHOLDER_START, type Placeholder, piecesOf } from '../calls/placeholders.ts';
import { replaceTags } from '../calls/tag-pairs.ts';
import { renderCode } from '../code/code-block.ts';
import { readFenceInfo } from '../code/fence-info.ts';
import type { Construct, MarkdownOptions, ParseEnv } from '../construct.ts';
import { INTERRUPTS, lineStartingWith, splitTexts } from '../construct.ts';
import type { Call } from '../document.ts';

const LEADING_PLACEHOLDER = /^\ufdd0(\d+)\ufdd1[ \t]*/;

/** The placeholder that a line starts with, if any. */
function placeholderAt(state: StateBlock, line: number): Placeholder | undefined {
  const index = LEADING_PLACEHOLDER.exec(lineStartingWith(state, line, PLACEHOLDER_START) ?? '')?.[1];
  return (state.env as ParseEnv).placeholders?.[Number(index)];
}

/** Parses one block that starts `skipped` characters into a line. */
function readRestOfLine(state: StateBlock, line: number, limit: number, skipped: number): void {
  state.tShift[line] = (state.tShift[line] as number) + skipped;
  state.md.block.ruler.getRules('').some((rule) => rule !== readTagLine && rule(state, line, limit, false));
}

/** A shortcode's body is often indented for readability, and must not become a code block. */
function unindentBody(state: StateBlock, first: number, limit: number, call: Call): void {
  if (call.source === null || call.html !== undefined) return;
  const { sCount, bMarks, tShift, src } = state;
  const lines: number[] = [];
  let excess = Number.POSITIVE_INFINITY;
  for (let line = first + 1; line < limit && placeholderAt(state, line)?.call !== call; line++) {
    if (state.isEmpty(line)) continue;
    excess = Math.min(excess, (sCount[line] as number) - state.blkIndent);
    if (excess <= 0 || src.slice(bMarks[line], (bMarks[line] as number) + (tShift[line] as number)).includes('\t'))
      return;
    lines.push(line);
  }
  for (const line of lines) {
    bMarks[line] = (bMarks[line] as number) + excess;
    tShift[line] = (tShift[line] as number) - excess;
    sCount[line] = (sCount[line] as number) - excess;
  }
}

/** A tag at the start of a line is a block if its body spans lines, or if it is the whole paragraph. */
function readTagLine(state: StateBlock, line: number, limit: number, silent: boolean): boolean {
  const typed = lineStartingWith(state, line, PLACEHOLDER_START) ?? '';
  const [head, number] = LEADING_PLACEHOLDER.exec(typed) ?? [];
  const placeholder = (state.env as ParseEnv).placeholders?.[Number(number)];
  if (head === undefined || !placeholder?.call) return false;
  const isAlone = head.length === typed.length;
  const endsParagraph = (): boolean =>
    line + 1 >= limit || state.isEmpty(line + 1) || lineStartingWith(state, line + 1, PLACEHOLDER_START) !== null;
  const isCallAlone =
    (placeholder.call.source === null || placeholder.call.html !== undefined) && isAlone && !silent && endsParagraph();
  if (!placeholder.isBlock && !isCallAlone) return false;
  if (silent) return true;
  asCallToken(state.push('', '', 0), placeholder.call, placeholder.mark).map = [line, line + 1];
  if (isAlone && placeholder.mark === '' && placeholder.typed.startsWith('{{'))
    unindentBody(state, line, limit, placeholder.call);
  if (isAlone) state.line = line + 1;
  else readRestOfLine(state, line, limit, head.length);
  return true;
}

function readInlineTags(state: StateCore): void {
  const env = state.env as ParseEnv;
  const toToken = (piece: string | Placeholder): string | Token =>
    typeof piece === 'string' ? piece : piece.call ? callToken(state, piece.call, piece.mark) : piece.typed;
  splitTexts(state, (text) => (text.includes(PLACEHOLDER_START) ? piecesOf(text, env).map(toToken) : undefined));
}

/** Moves a closing tag out of the end of a paragraph or list, if its call was opened before that block. */
function liftClosingTags(state: StateCore): void {
  const levels = new Map<Call, number>();
  const tokens: Token[] = [];
  let lifted: Token[] = [];
  for (const token of state.tokens) {
    if (lifted.length > 0) {
      const stays = lifted.filter(
        (closer) => token.nesting < 0 && token.level >= (levels.get(callOf(closer, '/') as Call) ?? 0),
      );
      tokens.push(...lifted.filter((closer) => !stays.includes(closer)));
      lifted = stays;
    }
    tokens.push(token);
    const opened = callOf(token);
    if (opened) levels.set(opened, token.level);
    for (const children = token.children ?? []; levels.has(callOf(children.at(-1), '/') as Call); )
      lifted.unshift(children.pop() as Token);
  }
  state.tokens = tokens.concat(lifted);
}

/** Renders the body of each `highlight` tag as code, with the same options as a fence, and that of each tab of code. */
function highlightBodies(env: ParseEnv, options: MarkdownOptions): void {
  for (const { call, language } of env.placeholders ?? []) {
    if (!call || call.source === null || (call.name !== 'highlight' && language === undefined)) continue;
    const info = Object.entries(call.args).map(([key, value]) => (/^\d/.test(key) ? value : `${key}="${value}"`));
    const code = `${call.source.replace(/\{%-? *(?:end)?raw *-?%\}\n?/g, '').trimEnd()}\n`;
    call.html =
      call.source === '' && language
        ? ''
        : renderCode(code, readFenceInfo(language ?? info.join(' ')), options.highlight);
  }
}

/** Gives the tabs inside `{{< tabs items="A,B" >}}` their labels. */
function labelTabs(env: ParseEnv): void {
  const lists: string[][] = [];
  for (const { call, mark } of env.placeholders ?? []) {
    if (call?.name === 'tabs' && mark === '/') lists.pop();
    else if (call?.name === 'tabs' && call.source !== null) lists.push(textOf(call.args.items)?.split(',') ?? []);
    const label = call?.name === 'tab' && mark === '' ? lists.at(-1)?.shift() : undefined;
    if (call && label !== undefined) call.args.label ??= label.trim();
  }
}

/** Turns each `mermaid` tag that is a block into a fence. */
function readDiagrams({ tokens }: StateCore): void {
  for (const token of tokens) {
    const call = callOf(token);
    if (call?.name.toLowerCase() !== 'mermaid' || call.html === undefined) continue;
    const content = `${call.source?.replace(/^```.*\n([\s\S]*)\n```$/, '$1')}\n`;
    Object.assign(token, { type: 'fence', info: 'mermaid', content, meta: null });
  }
}

/** `{{< name >}}`, `{{% name %}}`, `{% name %}`, `{{ name() }}`, `{{#include a}}`, `<Badge>`, and in MDX any `<Name>`. */
export const tags: Construct = {
  name: 'components',
  mayBeIn: ({ text, isMdx }) => isMdx === true || text.includes('{{') || text.includes('{%') || text.includes('<Badge'),
  replace: replaceTags,
  startsAt: { block: PLACEHOLDER_START },
  use: (md) => md.block.ruler.after('fence', 'tag_line', readTagLine, INTERRUPTS),
  finish(state, options) {
    readInlineTags(state);
    liftClosingTags(state);
    readDiagrams(state);
    labelTabs(state.env as ParseEnv);
    highlightBodies(state.env as ParseEnv, options);
  },
};
