import type { StateBlock, StateCore, Token } from 'markdown-it';
import { asCallToken, callOf, callToken } from '../calls/calls.ts';
import { piecesOf, STAND_IN_START, standInsOf } from '../calls/placeholders.ts';
import { replaceTags } from '../calls/tag-pairs.ts';
import { renderCode } from '../code/code-block.ts';
import { readFenceInfo } from '../code/fence-info.ts';
import {
  type Construct,
  INTERRUPTS,
  lineStartingWith,
  type MarkdownOptions,
  type ParseEnv,
  splitTexts,
} from '../construct.ts';
import type { Call } from '../document.ts';

const FIRST_STAND_IN = /^\ufdd0(\d+)\ufdd1[ \t]*/;

/** Reads the one block that starts further along a line. */
function readRestOfLine(state: StateBlock, line: number, limit: number, skipped: number): void {
  state.tShift[line] = (state.tShift[line] as number) + skipped;
  state.md.block.ruler.getRules('').some((rule) => rule !== readTagLine && rule(state, line, limit, false));
}

/** People indent what lies between a shortcode's tags for the eye, and do not mean it as code. */
function unindentBody(state: StateBlock, first: number, limit: number, call: Call): void {
  if (call.source === null || call.html !== undefined) return;
  const { sCount, bMarks, tShift, src } = state;
  const closes = (line: number): boolean =>
    standInsOf(state.env as ParseEnv)[
      Number(FIRST_STAND_IN.exec(lineStartingWith(state, line, STAND_IN_START) ?? '')?.[1])
    ]?.call === call;
  const lines: number[] = [];
  let excess = Number.POSITIVE_INFINITY;
  for (let line = first + 1; line < limit && !closes(line); line++) {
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

/** A tag that starts a line is a block if its body has lines of its own, or if it is all of its paragraph. */
function readTagLine(state: StateBlock, line: number, limit: number, silent: boolean): boolean {
  const typed = lineStartingWith(state, line, STAND_IN_START) ?? '';
  const [head, number] = FIRST_STAND_IN.exec(typed) ?? [];
  const standIn = standInsOf(state.env as ParseEnv)[Number(number)];
  if (head === undefined || !standIn?.call) return false;
  const isAlone = head.length === typed.length;
  const endsParagraph = (): boolean =>
    line + 1 >= limit || state.isEmpty(line + 1) || lineStartingWith(state, line + 1, STAND_IN_START) !== null;
  const isCallAlone =
    (standIn.call.source === null || standIn.call.html !== undefined) && isAlone && !silent && endsParagraph();
  if (!standIn.isBlock && !isCallAlone) return false;
  if (silent) return true;
  asCallToken(state.push('', '', 0), standIn.call, standIn.mark).map = [line, line + 1];
  if (isAlone && standIn.mark === '' && standIn.typed.startsWith('{{')) unindentBody(state, line, limit, standIn.call);
  if (isAlone) state.line = line + 1;
  else readRestOfLine(state, line, limit, head.length);
  return true;
}

function readInlineTags(state: StateCore): void {
  const env = state.env as ParseEnv;
  splitTexts(state, (text) =>
    text.includes(STAND_IN_START)
      ? piecesOf(text, env).map((piece) =>
          typeof piece === 'string' ? piece : piece.call ? callToken(state, piece.call, piece.mark) : piece.typed,
        )
      : undefined,
  );
}

/** A closing tag at the end of a paragraph or a list closes a call that opened before those. */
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

/** The body of `highlight` is code. It takes its options as a fence does. */
function highlightBodies(env: ParseEnv, options: MarkdownOptions): void {
  for (const { call } of standInsOf(env)) {
    if (call?.name !== 'highlight' || call.source === null) continue;
    const info = Object.entries(call.args).map(([key, value]) => (/^\d/.test(key) ? value : `${key}="${value}"`));
    call.html = renderCode(
      `${call.source.replace(/\{%-? *(?:end)?raw *-?%\}\n?/g, '').trimEnd()}\n`,
      readFenceInfo(info.join(' ')),
      options.highlight,
    );
  }
}

/** Calls as tags: `{{< name >}}`, `{{% name %}}`, `{% name %}`, `{{ name() }}`, `{{#include a}}`, and in MDX `<Name>`. */
export const tags: Construct = {
  name: 'components',
  mayBeIn: ({ text, isMdx }) => isMdx === true || text.includes('{{') || text.includes('{%'),
  replace: replaceTags,
  startsAt: { block: STAND_IN_START },
  use: (md) => md.block.ruler.after('fence', 'tag_line', readTagLine, INTERRUPTS),
  finish(state, options) {
    readInlineTags(state);
    liftClosingTags(state);
    highlightBodies(state.env as ParseEnv, options);
  },
};
