import type { StateBlock, StateCore, StateInline, Token } from 'markdown-it';
import { messageOf } from '../../base/problems.ts';
import { matchFrom } from '../../base/regexp.ts';
import { lineCounter } from '../../source/files/decode.ts';
import { asTyped, PLACEHOLDER_START } from '../calls/placeholders.ts';
import type { Construct, MarkdownOptions, ParseEnv } from '../construct.ts';
import { addHint, INTERRUPTS, lineStartingWith, setAnchors, setHtml } from '../construct.ts';
import type { OffsetToken } from '../fast/fast-states.ts';
import { escapeHtml } from '../html/html-text.ts';
import { MathRenderer } from '../mathml.ts';

// As on GitHub, there is no space just inside the dollar signs, and no letter or digit just outside them.
// A number followed by a word is a price.
const DOLLARS =
  /(?<![a-zA-Z\d$\\])\$(?![\s$"'.,;:)\]/]|\d[\d,.]{0,15} [a-z]{2,15}[ ,.])((?:[^$\\`]|\\[^`])+?)(?<!\s)\$(?![a-zA-Z\d$_{(])/y;
const QUOTED = /\$`([^`]+)`\$/y;
const DOUBLE_DOLLARS = /(?<!\$)\$\$(?!\$)((?:[^$\\`]|\\[^`]|\$(?!\$))+?)\$\$(?!\$)/y;
const PARENTHESES = /\\\(((?:[^\\]|\\[^()])+?)\\\)/y;
const BRACKETS = /\\\[((?:[^\\]|\\[^[\]])+?)\\\]/y;
const ENVIRONMENT = /^\\begin\{((?:equation|align|alignat|gather|multline)\*?)\}/;
const MAY_CLOSE = /\S\$(?![a-zA-Z\d_{(])/;
const LONGEST_INLINE = 5000;

interface Formula {
  tex: string;
  typed: string;
  isBlock: boolean;
}

/** Whether the text between two `$$` is prose, as with a price range or a shell's process id. */
function isProse(text: string): boolean {
  return /\s/.test(text) && /[a-z]{2}/i.test(text) && !/[\\^_={}<>+]/.test(text);
}

function inlineRule(first: string, patterns: readonly RegExp[]): (state: StateInline, silent: boolean) => boolean {
  return (state, silent) => {
    const { src, pos } = state;
    if (src[pos] !== first || (first === '\\' && (state.env as ParseEnv).source.math !== true)) return false;
    const start = Math.max(0, pos - 1);
    const near = src.slice(start, Math.min(state.posMax + 1, pos + LONGEST_INLINE));
    for (const pattern of patterns) {
      const [typed, tex = ''] = matchFrom(pattern, near, pos - start) ?? [];
      if (
        typed === undefined ||
        pos + typed.length > state.posMax ||
        tex.trim() === '' ||
        tex.includes(PLACEHOLDER_START)
      )
        continue;
      if (pattern === DOUBLE_DOLLARS && isProse(tex)) continue;
      const formula = { tex, typed, isBlock: pattern === DOUBLE_DOLLARS || pattern === BRACKETS };
      if (!silent) Object.assign(state.push('formula', '', 0), { content: tex, meta: { formula } });
      state.pos += typed.length;
      return true;
    }
    return false;
  };
}

/** The delimiters of the math block that a line starts, if any. Those of an environment are part of its TeX. */
function delimitersOf(
  typed: string,
  hasLatex: boolean,
): { opening: string; closing: string; areKept?: boolean } | null {
  if (/^\$\$(?!\$)/.test(typed)) return { opening: '$$', closing: '$$' };
  if (hasLatex && typed.startsWith('\\[')) return { opening: '\\[', closing: '\\]' };
  const [opening, name] = (hasLatex && ENVIRONMENT.exec(typed)) || [];
  return opening === undefined ? null : { opening, closing: `\\end{${name}}`, areKept: true };
}

function readBlock(state: StateBlock, first: number, limit: number, silent: boolean): boolean {
  const delimiters = delimitersOf(
    lineStartingWith(state, first, '$\\') ?? '',
    (state.env as ParseEnv).source.math === true,
  );
  if (!delimiters) return false;
  const { opening, closing, areKept } = delimiters;
  const lineAt = (line: number): string =>
    state.src.slice((state.bMarks[line] as number) + (state.tShift[line] as number), state.eMarks[line]).trimEnd();
  const allowsBlankLines = lineAt(first) === opening;
  for (let line = first; line < limit; line++) {
    const text = line === first ? lineAt(line).slice(opening.length) : lineAt(line);
    if (text.includes(closing)) {
      if (text.indexOf(closing) !== text.length - closing.length) return false;
      if (silent) return true;
      const typed = state.getLines(first, line + 1, state.blkIndent, false).trim();
      const tex = areKept ? typed : typed.slice(opening.length, -closing.length);
      if (tex.trim() === '') return false;
      const formula = { tex, typed, isBlock: true };
      Object.assign(state.push('formula', '', 0), { map: [first, line + 1], meta: { formula } });
      state.line = line + 1;
      return true;
    }
    const isOutside =
      text === '' ? line > first && !allowsBlankLines : (state.sCount[line] as number) < state.blkIndent;
    if (isOutside || /^(?:```|~~~)/.test(text) || (line > first && text.startsWith(opening))) break;
  }
  const message = `this ${opening} is never closed, and shows as typed. End the formula with ${closing}.`;
  if (allowsBlankLines && !silent) addHint(state.env, 'unclosed-syntax', first, message);
  return false;
}

function renderMath(state: StateCore, { macros, hooks }: MarkdownOptions): void {
  const renderer = new MathRenderer(macros);
  const rendered: Token[] = [];
  const render = (token: Token, { tex, typed, isBlock }: Formula, line: () => number): void => {
    try {
      const html = renderer.render(asTyped(tex, state.env as ParseEnv), isBlock);
      rendered.push(setHtml(token, token.block ? `<div class="math">${html}</div>\n` : html));
    } catch (thrown) {
      const cause = messageOf(thrown)
        .replace(/^ ?\w*Error: +/, '')
        .replace(/ at (?:position|end of input).*|\s*$/s, '')
        .trim();
      const remedy = 'Correct it, or write \\$ for a dollar sign.';
      const message = `this formula cannot be read, and shows as typed: ${cause}. ${remedy}`;
      addHint(state.env, 'invalid-math', line(), message);
      if (token.type !== 'fence') setHtml(token, token.block ? `<p>${escapeHtml(typed)}</p>\n` : escapeHtml(typed));
    }
    token.meta = { ...token.meta, text: tex };
  };
  let line = 0;
  for (const token of state.tokens) {
    line = token.map?.[0] ?? line;
    const isFence = token.type === 'fence' && token.info.trim() === 'math' && !hooks.includes('code-math');
    if (isFence || token.type === 'formula')
      render(token, (token.meta?.formula as Formula) ?? { tex: token.content, isBlock: true }, () => line);
    const lineOf = lineCounter(token.content, line);
    for (const child of (token.children ?? []) as OffsetToken[]) {
      if (child.type === 'formula') render(child, child.meta?.formula as Formula, () => lineOf(child.offset ?? 0));
    }
  }
  for (const token of rendered) token.content = renderer.withReferences(token.content);
  if (rendered[0]) setAnchors(rendered[0], renderer.labels);
}

/** `$x$`, `$$x$$` and `math` fences. With `math: true` in a page, also `\(x\)`, `\[x\]` and `\begin{align}`. */
export const math: Construct = {
  name: 'math',
  mayBeIn: ({ text, math }) =>
    math ?? ((text.includes('$') && MAY_CLOSE.test(text)) || /(?:```|~~~) ?math\s/.test(text)),
  startsAt: { inline: '$\\', block: '$\\' },
  use(md) {
    md.block.ruler.after('fence', 'formula_block', readBlock, INTERRUPTS);
    md.inline.ruler.before('escape', 'latex_formula', inlineRule('\\', [PARENTHESES, BRACKETS]));
    md.inline.ruler.push('formula', inlineRule('$', [QUOTED, DOUBLE_DOLLARS, DOLLARS]));
  },
  finish: renderMath,
};
