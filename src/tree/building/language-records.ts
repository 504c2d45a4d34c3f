import { folderOf } from '../../base/locations.ts';
import type { Problems } from '../../base/problems.ts';
import { allSlotsOf } from '../../markdown/document.ts';
import { inherit } from '../../source/fields.ts';
import { isInDraftFolder } from '../../source/files/private-names.ts';
import { draftKeysIn } from '../../source/front-matter/draft-keys.ts';
import { itemsInLanguage, splitLanguage } from '../../source/languages.ts';
import type { Config } from '../../source/options/config.ts';
import { configOfLanguage } from '../../source/options/language-config.ts';
import { copyOfPage, type PageRecord, type Records } from '../core/records.ts';
import type { LanguageSources } from './build-tree.ts';

/** The files of one language: its own, and the shared ones that it does not override. */
export function filesInLanguage<Item>(config: Config, items: readonly Item[], pathOf: (item: Item) => string): Item[] {
  return itemsInLanguage(config, items, (item) => splitLanguage(config.languages, pathOf(item)));
}

function folderDataIn({ languages, language }: Config, { folderData, languageData }: Records): Records['folderData'] {
  const byFolder = new Map(folderData);
  for (const [path, file] of languageData) {
    const { code, plain } = splitLanguage(languages, path);
    const under = byFolder.get(folderOf(plain));
    if (code === language)
      byFolder.set(folderOf(plain), under ? { ...file, under, data: inherit(under.data, file.data) } : file);
  }
  return byFolder;
}

/** Splits the config and the records by language. A site without the option `languages` has one. */
export function splitByLanguage(config: Config, records: Records, problems: Problems): LanguageSources[] {
  const { languages } = config;
  if (languages.length === 0) return [{ config, records }];
  const pages = new Map(languages.map(({ code }) => [code, new Map<string, PageRecord>()]));
  const [ignoredPages, skipped] = [[...records.ignoredPages], [...records.skipped]];
  const isDraft = ({ path, data }: PageRecord): boolean => isInDraftFolder(path) || draftKeysIn(data).length > 0;
  for (const page of [...records.pages.filter((each) => !isDraft(each)), ...records.pages.filter(isDraft)]) {
    const { code, plain } = splitLanguage(languages, page.path);
    const ofLanguage = pages.get(code ?? config.language) as Map<string, PageRecord>;
    const other = ofLanguage.get(plain)?.placeOfLine(null).path;
    if (!other) {
      ofLanguage.set(plain, code === null ? page : copyOfPage(page, { path: plain, sourcePath: page.path }));
      continue;
    }
    const place = page.placeOfLine(null);
    const message = `this file and ${other} are both the "${code ?? config.language}" version of ${plain}. Remove or rename one of the files.`;
    if (!isDraft(page)) problems.error('duplicate-source', place, message);
    else {
      // It is in no tree, but the files that only it uses must still stay out.
      const { path, data, document } = page;
      ignoredPages.push({ path, label: place.path ?? '', data, slots: allSlotsOf(document) });
      skipped.push({
        path: place.path ?? '',
        kind: 'draft',
        code: 'url-conflict',
        reason: `it is a draft with the same URL as ${other}`,
      });
      if (config.drafts) problems.warn('duplicate-source', place, message);
    }
  }
  return languages.map((language) => {
    const own = configOfLanguage(config, language);
    return {
      config: own,
      records: {
        ...records,
        ignoredPages,
        skipped,
        pages: [...(pages.get(language.code)?.values() ?? [])],
        attachments: filesInLanguage(own, records.attachments, ({ path }) => path),
        dataFiles: filesInLanguage(own, records.dataFiles, ({ file }) => file.path).map((record) => ({
          ...record,
          plainPath: splitLanguage(languages, record.file.path).plain,
        })),
        folderData: folderDataIn(own, records),
      },
    };
  });
}
