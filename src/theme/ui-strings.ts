import { extensionOf, withoutExtension } from '../base/locations.ts';
import type { Problems } from '../base/problems.ts';
import type { Data } from '../source/fields.ts';
import type { SourceFile } from '../source/files/read.ts';
import { DATA_EXTENSIONS, readSettings } from '../source/formats/data-file.ts';
import type { Config } from '../source/options/config.ts';
import type { ThemeFiles } from './theme-files.ts';

function languageOfFile({ path }: SourceFile): string {
  return withoutExtension(path).replaceAll('_', '-').toLowerCase();
}

/**
 * The themes' UI strings for each language of a site. For `pt-BR`, `pt-BR.yaml` overrides `pt.yaml`, which overrides
 * the English ones. A theme with no English file falls back to its first one.
 */
export function readUiStrings({ uiStrings }: ThemeFiles, config: Config, problems: Problems): Map<string, Data> {
  const files = uiStrings.filter(({ file }) => DATA_EXTENSIONS.has(extensionOf(file.path)));
  const own = files.filter(({ isBuiltIn }) => !isBuiltIn);
  const fallback = own.some(({ file }) => languageOfFile(file) === 'en') ? [] : own.slice(0, 1);
  const read = (language: string): [string, Data] => {
    const parts = language.toLowerCase().split('-');
    const codes = new Set(['en', ...parts.map((_, index) => parts.slice(0, index + 1).join('-'))]);
    // `zh-TW` names no script, but implies one. The built-in file for that is still below a theme's own `zh.yaml`.
    const isTraditional =
      parts[0] === 'zh' && /-(?:hant|tw|hk|mo)\b/.test(language.toLowerCase()) && parts[1] !== 'hans';
    const filesOf = (code: string): typeof files => files.filter(({ file }) => languageOfFile(file) === code);
    const chosen = [...codes].flatMap((code) => {
      if (!isTraditional || !['zh', 'zh-hant'].includes(code)) return filesOf(code);
      const all = code === 'zh' ? [...filesOf('zh'), ...filesOf('zh-hant')] : [];
      return all.sort((left, right) => Number(right.isBuiltIn) - Number(left.isBuiltIn));
    });
    const layers = [...fallback, ...chosen].map(({ file }) => readSettings(file, problems).data);
    return [language, Object.assign({}, ...layers)];
  };
  return new Map([...new Set([config.language, ...config.languages.map(({ code }) => code)])].map(read));
}
