import { at, type Problems } from '../base/problems.ts';
import { didYouMean } from '../base/suggest.ts';
import { lineAt } from '../source/decode.ts';
import type { ThemeFiles } from './theme-files.ts';

/** Warns of what a theme would render and then drop: a page that `base` never places, and content for no block. */
export function checkForLostContent({ layouts, templates }: ThemeFiles, problems: Problems): void {
  const base = layouts.get('base');
  if (base && !/\{\{[^}]*\bbody\b|\{\{~?#?>/.test(base.source)) {
    problems.warn(at(base.label), 'base never places the page. Put {{{body}}} where it should go.');
  }
  const blocks = templates.flatMap(({ source }) => source.match(/(?<=\bblock\s{1,9}["'])[^"']+/g) ?? []);
  for (const { source, label } of templates) {
    for (const { 1: name = '', index } of source.matchAll(/#contentFor\s+["']([^"']+)/g)) {
      if (blocks.includes(name)) continue;
      problems.warn(
        at(label, lineAt(source, index)),
        `there is no block "${name}".${didYouMean(name, blocks, `Add {{#block "${name}"}}{{/block}} to base.`)}`,
      );
    }
  }
}
