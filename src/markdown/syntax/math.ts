import type { StateBlock, StateCore, StateInline, Token } from 'markdown-it';
import { messageOf } from '../../base/problems.ts';
import { matchFrom } from '../../base/regexp.ts';
import { lineCounter } from '../../source/files/decode.ts';
import { asTyped, PLACEHOLDER_START } from '../calls/placeholders.ts';
import type { Construct, MarkdownOptions, ParseEnv, Source } from '../construct.ts';
import { addHint, INTERRUPTS, isOn, lineStartingWith, setAnchors, setHtml } from '../construct.ts';
import type { OffsetToken } from '../fast/fast-states.ts';
import { escapeHtml } from '../html/html-text.ts';
import { MathRenderer } from '../math/mathml.ts';

// As on GitHub, there is no space just inside the dollar signs, and no letter or digit just outside them.
// A number followed by a word is a price.
const DOLLARS =
  /(?<![a-zA-Z\d$\\])\$(?![\s$"'.,;:)\]/]|\d[\d,.]{0,15} [a-z]{2,15}[ ,.])((?:[^$\\`]|\\[^`])+?)(?<!\s)\$(?![a-zA-Z\d$_{(])/y;
/** `$k$th` and `$0$s`, and a lone bracket or prime. */
const SHORT_DOLLARS =
  /(?<![\w$\\])\$(?![\s$])((?:[^\s$\\`]|\\[^`]){1,30})(?<![-/.,:;_])\$(?=(?:th|st|nd|rd|s)\b(?![$_]))|(?<![\w$\\])\$([)\]'/])\$(?![\w$])/y;
const QUOTED = /\$`([^`]+)`\$/y;
const DOUBLE_DOLLARS = /(?<!\$)\$\$(?!\$)((?:[^$\\`]|\\[^`]|\$(?!\$))+?)\$\$(?!\$)/y;
const PARENTHESES = /\\\(((?:[^\\]|\\[^()])+?)\\\)/y;
const BRACKETS = /\\\[((?:[^\\]|\\[^[\]])+?)\\\]/y;
/** `\\(x\\)` and `\\[x\\]`, as they are written where Markdown runs before the math library. */
const ESCAPED_PARENTHESES = /\\\\\(([^`]+?)\\\\\)/y;
const ESCAPED_BRACKETS = /\\\\\[([^`]+?)\\\\\]/y;
const ENVIRONMENT = /^\\begin\{((?:equation|align|alignat|eqnarray|gather|multline)\*?)\}/;
const MAY_CLOSE = /\S\$(?:(?![a-zA-Z\d_{(])|(?:th|st|nd|rd|s)\b)/;
const CODE_ELEMENT = /<!--[\s\S]*?(?:-->|$)|<(pre|code|script|style|textarea)\b[\s\S]*?(?:<\/\1|$)|<[^<>]*>/gi;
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

type InlineRule = (state: StateInline, silent: boolean) => boolean;

/** Whether `\(`, `\[` and `\begin` start a formula. */
function hasTexDelimiters({ math }: Source, options: MarkdownOptions): boolean {
  return math ?? isOn(options, 'texDelimiters');
}

function inlineRule(first: string, patterns: readonly RegExp[], options: MarkdownOptions): InlineRule {
  return (state, silent) => {
    const { src, pos } = state;
    if (src[pos] !== first || (first === '\\' && !hasTexDelimiters((state.env as ParseEnv).source, options)))
      return false;
    const start = Math.max(0, pos - 1);
    const near = src.slice(start, Math.min(state.posMax + 1, pos + LONGEST_INLINE));
    for (const pattern of patterns) {
      const [typed, ...groups] = matchFrom(pattern, near, pos - start) ?? [];
      const isEscaped = pattern === ESCAPED_PARENTHESES || pattern === ESCAPED_BRACKETS;
      const tex = isEscaped ? groups.join('').replace(/\\([\\_*])/g, '$1') : groups.join('');
      if (
        typed === undefined ||
        pos + typed.length > state.posMax ||
        tex.trim() === '' ||
        tex.includes(PLACEHOLDER_START)
      )
        continue;
      if (pattern === DOUBLE_DOLLARS && isProse(tex)) continue;
      const formula = { tex, typed, isBlock: [DOUBLE_DOLLARS, BRACKETS, ESCAPED_BRACKETS].includes(pattern) };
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

function readBlock(state: StateBlock, first: number, limit: number, silent: boolean, hasLatex: boolean): boolean {
  const delimiters = delimitersOf(lineStartingWith(state, first, '$\\') ?? '', hasLatex);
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
  const message = `this ${opening} is never closed, so it is shown as plain text. End the formula with ${closing}.`;
  if (allowsBlankLines && !silent) addHint(state.env, 'unclosed-syntax', first, message);
  return false;
}

/** Raw HTML is not Markdown, which the author of a page with math may not expect. */
function reportMathInHtml({ tokens, env }: StateCore): void {
  for (const { type, content, map } of tokens) {
    if (type !== 'html_block' || !content.includes('$')) continue;
    const text = content.replace(CODE_ELEMENT, (markup) => markup.replace(/[^\n]+/g, ' '));
    const match = new RegExp(`${DOUBLE_DOLLARS.source}|${DOLLARS.source}`).exec(text.slice(0, LONGEST_INLINE));
    if (!match) continue;
    const message = `"${match[0].replace(/\s+/g, ' ').slice(0, 40)}" is inside raw HTML, so it is shown as plain text. Put blank lines around the text, or add markdown="1" to the tag.`;
    addHint(env, 'unread-syntax', lineCounter(text, map?.[0] ?? 0)(match.index), message);
  }
}

function renderMath(state: StateCore, { macros, hooks }: MarkdownOptions): void {
  const renderer = new MathRenderer(macros);
  const rendered = new Map<Token, number>();
  const render = (token: Token, { tex, typed, isBlock }: Formula, line: () => number): void => {
    try {
      const html = renderer.render(asTyped(tex, state.env as ParseEnv), isBlock);
      rendered.set(setHtml(token, token.block && html ? `<div class="math">${html}</div>\n` : html), line());
    } catch (thrown) {
      const cause = messageOf(thrown)
        .replace(/^ ?\w*Error: +/, '')
        .replace(/ at (?:position|end of input).*|\.?\s*$/s, '')
        .trim();
      const remedy = 'Correct the formula, or write \\$ for a dollar sign.';
      const message = `this formula cannot be read, so it is shown as plain text: ${cause}. ${remedy}`;
      addHint(state.env, 'invalid-math', line(), message);
      if (token.type !== 'fence') setHtml(token, token.block ? `<p>${escapeHtml(typed)}</p>\n` : escapeHtml(typed));
    }
    token.meta = { ...token.meta, text: tex };
  };
  let line = 0;
  for (const [index, token] of state.tokens.entries()) {
    line = token.map?.[0] ?? line;
    const isFence = token.type === 'fence' && token.info.trim() === 'math' && !hooks.includes('code-math');
    if (isFence || token.type === 'formula')
      render(token, (token.meta?.formula as Formula) ?? { tex: token.content, isBlock: true }, () => line);
    const lineOf = lineCounter(token.content, line);
    for (const child of (token.children ?? []) as OffsetToken[]) {
      if (child.type !== 'formula') continue;
      const formula = child.meta?.formula as Formula;
      render(child, formula, () => lineOf(child.offset ?? 0));
      if (state.tokens[index - 1]?.type === 'heading_open')
        child.meta = { ...child.meta, symbols: renderer.textOf(formula.tex) };
    }
  }
  for (const [token, tokenLine] of rendered) {
    token.content = renderer.withReferences(token.content, (label) => {
      const message = `no equation on this page has the label "${label}", so the reference is shown as "?". Add \\label{${label}} to a numbered equation.`;
      addHint(state.env, 'invalid-math', tokenLine, message);
    });
  }
  const [first] = rendered.keys();
  if (!first) return;
  setAnchors(first, renderer.labels);
  reportMathInHtml(state);
}

/** `$x$`, `$$x$$` and `math` fences. With `math: true` in a page or `texDelimiters`, also `\(x\)`, `\[x\]` and `\begin{align}`. */
export const math: Construct = {
  name: 'math',
  mayBeIn: ({ text, math }, options) =>
    math ??
    ((text.includes('$') && MAY_CLOSE.test(text)) ||
      /(?:```|~~~) ?math\s/.test(text) ||
      (isOn(options, 'texDelimiters') && /\\(?:[([]|begin)/.test(text))),
  startsAt: { inline: '$\\', block: '$\\' },
  use(md, options) {
    const blockRule = (state: StateBlock, first: number, limit: number, silent: boolean): boolean =>
      readBlock(state, first, limit, silent, hasTexDelimiters((state.env as ParseEnv).source, options));
    const withBackslash = [PARENTHESES, BRACKETS, ESCAPED_PARENTHESES, ESCAPED_BRACKETS];
    md.block.ruler.after('fence', 'formula_block', blockRule, INTERRUPTS);
    md.inline.ruler.before('escape', 'latex_formula', inlineRule('\\', withBackslash, options));
    md.inline.ruler.push('formula', inlineRule('$', [QUOTED, DOUBLE_DOLLARS, DOLLARS, SHORT_DOLLARS], options));
  },
  finish: renderMath,
};
