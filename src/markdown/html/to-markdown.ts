import type TurndownService from 'turndown';
import { lazy } from '../../base/collections.ts';
import { loadLibrary } from '../../base/libraries.ts';

// Turndown handles CommonMark. These rules add what else gen prints, in the syntax that GitHub reads.

type MarkdownRule = (content: string, element: HTMLElement) => string;

const GITHUB_ALERTS = ['note', 'tip', 'important', 'warning', 'caution'];
const ALIGNMENTS: Record<string, string> = { left: ':--', center: ':-:', right: '--:' };

/** Text that would be read as a tag, an entity, a strikethrough, math, or the end of a heading. */
const MORE_ESCAPES = /<(?=[a-z/!?])|&(?=#?\w+;)|~(?=~)|\$(?=[^\s$](?:[^$]*[^\s$])?\$(?!\d))|(?<= )#(?=#*$)/gi;
/** Stands for a `!` before a link, which would make it an image. Turndown escapes each text without its neighbours. */
const BANG = '\ufdd0';

const block = (text: string): string => `\n\n${text}\n\n`;
const indented = (text: string, width: number): string => text.trim().replace(/\n(?!\n)/g, `\n${' '.repeat(width)}`);
const childrenOf = (element: Element): Element[] => Array.from(element.children);

function codeBlock(_: string, pre: HTMLElement): string {
  const code = (pre.textContent ?? '').replace(/\n$/, '');
  const named = pre.hasAttribute('data-diff')
    ? 'diff'
    : /language-(\S+)/.exec(pre.querySelector('code')?.className ?? '')?.[1];
  const longest = Math.max(2, ...(code.match(/`+/g) ?? []).map(({ length }) => length));
  const fence = '`'.repeat(longest + 1);
  return block(`${fence}${pre.matches('.diagram-source') ? 'mermaid' : (named ?? '')}\n${code}\n${fence}`);
}

function alert(content: string, element: HTMLElement): string {
  const kind = /markdown-alert-(\w+)/.exec(element.className)?.[1] ?? '';
  const text = content.trim();
  const withoutKind = text.replace(new RegExp(`^\\*\\*${kind}\\*\\*\\s*`, 'i'), '');
  const lines = GITHUB_ALERTS.includes(kind) ? `[!${kind.toUpperCase()}]\n${withoutKind}` : text;
  return block(lines.replace(/^/gm, '> ').replace(/^> $/gm, '>'));
}

function tableCell(content: string, cell: HTMLElement): string {
  const text = content
    .trim()
    .replace(/\\?\s*\n\s*/g, '<br>')
    .replaceAll('|', '\\|');
  return ` ${text} |${' |'.repeat(columnsOf(cell) - 1)}`;
}

function columnsOf(cell: Element): number {
  return Math.min(100, Math.max(1, Number(cell.getAttribute('colspan')) || 1));
}

/** A Markdown table must have a header, so one without gets an empty one. */
function table(content: string, element: HTMLElement): string {
  const rows = Array.from(element.querySelectorAll('tr'), childrenOf);
  const [first = []] = rows;
  const width = Math.max(...rows.map((cells) => cells.reduce((sum, cell) => sum + columnsOf(cell), 0)), 1);
  const lines = content.split('\n').filter(Boolean);
  const caption = lines.filter((line) => !line.startsWith('|'));
  const body = lines.filter((line) => line.startsWith('|'));
  const header = first.some(({ nodeName }) => nodeName === 'TH') ? (body.shift() ?? '|') : '|';
  const padding = ' |'.repeat(Math.max(0, width + 1 - (header.match(/(?<!\\)\|/g) ?? []).length));
  const rule = Array.from({ length: width }, (_, index) => {
    const alignment = /text-align: ?(\w+)/.exec(first[index]?.getAttribute('style') ?? '')?.[1];
    return ALIGNMENTS[alignment ?? ''] ?? '---';
  });
  return block(caption.join('\n')) + block([header + padding, `| ${rule.join(' | ')} |`, ...body].join('\n'));
}

function listItem(content: string, item: HTMLElement): string {
  const list = item.parentNode as Element;
  const number = (): number => Number(list.getAttribute('start') ?? 1) + childrenOf(list).indexOf(item);
  const marker = list.nodeName === 'OL' ? `${number()}. ` : '- ';
  return `${marker}${indented(content, marker.length)}${childrenOf(item).some(({ nodeName }) => nodeName === 'P') ? '\n\n' : '\n'}`;
}

function footnoteLabel(reference: string | null | undefined): string {
  return `[^${/fn([^#]*)$/.exec(reference ?? '')?.[1] ?? ''}]`;
}

function embeddedLink(_: string, element: HTMLElement): string {
  const url = element.getAttribute('src') ?? element.querySelector('source')?.getAttribute('src');
  const label = converter().escape(element.getAttribute('title') ?? element.nodeName.toLowerCase());
  return url ? block(`[${label}](${url.replace(/[()]/g, '\\$&')})`) : '';
}

function math(content: string, element: HTMLElement): string {
  const tex = element.getAttribute('alttext')?.trim();
  if (!tex) return content;
  return element.getAttribute('display') === 'block' ? block(`$$\n${tex}\n$$`) : `$${tex}$`;
}

/** A diagram that gen has drawn no longer has its source, so its description is printed. */
function diagram(content: string, element: HTMLElement): string {
  const label = element.getAttribute('aria-label');
  return block(label ? `*${converter().escape(label)}*` : content);
}

const title = (text: string): string => block(`**${text.trim()}**`);

function rulesFor(names: string, rule: MarkdownRule): [string, MarkdownRule][] {
  return names.split(' ').map((name) => [name, rule]);
}

/** By class, or else by tag name. Turndown's DOM is too slow at matching selectors. */
const RULES = new Map([
  ...rulesFor('script style template button svg .footnote-backref .footnotes-sep', () => ''),
  ...rulesFor('.markdown-alert-title .gen-step-title .gen-card-title summary dt', title),
  ...rulesFor('label', (text, { parentElement }) => (parentElement?.className === 'tab' ? title(text) : text)),
  ...rulesFor('pre', codeBlock),
  ...rulesFor('math', math),
  ...rulesFor('.diagram', diagram),
  ...rulesFor('.markdown-alert', alert),
  ...rulesFor('.footnote-ref', (_, element) => footnoteLabel(element.querySelector('a')?.getAttribute('href'))),
  ...rulesFor('.footnote-item', (text, { id }) => block(`${footnoteLabel(id)}: ${indented(text, 4)}`)),
  ...rulesFor('li', listItem),
  ...rulesFor('input', (_, input) =>
    input.getAttribute('type') !== 'checkbox' ? '' : input.hasAttribute('checked') ? '[x]' : '[ ]',
  ),
  ...rulesFor('s del', (text) => `~~${text}~~`),
  ...rulesFor('sub sup kbd mark', (text, { localName }) => `<${localName}>${text}</${localName}>`),
  ...rulesFor('th td', tableCell),
  ...rulesFor('tr', (cells) => `|${cells}\n`),
  ...rulesFor('table', table),
  ...rulesFor('iframe video audio', embeddedLink),
  ...rulesFor('details', block),
]);

function ruleOf(element: HTMLElement): MarkdownRule | undefined {
  if (element.hasAttribute('hidden') || /display: *none/.test(element.getAttribute('style') ?? '')) return () => '';
  const name = element
    .getAttribute('class')
    ?.split(' ')
    .find((each) => RULES.has(`.${each}`));
  return RULES.get(name === undefined ? element.localName : `.${name}`);
}

const converter = lazy((): TurndownService => {
  const Turndown = loadLibrary<typeof TurndownService>('turndown');
  const service = new Turndown({ headingStyle: 'atx', emDelimiter: '*', hr: '---', br: '\\' });
  const { escape: escapeCommonMark } = service;
  service.escape = (text) => escapeCommonMark(text).replace(MORE_ESCAPES, '\\$&');
  service.addRule('gen', {
    filter: (element) => ruleOf(element) !== undefined,
    replacement: (content, element) => (ruleOf(element) as MarkdownRule)(content, element),
  });
  return service;
});

/** Drops the highlighting, which is most of the markup of a page with code. Added and removed lines become a diff. */
function plainCode(pre: string): string {
  const signOf = (tag: string): string => (tag.includes('added') ? '+' : tag.includes('removed') ? '-' : ' ');
  const isDiff = /<span class="line [^"]*(?:added|removed)/.test(pre);
  const marked = isDiff ? pre.replace('<pre', '<pre data-diff').replace(/<span class="line\b[^<>]*>/g, signOf) : pre;
  return marked.replace(/<\/?span\b[^<>]*>/g, '');
}

/** Converts HTML to Markdown. */
export function htmlToMarkdown(html: string): string {
  const plain = html.replace(/<pre\b.*?<\/pre>/gs, plainCode).replace(/!(?=<a\s|<sup class="footnote-ref")/g, BANG);
  return converter().turndown(plain).replaceAll(`${BANG}[`, '\\![').replaceAll(BANG, '!');
}
