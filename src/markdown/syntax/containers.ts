import type { StateBlock } from 'markdown-it';
import { readCallArguments, withFlags } from '../calls/arguments.ts';
import { pushBlockCall, pushBody } from '../calls/calls.ts';
import { type FencedBlock, fencedBlockAt } from '../calls/fenced-blocks.ts';
import { addHint, type Construct, INTERRUPTS, lineStartingWith, type MarkdownOptions } from '../construct.ts';

// `name`, `name[Title]`, `{name}` and `{.name}`
const OPENING =
  /^:{3,} *(?:([a-z][\w-]*)(?:\[(.*)\])?(?![^\s{])|\{([a-z][\w-]*)\}|\{ *\.(?:callout-)?([\w-]+)([^{}]*)\})(.*?)(?: +:+)?$/i;
const NAMED_AT_END = /(?:(?:^|\s+)[\w-]+=(?:"(?:[^"\\]|\\.)*"|'[^']*'|[^\s"']+))+$/;

/** Reads the body of a `::: tabs` in which `== Title` starts each tab. */
function readTabSections(state: StateBlock, first: number, { tabs, end }: FencedBlock, indent: number): void {
  pushBody(state, first, tabs[0]?.line ?? end, indent);
  for (const [index, { line, title }] of tabs.entries()) {
    const place = { title, line, end: tabs[index + 1]?.line ?? end, indent };
    pushBlockCall(state, { name: 'tab', args: { 0: title }, typed: null }, place);
  }
}

function containerRule({
  ownComponents,
}: MarkdownOptions): (state: StateBlock, line: number, limit: number, silent: boolean) => boolean {
  return (state, line, limit, silent) => {
    const typed = lineStartingWith(state, line, ':');
    const match = typed !== null && typed.length < 2000 ? OPENING.exec(typed) : null;
    if (!match) return false;
    const name = match[1] ?? match[3] ?? match[4] ?? '';
    const block = fencedBlockAt(state, ':', line, limit);
    if (!block) {
      const message = `this "::: ${name}" is never closed, so it is shown as plain text. End it with a line of :::.`;
      if (!silent) addHint(state.env, 'unclosed-syntax', line, message);
      return false;
    }
    if (silent) return true;
    const [{ end }, indent] = [block, Math.max(state.blkIndent, 0)];
    const [, words = '', braced = ''] = /^(.*?)(?:\{([^{}]*)\})?$/.exec(match[6]?.trim() ?? '') ?? [];
    const args = { ...readCallArguments(words), ...withFlags(readCallArguments(`${match[5] ?? ''} ${braced}`)) };
    const unnamed = words.trim().replace(NAMED_AT_END, '');
    const place = { title: match[2] ?? unnamed.replace(/^"(.*)"$/, '$1'), line, end, indent };
    if (name === 'mermaid' && !ownComponents.includes(name)) {
      const content = state.getLines(line + 1, end, indent, true);
      Object.assign(state.push('fence', 'code', 0), { info: name, content, map: [line, end + 1] });
    } else if (name === 'tabs' && block.tabs.length > 0)
      pushBlockCall(state, { name, args, typed: null }, place, () => readTabSections(state, line + 1, block, indent));
    else pushBlockCall(state, { name, args, typed: null }, place);
    state.line = end + 1;
    return true;
  };
}

/** `::: name`, a body, and `:::`. */
export const containers: Construct = {
  name: 'components',
  mayBeIn: ({ text }) => text.includes(':::'),
  startsAt: { block: ':' },
  // After `fence`, so that a plugin for the same syntax takes precedence.
  use: (md, options) => md.block.ruler.after('fence', 'containers', containerRule(options), INTERRUPTS),
};
