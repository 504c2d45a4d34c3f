const ARGUMENT = String.raw`\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}`;
const NAME = String.raw`\s*(?:\{\s*(\\[a-zA-Z]+)\s*\}|(\\[a-zA-Z]+))\s*`;
const NEW_COMMAND = new RegExp(String.raw`\\(?:re)?newcommand\*?${NAME}(?:\[(\d)\]\s*)?(?=[{\\])`, 'g');
const NEW_OPERATOR = new RegExp(String.raw`\\DeclareMathOperator(\*?)${NAME}${ARGUMENT}`, 'g');
const TEXT = /\\(?:text(?:rm|tt|bf|it|sf)?|mbox)\{[^{}$]*\}/g;
/** These style the table that follows them, so they do not outlast their formula. */
const GLOBAL_TABLE_STYLE = /\\(?:gdef|global\\def)(?=\s*\\array(?:stretch|colsep)\b)/g;
/** An escaped character, the start or end of an environment, a brace, or a column separator. */
const ROW_PART = /\\(?:begin|end)(?=\{)|\\.|[{}&]/gs;

/** Commands that MathJax or KaTeX know, and Temml does not. */
export const COMPATIBILITY_MACROS: Readonly<Record<string, string>> = {
  '\\dotso': '\\ldots',
  '\\mbox': '\\text{#1}',
  '\\require': '\\@firstoftwo{}{#1}',
};

/** Splits TeX at each separator that is outside all braces and environments. */
function splitAt(tex: string, separator: '&' | '\\\\'): string[] {
  const parts: string[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: part, index } of tex.matchAll(ROW_PART)) {
    if (part === '{' || part === '\\begin') depth++;
    else if (part === '}' || part === '\\end') depth--;
    else if (part === separator && depth === 0) {
      parts.push(tex.slice(start, index));
      start = index + part.length;
    }
  }
  return [...parts, tex.slice(start)];
}

/** `a &=& b` becomes `a &= b`. */
function asAlignRows(body: string): string {
  const rows = splitAt(body, '\\\\').map((row) => splitAt(row, '&'));
  return rows.map(([left, ...rest]) => (rest.length > 0 ? `${left}&${rest.join(' ')}` : left)).join('\\\\');
}

/** Rewrites what MathJax accepts into TeX that Temml renders the same way. A definition lasts for the rest of the file. */
export function normalizeTex(tex: string, isBlock: boolean): string {
  const normalized = tex
    .replace(TEXT, (text) => text.replace(/(?<!\\)(?:_|#(?!\d))/g, '\\$&'))
    .replace(NEW_OPERATOR, (_, star, braced, bare, body) => `\\gdef${braced ?? bare}{\\operatorname${star}{${body}}}`)
    .replace(
      NEW_COMMAND,
      (_, braced, bare, count = 0) => `\\gdef${braced ?? bare}${'#1#2#3#4#5#6#7#8#9'.slice(0, 2 * count)}`,
    )
    .replace(/(?<!\\global\s*)\\(def|let)(?![a-zA-Z])/g, '\\global\\$1')
    .replace(GLOBAL_TABLE_STYLE, '\\def')
    .replace(
      /\\begin\{eqnarray(\*?)\}([\s\S]*?)\\end\{eqnarray\1\}/g,
      (_, star, body) => `\\begin{align${star}}${asAlignRows(body)}\\end{align${star}}`,
    );
  const hasRows = isBlock && splitAt(normalized.replace(/\\\\\s*$/, ''), '\\\\').length > 1;
  if (!hasRows) return normalized;
  const [inner, outer] = splitAt(normalized, '&').length > 1 ? ['aligned', 'align*'] : ['gathered', 'gather*'];
  // Only the outer forms allow a tag on each row.
  const environment = normalized.split('\\tag').length > 2 ? outer : inner;
  return `\\begin{${environment}}${normalized}\n\\end{${environment}}`;
}
