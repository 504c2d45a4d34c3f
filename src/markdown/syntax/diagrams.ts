import type { StateCore } from 'markdown-it';
import { hashOf } from '../../base/hash.ts';
import { messageOf } from '../../base/problems.ts';
import { addHint, type Construct, type MarkdownOptions, type ParseEnv, setHtml } from '../construct.ts';
import { renderDot } from '../diagrams/graphviz.ts';
import { LayoutTimeout } from '../diagrams/limits.ts';
import { renderMermaid } from '../diagrams/mermaid.ts';
import { asDiagram, fromGraphviz } from '../diagrams/svg.ts';
import { textOfHtml } from '../html/html-text.ts';
import { infoOf } from './code-fences.ts';

// Layout time grows faster than linearly.
const MAX_LENGTH = 10_000;

function draw(language: string, source: string, env: ParseEnv): string {
  if (source.length > MAX_LENGTH) throw new Error(`it is over ${MAX_LENGTH} characters long`);
  if (language === 'mermaid') return renderMermaid(source);
  const svg = env.source.isPage ? renderDot(source) : null;
  if (svg !== null) return fromGraphviz(svg);
  env.needsGraphviz = true;
  throw new Error("Graphviz only draws in a page's own file");
}

function renderDiagrams(state: StateCore, { hooks }: MarkdownOptions): void {
  const env = state.env as ParseEnv;
  for (const [index, token] of state.tokens.entries()) {
    const { language, title } = token.type === 'fence' ? infoOf(token, state.md) : { language: null, title: null };
    if (language === null || !/^(?:mermaid|dot|graphviz)$/.test(language) || hooks.includes(`code-${language}`))
      continue;
    try {
      const svg = draw(language, token.content, env);
      const words = textOfHtml((svg.match(/<text[\s\S]*?<\/text>/g) ?? []).join(', '));
      const label = title ?? /^\s*accTitle *: *(.*)/m.exec(token.content)?.[1] ?? words.slice(0, 300);
      setHtml(token, asDiagram(svg, hashOf(`${index} ${token.content}`, 6), label));
    } catch (thrown) {
      env.hasTimedOut ||= thrown instanceof LayoutTimeout;
      const cause = messageOf(thrown).trim().replace(/\.$/, '');
      const message = `this diagram stays a block of code: ${cause}. Change it, or mark the fence as "text".`;
      addHint(env, 'invalid-diagram', token.map?.[0] ?? 0, message);
    }
  }
}

/** Renders `mermaid` and `dot` fences as SVG. */
export const diagrams: Construct = {
  name: 'diagrams',
  mayBeIn: ({ text }) => /(?:```|~~~) ?\{?(?:mermaid|dot|graphviz)\b/.test(text),
  startsAt: {},
  finish: renderDiagrams,
};
