import { dirname, join, posix, resolve } from 'node:path';
import { hashOf } from '../../base/hash.ts';
import { extensionOf, fileNameOf, folderOf, isWithin, labelOf, realLocation } from '../../base/locations.ts';
import { isInDraftFolder, privateNameReason } from '../../source/files/private-names.ts';
import { readBytes, readIfPossible, statsOf } from '../../source/files/read.ts';
import { MARKDOWN_EXTENSIONS } from '../../source/names.ts';
import { packageFolder } from '../../source/options/site-folders.ts';
import type { AssetSetting } from '../jobs.ts';

const PACKAGE_NAME = /^(?:@[^/]+\/)?[^/]+/;

/** Resolves and reads the imports of one asset, through the theme layers. It reads nothing outside the site. */
export class AssetImports {
  /** The hash of each file that was read, by location. */
  readonly inputs: Record<string, string> = {};
  readonly #setting: AssetSetting;
  readonly #names: ReadonlyMap<string, string>;
  readonly #packages = new Set<string>();

  constructor(setting: AssetSetting) {
    this.#setting = setting;
    this.#names = new Map(Object.entries(setting.files).map(([name, { location }]) => [location, name]));
  }

  /** The name of the asset at a location, if one is there. */
  nameAt(location: string): string | undefined {
    return this.#names.get(location);
  }

  /** A file's path as shown in messages. */
  labelAt(location: string): string {
    return this.#setting.files[this.nameAt(location) ?? '']?.label ?? labelOf(this.#setting.site, location);
  }

  /** Resolves a relative path to an asset, in any theme layer. */
  assetAt(importer: string, path: string): string | undefined {
    const from = this.nameAt(importer);
    const name = from === undefined ? '' : posix.join(folderOf(from), path).normalize('NFC');
    return Object.hasOwn(this.#setting.files, name) ? this.#setting.files[name]?.location : undefined;
  }

  /** Resolves a relative path to an asset, or else to a file on disk. */
  fileAt(importer: string, path: string): string | undefined {
    const location = resolve(dirname(importer), path);
    return this.assetAt(importer, path) ?? (statsOf(location)?.isFile() ? realLocation(location) : undefined);
  }

  /** Resolves a package import to its folder, and allows reading that folder from then on. */
  packageOf(importer: string, specifier: string): string | undefined {
    const { roots, isConfined } = this.#setting;
    const name = PACKAGE_NAME.exec(specifier)?.[0] ?? '';
    const searchFolders = [dirname(importer), ...roots.map(({ location }) => location)];
    const folder = searchFolders.map((start) => packageFolder(start, name)).find(Boolean)?.location;
    if (folder === undefined || (isConfined && !roots.some(({ location }) => isWithin(location, folder))))
      return undefined;
    const manifest = readIfPossible(join(folder, 'package.json'));
    if (manifest) this.inputs[join(folder, 'package.json')] = hashOf(manifest);
    this.#packages.add(folder);
    return folder;
  }

  /** Why a file must not be published, as a clause that follows "cannot be imported, as". Null if it may be. */
  refusalReason(location: string): string | null {
    if (this.#names.has(location)) return null;
    const [nearest] = [...this.#packages, ...this.#setting.roots.map((root) => root.location)]
      .filter((folder) => isWithin(folder, location))
      .sort((left, right) => right.length - left.length);
    if (nearest === undefined) return 'it lies outside the site, its theme and their packages';
    const path = labelOf(nearest, location).replace(/^.*node_modules\//, '');
    if (/(?:^|\/)\./.test(path)) return 'it is a dot-file, or lies in a hidden folder';
    const label = labelOf(this.#setting.site, location);
    const isLeftOut = (each: string): boolean => each === label || (each.endsWith('/') && label.startsWith(each));
    if (!this.#packages.has(nearest) && !label.includes('node_modules/') && this.#setting.leftOut.some(isLeftOut))
      return 'it is not published';
    if (MARKDOWN_EXTENSIONS.has(extensionOf(path))) return 'the source of a page may hold private comments';
    return isInDraftFolder(path) ? 'it lies in a folder of drafts' : privateNameReason(fileNameOf(path));
  }

  /** Reads a file, and records it as an input. Throws if it must not be published. */
  read(location: string): Buffer {
    const label = this.labelAt(location);
    const refusal = this.refusalReason(location);
    if (refusal !== null)
      throw new Error(`${label} cannot be imported, as ${refusal}. Copy what you need into assets/.`);
    const text = this.#setting.files[this.nameAt(location) ?? '']?.text;
    const bytes = text === undefined ? readBytes({ path: label, label, location }) : Buffer.from(text);
    this.inputs[location] = hashOf(bytes);
    return bytes;
  }
}
