import { join } from 'node:path';
import { lazy } from '../base/collections.ts';
import { hashOf } from '../base/hash.ts';
import { PACKAGE_FOLDER } from '../base/package.ts';
import { errorsIn } from '../base/problems.ts';
import { readCheckedFile, writeCheckedFile } from '../source/files/cache-folder.ts';
import { readIfPossible } from '../source/files/read.ts';
import { descriptionsOf } from '../source/modules/versions.ts';
import { runJob } from './compiler.ts';
import type { AssetSetting, Compiled } from './jobs.ts';

/** The last result for each asset, with the hash of all that its job said. */
const latest = new Map<string, { key: string; compiled: Compiled }>();

const toolVersions = lazy(() =>
  [
    readIfPossible(join(PACKAGE_FOLDER, 'lib', 'fingerprint')),
    ...descriptionsOf(['esbuild', 'sass'], PACKAGE_FOLDER),
  ].join(),
);

function readStored(site: string, name: string): { key: string; compiled: Compiled } | undefined {
  try {
    return JSON.parse(readCheckedFile(site, name)?.toString() ?? '');
  } catch {
    return undefined;
  }
}

/** Compiles an asset, unless no file that it was made from has changed since the last time. */
export function compileCached(
  name: string,
  shared: readonly string[],
  setting: AssetSetting,
  useDisk: boolean,
): Compiled {
  const job = { kind: 'compile', name, shared, setting } as const;
  const key = hashOf(toolVersions() + JSON.stringify(job));
  const fileName = `asset-${hashOf(`${name} ${setting.hasSourceMaps}`, 16)}`;
  const texts = new Map(Object.values(setting.files).map(({ location, text }) => [location, text]));
  const isFresh = (known: { key: string; compiled: Compiled } | undefined): boolean =>
    known?.key === key &&
    Object.entries(known.compiled.inputs).every(
      ([location, hash]) => hashOf(texts.get(location) ?? readIfPossible(location) ?? '\0') === hash,
    );
  const remembered = latest.get(fileName);
  if (remembered && isFresh(remembered)) return remembered.compiled;
  const stored = useDisk ? readStored(setting.site, fileName) : undefined;
  const known = stored && isFresh(stored) ? stored : { key, compiled: runJob<Compiled>(job) };
  // An error may be mended by a file that is not there yet.
  if (errorsIn(known.compiled.problems).length > 0) return known.compiled;
  latest.set(fileName, known);
  if (useDisk && known !== stored) writeCheckedFile(setting.site, fileName, Buffer.from(JSON.stringify(known)));
  return known.compiled;
}
