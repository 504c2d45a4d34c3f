import { picomatch } from '../../../base/libraries.ts';
import type { Settings } from '../../settings.ts';

/** What the `target` of a cascade or a permalink is matched against. */
export interface HugoSubject {
  /** Its logical path, such as `/posts/a`. */
  path: string;
  kind: string;
  language: string;
}

/** Whether a text matches one of Hugo's globs, in which `**` crosses folders even in the middle of a name. */
export function matchesGlob(glob: string, text: string): boolean {
  const standard = glob
    .replace(/\/\*\*$/, '/**/*')
    .replace(/(?<=[^/{,])\*\*/g, '{*,*/**/*}')
    .replace(/\*\*(?=[^/},])/g, '**/*');
  return glob === '**' || (glob !== '' && picomatch()(standard, { nocase: true, dot: true, nonegate: true })(text));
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

export function matchesTarget(target: Settings, { path, kind, language }: HugoSubject): boolean {
  const matches = (key: string, text: string): boolean =>
    !target.text(key) || matchesGlob(target.text(key) ?? '', text);
  return (
    matches('path', path) &&
    matches('kind', kind) &&
    matches('environment', 'production') &&
    isIncluded(languageGlobsOf(target), (glob) => matchesGlob(glob, language))
  );
}
