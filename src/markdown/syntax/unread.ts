import type { StateCore, Token } from 'markdown-it';
import { lazy } from '../../base/collections.ts';
import type { MarkdownSwitch } from '../../source/options/options.ts';
import { CALLOUT_KINDS } from '../calls/callout-kinds.ts';
import { callOf } from '../calls/calls.ts';
import { asTyped } from '../calls/placeholders.ts';
import { addHint, type Construct, isOn, type MarkdownOptions, type ParseEnv } from '../construct.ts';

/** A shape of line that starts a block in some other tool. */
interface UnreadKind {
  /** Its pattern, from the start of a line. */
  start: string;
  /** The extension that would read it. With that off, it is meant as text. */
  needs?: MarkdownSwitch;
  remedy: string;
}

const BLOCK = 'components';
const KINDS: readonly UnreadKind[] = [
  {
    start: ':{3,} *[\\w{].*|::[a-z][\\w-]*(?:[[{].*)?$',
    needs: BLOCK,
    remedy: 'To call a component, put its body between the lines "::: name" and ":::"',
  },
  {
    start: `(?:!!!|\\?\\?\\?\\+?) ?(?:[a-z][\\w-]*(?: +".*)?$|(?:${[...CALLOUT_KINDS].join('|')}) [A-Z].*)`,
    needs: BLOCK,
    remedy: 'Indent its body by four spaces',
  },
  { start: '/{3,} *[a-z][\\w-]* *(?:\\|.*)?$', needs: BLOCK, remedy: 'End the block with a line of ///' },
  {
    start: '(?:===[!+]* +["\'“]|@tab(?::active)? |(?:==|\\+\\+\\+) (?:[\\w.+#-]+|[A-Z][^=+]{0,40})$).*',
    needs: BLOCK,
    remedy: 'Put the tabs inside "::: tabs" and ":::"',
  },
  {
    start: '\\[![A-Za-z]+\\][+-]?(?: .*)?$',
    needs: BLOCK,
    remedy: 'Make it the first line of a blockquote, as in "> [!NOTE]"',
  },
  {
    start: '(?:\\{[*!]>? ?[\\w./]+.*[*!]\\}|-+8<-+ +\\S|<<< +\\S*[./]\\w|\\{\\{ ?#\\w+|@include[ (]|!include ).*',
    needs: BLOCK,
    remedy: 'To include a file, write {{< include "path" >}}',
  },
  {
    start: '\\{\\{[-{ ]*[\\w$"\']*(?:[.(]| *\\|)[^{}]*\\}\\}+$|<%.*%>$|\\{# .*#\\}$',
    needs: BLOCK,
    remedy: 'Pages are not templates: write the value itself, or call a component',
  },
  {
    start: '[!?]> .*|@start[a-z]+$|\\.\\. [a-z][\\w-]*::.*|#\\+(?:BEGIN|begin)_\\w+.*',
    needs: BLOCK,
    remedy: 'Replace it with a component call, such as "::: note"',
  },
  {
    start: '\\$\\$(?:$|.*[\\\\^_=].*)',
    needs: 'math',
    remedy: 'Close the formula with $$, with no blank line or backtick inside',
  },
  {
    start: '\\\\begin\\{[a-zA-Z*]+\\}.*|\\\\\\[(?:$|.*\\\\[a-zA-Z]{2}.*)',
    needs: 'math',
    remedy: 'Put the formula between lines of $$, or set "math: true" in the front matter',
  },
  { start: '\\{::?[ .#\\w].*\\}$', needs: 'attributes', remedy: 'Write attributes as {: .class #id key="value"}' },
  {
    start: 'import .+ from ["\'].*|export const \\w+ =.*',
    remedy: 'Move the imports to the top of the page, or rename the file to .mdx',
  },
  { start: '\\+[-=:]{3,}(?:\\+[-=:]{3,})*\\+$', remedy: 'Write the table with pipes (|) or as HTML' },
  { start: '\\*\\[[^\\]\\n]+\\]: .*', remedy: 'Write <abbr title="…">, or add the plugin markdown-it-abbr' },
];
const PATTERNS = KINDS.map(({ start }) => new RegExp(`^(?:${start})`));
/** The first characters of all kinds, as a quick test. */
const MAY_START = /(?:^|\n) *(?:[:!?/=@{.$+\\]|\[!|<[<%]|#\+|-+8|\*\[|import |export )/;
const DIRECTIVE = new RegExp(
  `^\\{(?:${[...CALLOUT_KINDS].join('|')}|admonition|math|figure|image|toctree|(?:literal)?include|eval-rst)\\}`,
);
const SHOWN_LENGTH = 60;

/** The lines of a paragraph that are printed as plain text, up to their first markup. */
function textLinesOf({ children }: Token): string[] {
  const text = (children ?? []).map(({ type, content }) =>
    type === 'text' ? content : /break$/.test(type) ? '\n' : '\0',
  );
  return text.join('').split('\n');
}

function reportDirective({ info, map }: Token, env: ParseEnv): void {
  const directive = DIRECTIVE.exec(info)?.[0];
  if (directive === undefined) return;
  const message = `a code block with "${directive}" is a directive of another tool, so it is shown as code. Replace it with a component call, such as "::: note", or with a "math" code block. Other blocks of this kind are not reported.`;
  addHint(env, 'unread-syntax', map?.[0] ?? 0, message, 'unread directive');
}

/** `reported` has the kinds that this text has had a hint for. */
function reportLines(paragraph: Token, env: ParseEnv, options: MarkdownOptions, reported: Set<UnreadKind>): void {
  const textLines = lazy(() => textLinesOf(paragraph));
  for (const [offset, each] of paragraph.content.split('\n').entries()) {
    const typed = each.trim();
    const kind = typed.length < 1000 ? KINDS[PATTERNS.findIndex((pattern) => pattern.test(typed))] : undefined;
    if (!kind || reported.has(kind) || (kind.needs && !isOn(options, kind.needs))) continue;
    if (kind.needs === 'math' && env.source.math === false) continue;
    const line = (paragraph.map?.[0] ?? 0) + offset;
    const start = typed.replace(/^\\\[/, '[').slice(0, 2);
    const isPrintedAsText = textLines().some((text) => text.startsWith(start));
    if (!isPrintedAsText || env.notes.some((note) => note.line === env.firstLine + line)) continue;
    reported.add(kind);
    const shown = asTyped(typed, env).slice(0, SHOWN_LENGTH);
    const message = `"${shown}" looks like the syntax of another tool, and is shown as plain text. ${kind.remedy}, or put it in backticks. Other lines of this kind are not reported.`;
    addHint(env, 'unread-syntax', line, message, `unread ${KINDS.indexOf(kind)}`);
  }
}

function reportUnread({ tokens, env }: StateCore, options: MarkdownOptions): void {
  const reported = new Set<UnreadKind>();
  let rawDepth = 0;
  for (const [index, token] of tokens.entries()) {
    const opened = callOf(token);
    if (opened?.name === 'raw' && opened.source !== null) rawDepth++;
    else if (callOf(token, '/')?.name === 'raw') rawDepth--;
    if (token.type === 'fence' && isOn(options, BLOCK)) reportDirective(token, env as ParseEnv);
    if (rawDepth <= 0 && tokens[index - 1]?.type === 'paragraph_open' && MAY_START.test(token.content))
      reportLines(token, env as ParseEnv, options, reported);
  }
}

/** Reports the lines that start a block in another tool, and that no construct has read. */
export const unread: Construct = { startsAt: {}, finish: reportUnread };
