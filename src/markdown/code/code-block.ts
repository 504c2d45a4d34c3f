import { escapeHtml } from '../html/html-text.ts';
import type { FenceInfo } from './fence-info.ts';
import { highlight } from './highlight.ts';

const NOTATION =
  /[ \t]?(?:\/\/|#|--|;|\/\*|<!--)[ \t]?\[!code (\+\+|--|highlight|hl|focus|error|warning)(?::(\d{1,3}))?\](?: ?(?:\*\/|-->))?[ \t]*$/;
const NOTATION_CLASSES: Record<string, string> = { '++': 'added', '--': 'removed', error: 'removed' };

/** Removes comments such as `// [!code ++]`, and returns the CSS class that they set for each 0-based line. */
function takeNotation(code: string): { code: string; classes: Map<number, string> } {
  const classes = new Map<number, string>();
  const lines = code.split('\n').map((line, index) => {
    const match = line.includes('[!code ') ? NOTATION.exec(line) : null;
    for (let count = 0; match && count < Number(match[2] ?? 1); count++)
      classes.set(index + count, NOTATION_CLASSES[match[1] ?? ''] ?? 'marked');
    return match ? line.slice(0, match.index).trimEnd() : line;
  });
  return { code: lines.join('\n'), classes };
}

/** Wraps each line of highlighted code in an element. A span that crosses a line break is closed and reopened. */
function withLines(html: string, { marked, firstNumber }: FenceInfo, classes: ReadonlyMap<number, string>): string {
  const open: string[] = [];
  const lines = html.replace(/\n((?:<\/span>)*)$/, '$1').split('\n');
  return lines
    .map((line, index) => {
      const reopened = open.join('');
      for (const [tag] of line.matchAll(/<\/?span[^>]*>/g)) {
        if (tag === '</span>') open.pop();
        else open.push(tag);
      }
      const isMarked = marked.some(([first, last]) => index + 1 >= first && index < last);
      const name = classes.get(index) ?? (isMarked ? 'marked' : '');
      const number = firstNumber === null ? '' : ` data-line="${firstNumber + index}"`;
      const spans = `${reopened}${line}${'</span>'.repeat(open.length)}`;
      return `<span class="line${name && ` ${name}`}"${number}>${spans}\n</span>`;
    })
    .join('');
}

/** Renders the inner HTML of a `<code>` element. */
export function codeHtml(typed: string, info: FenceInfo, isHighlighted: boolean): string {
  const { language, marked, firstNumber } = info;
  // In a Markdown code block, the notation is an example and must stay.
  const notation =
    typed.includes('[!code ') && !/^(?:md|mdx|markdown)$/.test(language ?? '') ? takeNotation(typed) : null;
  const code = notation?.code ?? typed;
  const html = isHighlighted && language !== null ? highlight(code, language) : escapeHtml(code);
  const hasLines = marked.length > 0 || firstNumber !== null || (notation?.classes.size ?? 0) > 0;
  return hasLines ? withLines(html, info, notation?.classes ?? new Map()) : html;
}

/** Renders a code block. `attributes` go on its `<pre>`. */
export function renderCode(code: string, info: FenceInfo, isHighlighted: boolean, attributes = ''): string {
  const { language, title } = info;
  const className = language === null ? '' : ` class="language-${escapeHtml(language)}"`;
  const block = `<pre${attributes}><code${className}>${codeHtml(code, info, isHighlighted)}</code></pre>\n`;
  if (!title) return block;
  return `<figure class="code-block">\n<figcaption>${escapeHtml(title)}</figcaption>\n${block}</figure>\n`;
}
