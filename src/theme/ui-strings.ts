import { getOrInsert } from '../base/collections.ts';
import { extensionOf, withoutExtension } from '../base/locations.ts';
import type { Problems } from '../base/problems.ts';
import type { Data } from '../source/fields.ts';
import type { SourceFile } from '../source/files/read.ts';
import { DATA_EXTENSIONS, readSettings } from '../source/formats/data-file.ts';
import type { ThemeFiles } from './theme-files.ts';

function languageOfFile({ path }: SourceFile): string {
  return withoutExtension(path).replaceAll('_', '-').toLowerCase();
}

/**
 * Gives the themes' words in a language: for `pt-BR` those of `pt-BR.yaml`, over those of `pt.yaml`, over the English ones.
 * A theme with no English has its first file in that place.
 */
export function wordsFinder({ words }: ThemeFiles, problems: Problems): (language: string) => Data {
  const files = words.filter(({ file }) => DATA_EXTENSIONS.has(extensionOf(file.path)));
  const own = files.filter(({ isBuiltIn }) => !isBuiltIn);
  const lastResort = own.some(({ file }) => languageOfFile(file) === 'en') ? [] : own.slice(0, 1);
  const known = new Map<string, Data>();
  return (language) =>
    getOrInsert(known, language, () => {
      const parts = language.toLowerCase().split('-');
      const codes = new Set(['en', ...parts.map((_, index) => parts.slice(0, index + 1).join('-'))]);
      const chosen = [...codes].flatMap((code) => files.filter(({ file }) => languageOfFile(file) === code));
      return Object.assign({}, ...[...lastResort, ...chosen].map(({ file }) => readSettings(file, problems).data));
    });
}
