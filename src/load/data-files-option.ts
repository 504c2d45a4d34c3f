import { picomatch } from '../base/libraries.ts';
import { msg } from '../base/messages.ts';
import type { Problems } from '../base/problems.ts';
import { didYouMean, suggest } from '../base/suggest.ts';
import type { SourceFile } from '../source/files/read.ts';
import { isTable } from '../source/formats/csv.ts';
import { splitTableLanguage } from '../source/languages.ts';
import { type Config, placeInMeta } from '../source/options/config.ts';
import { globVariants } from './ignore-option.ts';

/** The CSV files that the option `dataFiles` names. A glob also names the translations of what it matches. */
export function tablesNamedAsData(config: Config, files: readonly SourceFile[], problems: Problems): Set<SourceFile> {
  const named = config.dataFiles.flatMap((typed) => {
    const isMatch = picomatch()(globVariants(typed, config).flatMap((glob) => [glob, `${glob}/**`]));
    const matching = files.filter(
      ({ path }) => isMatch(path) || isMatch(splitTableLanguage(config.languages, path).plain),
    );
    if (matching.length === 0) {
      const tables = files.map(({ path }) => path).filter(isTable);
      const inFolder = tables.filter((path) => picomatch()(`**/${typed}`)(path));
      const remedy = inFolder[0]
        ? suggest(typed, `**/${typed}`)
        : didYouMean(typed, tables, `Make the path relative to ${config.content.label}/, or remove it.`);
      const message = msg`"${typed}" in the option "dataFiles" matches no file, so it keeps nothing private.${remedy}`;
      problems.warn('unmatched-option', placeInMeta(config, 'dataFiles', typed), message);
    }
    return matching.filter(({ path }) => isTable(path));
  });
  return new Set(named);
}
