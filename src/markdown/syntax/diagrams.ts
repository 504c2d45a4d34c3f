import type { StateCore, Token } from 'markdown-it';
import { hashOf } from '../../base/hash.ts';
import { messageOf } from '../../base/problems.ts';
import { addHint, type Construct, type MarkdownOptions, type ParseEnv, setHtml } from '../construct.ts';
import { renderDot } from '../diagrams/graphviz.ts';
import { LayoutTimeout } from '../diagrams/limits.ts';
import { checkMermaid, drawMermaid } from '../diagrams/mermaid/mermaid.ts';
import { asBrowserDiagram, asDiagram, fromGraphviz } from '../diagrams/svg.ts';
import { textOfHtml } from '../html/html-text.ts';
import { infoOf } from './code-fences.ts';

// Layout time grows faster than linearly.
const MAX_LENGTH = 10_000;

function drawDot(source: string, env: ParseEnv): string {
  if (source.length > MAX_LENGTH) throw new Error(`it is over ${MAX_LENGTH} characters long`);
  const svg = env.source.isPage ? renderDot(source) : null;
  if (svg !== null) return fromGraphviz(svg);
  env.needsGraphviz = true;
  throw new Error("Graphviz diagrams are only drawn in a page's own Markdown file");
}

/** Null for a diagram that is left to the browser. */
function drawIfSupported(source: string, env: ParseEnv): string | null {
  try {
    return source.length > MAX_LENGTH ? null : drawMermaid(source);
  } catch (thrown) {
    if (!(thrown instanceof LayoutTimeout)) throw thrown;
    env.hasTimedOut = true;
    return null;
  }
}

function diagramHtml(token: Token, index: number, state: StateCore, { hasOwnMermaid }: MarkdownOptions): string {
  const [env, source] = [state.env as ParseEnv, token.content];
  const { language, title } = infoOf(token, state.md);
  const svg = language === 'mermaid' ? drawIfSupported(source, env) : drawDot(source, env);
  if (svg === null) {
    // The site's own Mermaid may be of another version, and it is not gen's to run.
    if (!hasOwnMermaid) checkMermaid(source);
    return asBrowserDiagram(source, title);
  }
  const words = textOfHtml((svg.match(/<text[\s\S]*?<\/text>/g) ?? []).join(', '));
  const label = title ?? /^\s*accTitle *: *(.*)/m.exec(source)?.[1] ?? words.slice(0, 300);
  return asDiagram(svg, hashOf(`${index} ${source}`, 6), label);
}

function renderDiagrams(state: StateCore, options: MarkdownOptions): void {
  const env = state.env as ParseEnv;
  for (const [index, token] of state.tokens.entries()) {
    const language = token.type === 'fence' ? (infoOf(token, state.md).language ?? '') : '';
    if (!/^(?:mermaid|dot|graphviz)$/.test(language) || options.hooks.includes(`code-${language}`)) continue;
    try {
      setHtml(token, diagramHtml(token, index, state, options));
    } catch (thrown) {
      env.hasTimedOut ||= thrown instanceof LayoutTimeout;
      const cause = messageOf(thrown).trim().replace(/\.$/, '');
      const message = `this diagram is shown as a code block: ${cause}. Change the diagram, or set the language of the code block to "text".`;
      addHint(env, 'invalid-diagram', token.map?.[0] ?? 0, message);
    }
  }
}

/** Renders `mermaid` and `dot` fences as diagrams. */
export const diagrams: Construct = {
  name: 'diagrams',
  mayBeIn: ({ text, isMdx }) =>
    /(?:```|~~~) ?\{?(?:mermaid|dot|graphviz)\b/.test(text) ||
    ((isMdx === true || text.includes('{') || text.includes(':::')) && /[<%:] *mermaid/i.test(text)),
  startsAt: {},
  finish: renderDiagrams,
};
