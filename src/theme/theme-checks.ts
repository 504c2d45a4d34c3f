import { msg } from '../base/messages.ts';
import { at, type Problems } from '../base/problems.ts';
import { didYouMean } from '../base/suggest.ts';
import { countLineEnds } from '../source/files/decode.ts';
import { type Analysis, analysisOf } from './analysis.ts';
import { adviceForKeyword } from './foreign-syntax.ts';
import type { TemplateFile, ThemeFiles } from './theme-files.ts';

function callsOf(file: TemplateFile, name: string): Analysis['calls'] {
  return analysisOf(file).calls.filter(({ helper }) => helper === name);
}

/** The names of the blocks that some templates have, for `contentFor` to fill. */
export function blocksIn(files: readonly TemplateFile[]): string[] {
  return files.flatMap((file) => callsOf(file, 'block').map(({ argument }) => argument));
}

/** Reports content that would be dropped: the page if `base` lacks `body`, or a `contentFor` without its block. */
export function checkForLostContent({ layouts, partials, templates }: ThemeFiles, problems: Problems): void {
  const base = layouts.get('base') as TemplateFile;
  const { isValid, paths, partials: called } = analysisOf(base);
  if (isValid && called.length === 0 && !paths.some(({ path }) => path === 'body'))
    problems.warn(
      'lost-content',
      at(base.label),
      'the base layout never prints the content of the page. Add {{{body}}} where the content should go.',
    );
  for (const file of templates.filter(({ isBuiltIn }) => !isBuiltIn)) {
    for (const { argument: name, line } of callsOf(file, 'contentFor')) {
      if (!isValid || blocksIn([...layouts.values(), ...partials.values()]).includes(name)) continue;
      const [place, known] = [at(file.label, line), blocksIn(templates)];
      const remedy = `Add {{#block "${name}"}}{{/block}} to`;
      if (known.includes(name)) {
        problems.hint(
          'lost-content',
          place,
          `${base.label} has no block "${name}", so this content is left out. ${remedy} that file.`,
        );
      } else {
        const message = msg`there is no block "${name}".${didYouMean(name, known, `${remedy} the base layout.`)}`;
        problems.warn('lost-content', place, message);
      }
    }
  }
}

/** Text in which another language's tags are likely meant: examples of code, and templates for the browser. */
const VERBATIM = /<(pre|code|script|textarea|template)\b[\s\S]*?(?:<\/\1|$)|<!--[\s\S]*?(?:-->|$)/gi;

/** Reports the statements of Liquid, Nunjucks or Jinja in a template, which Handlebars prints as text. */
export function checkForForeignTags(file: TemplateFile, problems: Problems): void {
  const { texts } = analysisOf(file);
  if (!texts.some(({ text }) => text.includes('{%'))) return;
  const visible = texts
    .map(({ text }) => text)
    .join('')
    .replace(VERBATIM, (code) => code.replace(/./g, ' '));
  let start = 0;
  for (const { text, line } of texts) {
    for (const { 1: keyword = '', index } of visible.slice(start, start + text.length).matchAll(/\{%-?\s*(\w+)/g)) {
      const advice = adviceForKeyword(keyword);
      // An end tag belongs to one that has been reported.
      if (!advice || keyword.startsWith('end')) continue;
      const message = `"{% ${keyword} %}" is shown as plain text because this is a Handlebars template. ${advice}`;
      problems.hint('unread-syntax', at(file.label, line + countLineEnds(text, 0, index)), message);
    }
    start += text.length;
  }
}
