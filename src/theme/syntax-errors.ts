import { messageOf } from '../base/problems.ts';
import { lineAt } from '../source/files/decode.ts';
import { adviceFor } from './foreign-syntax.ts';

const BLOCK_TAG = /\{\{~?!--[\s\S]*?--~?\}\}|\{\{~?![\s\S]*?\}\}|(?<!\\)\{\{~?\s*(#[>*]?|\^|\/)\s*([^\s}~]+)/g;

interface TemplateSyntaxError {
  line: number | null;
  message: string;
}

/** Handlebars reports an unclosed block at the end of the file. This finds the line that opens it. */
function findUnbalancedBlock(source: string): TemplateSyntaxError | null {
  const open: { name: string; offset: number }[] = [];
  const unclosed = ({ name, offset }: (typeof open)[number]): TemplateSyntaxError => ({
    line: lineAt(source, offset),
    message: `{{#${name}}} is never closed. End it with {{/${name}}}.`,
  });
  for (const { 1: sign, 2: name, index: offset } of source.matchAll(BLOCK_TAG)) {
    if (name === undefined) continue;
    if (sign !== '/') {
      open.push({ name, offset });
      continue;
    }
    const last = open.pop();
    if (last?.name === name) continue;
    if (last && open.some((outer) => outer.name === name)) return unclosed(last);
    const remedy = last ? `The open block is {{#${last.name}}} on line ${lineAt(source, last.offset)}.` : 'Remove it.';
    return { line: lineAt(source, offset), message: `{{/${name}}} has no opening tag. ${remedy}` };
  }
  const last = open.at(-1);
  return last ? unclosed(last) : null;
}

/** Turns an error of Handlebars's parser into a line and a remedy. */
export function explainSyntaxError(source: string, thrown: unknown): TemplateSyntaxError {
  const message = messageOf(thrown);
  const isAboutBlocks = /doesn't match|got 'EOF'|got 'OPEN_ENDBLOCK'/.test(message);
  const unbalanced = isAboutBlocks ? findUnbalancedBlock(source) : null;
  if (unbalanced) return unbalanced;
  const reported = Number(/on line (\d+)/.exec(message)?.[1] ?? (thrown as { lineNumber?: number }).lineNumber) || null;
  const openTag = /\{\{(?!!)(?:(?!\}\})[^{])+(?=\{\{|$)/.exec(source);
  if (openTag && lineAt(source, openTag.index) <= (reported ?? 1)) {
    return { line: lineAt(source, openTag.index), message: 'a {{ on this line is never closed. End it with }}.' };
  }
  if (/got 'CLOSE_UNESCAPED'/.test(message)) {
    return {
      line: reported,
      message: 'a tag opens with {{ but closes with }}}. If the last brace is text, put a space before it.',
    };
  }
  const advice = adviceFor(source.split('\n')[(reported ?? 1) - 1] ?? '');
  if (advice) return { line: reported, message: advice };
  const [first = '', excerpt] = message.split('\n');
  const cause = excerpt === undefined ? `: ${first.replace(/ - \d+:\d+$/, '')}` : ` near "${excerpt.trim()}"`;
  return { line: reported, message: `cannot read this template${cause}. Check its braces, quotes and parentheses.` };
}
