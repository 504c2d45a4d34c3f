import { readIfPossible } from '../source/files/read.ts';
import { localModulesOf } from '../source/modules/versions.ts';
import type { ComponentInfo } from '../tree/core/records.ts';
import { analysisOf, pathsWithPartials } from './analysis.ts';
import type { CustomHelper, ThemeFiles } from './theme-files.ts';

/** JavaScript cannot be analysed like a template, so any mention of a word in a helper or its imports counts. */
function mentions({ file, run }: CustomHelper, word: RegExp): boolean {
  const modules = [...localModulesOf(file.location).keys()].map((location) => readIfPossible(location));
  return [run, ...modules].some((code) => word.test(String(code)));
}

/** What the tree must know of each component, since `toc` and `links` are computed before any component runs. */
export function describeComponents({ components, partials, helpers }: ThemeFiles): Map<string, ComponentInfo> {
  const usesBody = ({ path }: { path: string }): boolean => {
    const helper = helpers.get(path);
    return helper ? mentions(helper, /\bbody\b/) : /^@(?:_parent\.)*body(?:\.|$)/.test(path);
  };
  const slotsIn = (paths: readonly { path: string }[]): ComponentInfo['slots'] => {
    const names = paths.flatMap(({ path }) => {
      const helper = helpers.get(path);
      if (helper) return mentions(helper, /\bslots\b/) ? '' : [];
      return /^@(?:_parent\.)*slots(?:\.|$)([^.]*)/.exec(path)?.[1] ?? [];
    });
    return names.includes('') ? 'any' : names;
  };
  const described = [...components].map(([name, file]): [string, ComponentInfo] => {
    const paths = pathsWithPartials(file, partials);
    const bodies = analysisOf(file).paths.filter(({ path }) => path === '@body' || path === '@source');
    const needsBody = bodies.length > 0 && !bodies.some(({ isTested }) => isTested);
    const slots = slotsIn(paths);
    return [name, { usesBody: paths.some(usesBody) || slots.length > 0, needsBody, slots, isBuiltIn: file.isBuiltIn }];
  });
  return new Map(described);
}

/** Whether the layout of a page prints `titleHtml`. */
export function showsTitleHtml({ layouts, partials }: ThemeFiles): boolean {
  if (layouts.get('file')?.isBuiltIn && partials.get('title')?.isBuiltIn) return true;
  const files = ['file', 'base'].flatMap((name) => layouts.get(name) ?? []);
  return files.some((file) => pathsWithPartials(file, partials).some(({ path }) => path.endsWith('titleHtml')));
}
