import type { HLJSApi, LanguageFn } from 'highlight.js';
import { lazyLargeLibrary } from '../../base/bytecode.ts';
import { getOrInsert } from '../../base/collections.ts';
import { loadLibrary } from '../../base/libraries.ts';
import { escapeHtml } from '../html/html-text.ts';
import { CodeEmitter } from './code-emitter.ts';
import { LANGUAGES } from './languages.ts';

const core = lazyLargeLibrary<HLJSApi>('highlight.js/lib/core');

// Some grammars take quadratic time on long lines, and nobody reads such code for its colours.
const MAX_HIGHLIGHTED_LENGTH = 100_000;
const VERY_LONG_LINE = /^.{2000}/m;

const highlighters = new Map<string, HLJSApi>();

/** The languages that a grammar embeds, such as CSS in HTML. */
function embeddedLanguages(grammar: unknown): string[] {
  const names: string[] = [];
  const parts = new Set([grammar]);
  for (const part of parts) {
    if (typeof part !== 'object' || part === null) continue;
    if ('subLanguage' in part) names.push(...([part.subLanguage].flat() as string[]));
    for (const inner of Object.values(part)) if (typeof inner === 'object') parts.add(inner);
  }
  return names.flatMap((name) => LANGUAGES.get(name) ?? []);
}

/** One highlighter per language. With a shared one, the output would depend on which pages were parsed before. */
function highlighterFor(language: string): HLJSApi {
  return getOrInsert(highlighters, language, () => {
    const highlighter = core().newInstance();
    highlighter.configure({ __emitter: CodeEmitter });
    const needed = new Set([language]);
    for (const name of needed) {
      highlighter.registerLanguage(name, loadLibrary<LanguageFn>(`highlight.js/lib/languages/${name}`));
      for (const embedded of embeddedLanguages(highlighter.getLanguage(name))) needed.add(embedded);
    }
    return highlighter;
  });
}

/** Renders code as HTML, with `hljs-` classes if its language is known. */
export function highlight(code: string, name: string): string {
  const language = LANGUAGES.get(name.toLowerCase());
  const isTooLong = code.length > MAX_HIGHLIGHTED_LENGTH || (code.length > 2000 && VERY_LONG_LINE.test(code));
  if (language === undefined || language === 'plaintext' || isTooLong) return escapeHtml(code);
  return highlighterFor(language).highlight(code, { language, ignoreIllegals: true }).value;
}
