import { dirname, join, posix, resolve } from 'node:path';
import { getOrInsert } from '../../base/collections.ts';
import { hashOf } from '../../base/hash.ts';
import { folderOf, isWithin, labelOf, realLocation } from '../../base/locations.ts';
import { at } from '../../base/problems.ts';
import { foldersOf, GIT_IGNORES, isGitIgnored, refusalByLocation, rootOf } from '../../source/files/disk-gate.ts';
import { Exclusions, refusalByText } from '../../source/files/gate.ts';
import { readBytes, readIfPossible, statsOf } from '../../source/files/read.ts';
import { packageFolder } from '../../source/options/site-folders.ts';
import { type AssetSetting, asInput, type Compiled, hashOfInput } from '../jobs.ts';
import { reportProgress } from './progress.ts';

const PACKAGE_NAME = /^(?:@[^/]+\/)?[^/]+/;

/** Resolves and reads the imports of one asset, through the theme layers. It reads nothing outside the site. */
export class AssetImports {
  readonly #result: Compiled;
  readonly #exclusions: Exclusions;
  readonly #refusals = new Map<string, string | null>();
  readonly #setting: AssetSetting;
  readonly #names: ReadonlyMap<string, string>;
  readonly #packages = new Set<string>();

  /** Each file that is read is recorded in `result`. */
  constructor(setting: AssetSetting, result: Compiled) {
    this.#result = result;
    this.#exclusions = new Exclusions(setting.leftOut);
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
    const { area, isConfined } = this.#setting;
    const name = PACKAGE_NAME.exec(specifier)?.[0] ?? '';
    const searchFolders = [dirname(importer), ...foldersOf(area)];
    const folder = searchFolders.map((start) => packageFolder(start, name)).find(Boolean)?.location;
    if (folder === undefined || (isConfined && rootOf(area, folder) === undefined)) return undefined;
    const manifest = join(folder, 'package.json');
    this.#result.inputs[manifest] = hashOfInput(manifest, readIfPossible(manifest));
    this.#packages.add(folder);
    return folder;
  }

  #isInPackage(location: string): boolean {
    const isInstalled = this.labelAt(location).includes('node_modules/');
    return isInstalled || [...this.#packages].some((folder) => isWithin(folder, location));
  }

  #isGitIgnored(location: string): boolean {
    const { site, area } = this.#setting;
    const root = rootOf(area, location) ?? site;
    const consulted: string[] = [];
    // A theme that git ignores as a whole was installed there, like a package.
    const isInInstalledTheme = (): boolean => area.others.includes(root) && isGitIgnored(root, site, consulted, true);
    const isIgnored = isGitIgnored(location, site, consulted) && !isInInstalledTheme();
    for (const rules of consulted) this.#result.rules[rules] ??= hashOfInput(rules, readIfPossible(rules));
    return isIgnored;
  }

  #askGate(location: string): string | null {
    const { area, gitIgnored } = this.#setting;
    const refusal = refusalByLocation('import', location, { ...area, others: [...area.others, ...this.#packages] });
    if (refusal !== null || this.#isInPackage(location)) return refusal;
    const label = this.labelAt(location);
    const exclusion = this.#exclusions.refusal('import', label);
    if (exclusion !== null || gitIgnored === 'allowed' || !this.#isGitIgnored(location)) return exclusion;
    if (gitIgnored === 'refused') return GIT_IGNORES;
    const message =
      'git ignores this file, but an asset imports it, so its content is published. Set the option "gitignore" to true to refuse such imports, or to false to allow them.';
    this.#result.problems.push({ code: 'git-ignored', severity: 'hint', ...at(label), message });
    return null;
  }

  /** Why a file must not be published, as a clause that follows "cannot be imported, as". Null if it may be. */
  refusalReason(location: string): string | null {
    return this.#names.has(location) ? null : getOrInsert(this.#refusals, location, () => this.#askGate(location));
  }

  /** Reads a file, and records it as an input. Throws if it must not be published. */
  read(location: string): Buffer {
    reportProgress();
    const label = this.labelAt(location);
    const refuse = (reason: string | null): void => {
      if (reason !== null)
        throw new Error(`${label} cannot be imported because ${reason}. Copy what you need into assets/.`);
    };
    refuse(this.refusalReason(location));
    const text = this.#setting.files[this.nameAt(location) ?? '']?.text;
    const bytes = asInput(
      location,
      text === undefined ? readBytes({ path: label, label, location }) : Buffer.from(text),
    );
    if (!this.#names.has(location) && !this.#isInPackage(location)) refuse(refusalByText(bytes.toString('latin1')));
    this.#result.inputs[location] = hashOf(bytes);
    return bytes;
  }
}
