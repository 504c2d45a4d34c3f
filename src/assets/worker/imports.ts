import { dirname, join, posix, resolve } from 'node:path';
import { hashOf } from '../../base/hash.ts';
import { extensionOf, fileNameOf, folderOf, isWithin, labelOf, realLocation } from '../../base/locations.ts';
import { isInDraftFolder, privateNameReason } from '../../source/files/private-names.ts';
import { readBytes, readIfPossible, statsOf } from '../../source/files/read.ts';
import { MARKDOWN_EXTENSIONS } from '../../source/names.ts';
import { packageFolder } from '../../source/options/site-folders.ts';
import type { AssetSetting } from '../jobs.ts';

const PACKAGE_NAME = /^(?:@[^/]+\/)?[^/]+/;

/** Finds and reads what one asset imports. It sees the themes laid over each other, and nothing outside the site. */
export class Imports {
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

  /** How messages name a file. */
  labelAt(location: string): string {
    return this.#setting.files[this.nameAt(location) ?? '']?.label ?? labelOf(this.#setting.site, location);
  }

  /** The asset that a path names from another, in whichever theme it lies. */
  assetAt(importer: string, path: string): string | undefined {
    const from = this.nameAt(importer);
    const name = from === undefined ? '' : posix.join(folderOf(from), path).normalize('NFC');
    return Object.hasOwn(this.#setting.files, name) ? this.#setting.files[name]?.location : undefined;
  }

  /** The file that a path names from another: an asset, else one on disk. */
  fileAt(importer: string, path: string): string | undefined {
    const location = resolve(dirname(importer), path);
    return this.assetAt(importer, path) ?? (statsOf(location)?.isFile() ? realLocation(location) : undefined);
  }

  /** The folder of the package that an import names. Its files may be read from then on. */
  packageOf(importer: string, specifier: string): string | undefined {
    const { roots, isConfined } = this.#setting;
    const name = PACKAGE_NAME.exec(specifier)?.[0] ?? '';
    const starts = [dirname(importer), ...roots.map(({ location }) => location)];
    const folder = starts.map((start) => packageFolder(start, name)).find(Boolean)?.location;
    if (folder === undefined || (isConfined && !roots.some(({ location }) => isWithin(location, folder))))
      return undefined;
    const description = readIfPossible(join(folder, 'package.json'));
    if (description) this.inputs[join(folder, 'package.json')] = hashOf(description);
    this.#packages.add(folder);
    return folder;
  }

  /** Why a file may not go into the output, or null. It continues "as". */
  whyRefused(location: string): string | null {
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

  /** The bytes of a file. It throws for one that is refused. */
  read(location: string): Buffer {
    const label = this.labelAt(location);
    const refusal = this.whyRefused(location);
    if (refusal !== null)
      throw new Error(`${label} cannot be imported, as ${refusal}. Copy what you need into assets/.`);
    const text = this.#setting.files[this.nameAt(location) ?? '']?.text;
    const bytes = text === undefined ? readBytes({ path: label, label, location }) : Buffer.from(text);
    this.inputs[location] = hashOf(bytes);
    return bytes;
  }
}
