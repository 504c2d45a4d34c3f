import { getOrInsert } from '../../../base/collections.ts';
import { picomatch } from '../../../base/libraries.ts';
import type { Settings } from '../../settings.ts';
import type { HugoPage } from './content.ts';

/** Compiled globs, as every page is tested against the same few. */
const matchers = new Map<string, (text: string) => boolean>();

function compile(glob: string): (text: string) => boolean {
  const standard = glob
    .replace(/\/\*\*$/, '/**/*')
    .replace(/(?<=[^/{,])\*\*/g, '{*,*/**/*}')
    .replace(/\*\*(?=[^/},])/g, '**/*');
  return picomatch()(standard, { nocase: true, dot: true, nonegate: true });
}

/** Whether a text matches one of Hugo's globs, in which `**` crosses folders even in the middle of a name. */
export function matchesGlob(glob: string, text: string): boolean {
  return glob === '**' || (glob !== '' && getOrInsert(matchers, glob, () => compile(glob))(text));
}

/** Whether a list of globs includes a text. `! ` excludes, and the first glob that matches decides. */
export function isIncluded(globs: readonly string[], matches: (glob: string, excludes: boolean) => boolean): boolean {
  const first = globs.find((glob) => matches(glob.replace(/^! /, ''), glob.startsWith('! ')));
  return first === undefined ? globs.every((glob) => glob.startsWith('! ')) : !first.startsWith('! ');
}

/** The globs for the languages that a mount or a target is limited to. */
export function languageGlobsOf(settings: Settings): string[] {
  return [...settings.texts('lang'), ...settings.texts('sites.matrix.languages')];
}

/** Whether the `target` of a cascade or a permalink selects a page. */
export function matchesTarget(target: Settings, { path, kind, language }: Omit<HugoPage, 'data'>): boolean {
  const matches = (key: string, text: string): boolean =>
    !target.text(key) || matchesGlob(target.text(key) ?? '', text);
  return (
    matches('path', `/${path.toLowerCase().replaceAll(' ', '-')}`) &&
    matches('kind', kind) &&
    matches('environment', 'production') &&
    isIncluded(languageGlobsOf(target), (glob) => matchesGlob(glob, language.key))
  );
}
