import { at, type Problems } from '../base/problems.ts';
import { didYouMean } from '../base/suggest.ts';
import { lineAt } from '../source/files/decode.ts';
import type { TemplateFile, ThemeFiles } from './theme-files.ts';

/** Warns of what a theme would render and then drop: a page that `base` never places, and content for no block. */
export function checkForLostContent({ layouts, includes, templates }: ThemeFiles, problems: Problems): void {
  const base = layouts.get('base');
  if (base && !/\{\{[^}]*\bbody\b|\{\{~?#?>/.test(base.source)) {
    problems.warn('lost-content', at(base.label), 'base never places the page. Put {{{body}}} where it should go.');
  }
  const blocksIn = (files: readonly TemplateFile[]): string[] =>
    files.flatMap(({ source }) => source.match(/(?<=\bblock\s{1,9}["'])[^"']+/g) ?? []);
  const [blocks, inUse] = [blocksIn(templates), blocksIn([...layouts.values(), ...includes.values()])];
  for (const { source, label } of templates) {
    for (const { 1: name = '', index } of source.matchAll(/#contentFor\s+["']([^"']+)/g)) {
      if (inUse.includes(name)) continue;
      if (blocks.includes(name)) {
        problems.hint(
          'lost-content',
          at(label, lineAt(source, index)),
          `${base?.label} has no block "${name}", so this is dropped. Add {{#block "${name}"}}{{/block}} to it.`,
        );
        continue;
      }
      problems.warn(
        'lost-content',
        at(label, lineAt(source, index)),
        `there is no block "${name}".${didYouMean(name, blocks, `Add {{#block "${name}"}}{{/block}} to base.`)}`,
      );
    }
  }
}
