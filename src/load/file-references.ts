import { join } from 'node:path';
import { getOrInsert, lazy } from '../base/collections.ts';
import { hashOf } from '../base/hash.ts';
import { extensionOf, isWithin, realLocation } from '../base/locations.ts';
import { Problems } from '../base/problems.ts';
import { REFERENCES_ONLY } from '../markdown/construct.ts';
import { allSlotsOf } from '../markdown/document.ts';
import { parsePage } from '../markdown/page.ts';
import { decodeText } from '../source/files/decode.ts';
import type { Disk } from '../source/files/disk.ts';
import { isIgnored, type LeftOut } from '../source/files/left-out.ts';
import { keysInText, keysOfName } from '../source/files/name-keys.ts';
import { toolFolderReason } from '../source/files/private-names.ts';
import { readIfPossible, type SourceFile } from '../source/files/read.ts';
import { draftKeysIn } from '../source/front-matter/draft-keys.ts';
import { MAX_PAGE_BYTES } from '../source/limits.ts';
import { MARKDOWN_EXTENSIONS } from '../source/names.ts';
import type { Config } from '../source/options/config.ts';
import { analysisOf } from '../theme/analysis.ts';
import type { ThemeFiles } from '../theme/theme-files.ts';
import { type IgnoredPage, isSiteAsset, type NamingText, type Records } from '../tree/core/records.ts';
import { formatOf } from './page-formats.ts';

// Reads the texts that are not published pages, but help to decide whether a file is published.

/** Ignored folders that hold what tools made or downloaded. They can be huge, and hold no pages of the owner's. */
const GENERATED = /(?:^|\/)(?:target|build|dist|out|output|public|site|book|coverage|vendor|v?env|renv|deps|Pods)\/$/;
const CODE = /\.(?:s?css|sass|[cm]?[jt]sx?|json|html?|webmanifest)$/i;
const MAY_INCLUDE = /[{<%#:] *include\b|-8<-|^<<< /im;
const MAX_CODE_BYTES = 4 * 2 ** 20;

function ignoredFiles(
  { site, content, allowedFolders }: Config,
  leftOut: readonly LeftOut[],
  disk: Disk,
): SourceFile[] {
  const start = content.label === '.' ? 0 : content.label.length + 1;
  return leftOut.filter(isIgnored).flatMap(({ path: label }) => {
    const location = realLocation(join(site, label));
    if (!allowedFolders.some((folder) => isWithin(folder, location))) return [];
    if (!label.endsWith('/')) return { path: label.slice(start), label, location };
    if (GENERATED.test(label) || toolFolderReason(label)) return [];
    // Problems in a folder that is left out are of no concern.
    const files = disk.list({ location, label: label.slice(0, -1) }, { allowedFolders }, new Problems());
    return files.map((file) => ({ ...file, path: file.label.slice(start) }));
  });
}

/** An ignored page's file, which is parsed at most once. */
interface IgnoredSource {
  bytes: Buffer | null;
  page?: IgnoredPage | null;
  /** The hash of the keys that it has none of. A reload with the same files need not search it again. */
  lacks?: string;
}

/** The keys of the names of a site's files. */
interface FileKeys {
  keys: ReadonlySet<string>;
  hash: string;
}

/** Null for a page that cannot refer to a file with one of these keys. Most are such, and are not parsed. */
function readIgnoredPage(
  { path, label, location }: SourceFile,
  { keys, hash }: FileKeys,
  disk: Disk,
): IgnoredPage | null {
  const sources = disk.readings<IgnoredSource>('ignored page');
  const source = getOrInsert(
    sources,
    location,
    (): IgnoredSource => ({ bytes: readIfPossible(location, MAX_PAGE_BYTES) }),
  );
  if (!source.bytes || source.page !== undefined || source.lacks === hash) return source.page ?? null;
  const text = decodeText(source.bytes);
  if (!MAY_INCLUDE.test(text) && keysInText(text, keys).size === 0) {
    source.lacks = hash;
    return null;
  }
  const parsed = parsePage({ bytes: source.bytes, format: formatOf(path) }, REFERENCES_ONLY);
  const slots = parsed ? allSlotsOf(parsed.document) : [];
  source.page = parsed && { path: path.normalize('NFC'), label, data: parsed.data, slots };
  return source.page;
}

/** A file that is too large, or cannot be read, names nothing. */
function contentOf({ location, bytes }: SourceFile, disk: Disk): Buffer | string {
  const read = (): Buffer | string => readIfPossible(location, MAX_CODE_BYTES) ?? '';
  return bytes ?? getOrInsert(disk.readings<Buffer | string>('naming'), location, read);
}

function themeTexts({ templates, helperModules, assets, pageOutputs }: ThemeFiles, disk: Disk): NamingText[] {
  const ownAssets = [...assets].filter(([name, { isBuiltIn }]) => !isBuiltIn && CODE.test(name));
  return [
    ...templates.map(analysisOf).map(({ texts, strings }) => ({
      path: '/',
      // In `output "card.png"` the string is the name of a template.
      content: [...texts.map(({ text }) => text), ...strings.filter((name) => !pageOutputs.has(name))].join('\n'),
    })),
    ...helperModules.map((file) => ({ path: '/', content: contentOf(file, disk) })),
    ...ownAssets.map(([name, { file }]) => ({
      path: `/assets/${name}`,
      content: contentOf(file, disk),
      file: isSiteAsset(file) ? file : undefined,
    })),
  ];
}

/** Reads the ignored pages, and the published texts that may name the files that unpublished text refers to. */
export function readFileReferences(
  config: Config,
  { attachments, attachmentHeads, dataFiles, skipped }: Omit<Records, 'ignoredPages' | 'namingTexts'>,
  theme: ThemeFiles,
  staticFiles: readonly SourceFile[],
  disk: Disk,
): Pick<Records, 'ignoredPages' | 'namingTexts'> {
  const assets = [...theme.assets.values()].flatMap(({ file }) => (isSiteAsset(file) ? file : []));
  const files = [...attachments, ...dataFiles.map(({ file }) => file), ...assets];
  if (files.length === 0) return { ignoredPages: [], namingTexts: [] };
  const keys = lazy((): FileKeys => {
    const all = files.flatMap(({ path }) => keysOfName(path));
    return { keys: new Set(all), hash: hashOf(all.join()) };
  });
  const isPage = ({ path }: SourceFile): boolean =>
    MARKDOWN_EXTENSIONS.has(extensionOf(path)) || formatOf(path) === 'html';
  const otherDrafts = [...attachmentHeads].flatMap(([file, { data }]) =>
    !config.drafts && draftKeysIn(data).length > 0 ? file : [],
  );
  const ignoredPages = [...ignoredFiles(config, skipped, disk).filter(isPage), ...otherDrafts].flatMap(
    (file) => readIgnoredPage(file, keys(), disk) ?? [],
  );
  const isWebFile = ({ path }: SourceFile): boolean => /\.(?:css|html?|m?js|svg|webmanifest)$/i.test(path);
  const ofFile = (file: SourceFile): NamingText => ({ path: `/${file.path}`, content: contentOf(file, disk), file });
  const namingTexts = [
    ...themeTexts(theme, disk),
    ...[...attachments, ...staticFiles, ...theme.staticFiles.values()].filter(isWebFile).map(ofFile),
    ...dataFiles.map(({ file, bytes }) => ({ ...ofFile({ ...file, bytes }), file })),
  ];
  return { ignoredPages, namingTexts };
}
