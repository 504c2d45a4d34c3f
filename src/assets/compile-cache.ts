import { lazy } from '../base/collections.ts';
import { hashOf } from '../base/hash.ts';
import { errorsIn } from '../base/problems.ts';
import { readCheckedFile, writeCheckedFile } from '../source/files/cache-folder.ts';
import { readIfPossible } from '../source/files/read.ts';
import { versionOfTools } from '../source/modules/versions.ts';
import { runJob } from './compiler.ts';
import { type Compiled, type CompileJob, hashOfInput } from './jobs.ts';

/** A result, with the hash of the job and tool versions that produced it. */
interface CachedAsset {
  key: string;
  compiled: Compiled;
}

const latest = new Map<string, CachedAsset>();

const toolVersions = lazy(() => versionOfTools(['esbuild', 'sass']));

function readStored(site: string, name: string): CachedAsset | undefined {
  try {
    return JSON.parse(readCheckedFile(site, name)?.toString() ?? '');
  } catch {
    return undefined;
  }
}

/** Compiles an asset, or reuses the last result if none of its input files has changed. */
export function compileCached(job: CompileJob, useDisk: boolean): Compiled {
  const { name, classes, setting } = job;
  const key = hashOf(toolVersions() + JSON.stringify(job));
  const fileName = `asset-${hashOf(`${name} ${setting.hasSourceMaps} ${classes === null}`, 16)}`;
  const texts = new Map(Object.values(setting.files).map(({ location, text }) => [location, text]));
  const bytesAt = (location: string): Buffer | null => {
    const text = texts.get(location);
    return text === undefined ? readIfPossible(location) : Buffer.from(text);
  };
  const isFresh = (known: CachedAsset | undefined): boolean =>
    known?.key === key &&
    Object.entries({ ...known.compiled.inputs, ...known.compiled.rules }).every(
      ([location, hash]) => hashOfInput(location, bytesAt(location)) === hash,
    );
  const inMemory = latest.get(fileName);
  if (inMemory && isFresh(inMemory)) return inMemory.compiled;
  const stored = useDisk ? readStored(setting.site, fileName) : undefined;
  const known = stored && isFresh(stored) ? stored : { key, compiled: runJob<Compiled>(job) };
  // Errors are not cached, since a new file, which is not among the inputs, may fix them.
  if (errorsIn(known.compiled.problems).length > 0 || !known.compiled.isCacheable) return known.compiled;
  latest.set(fileName, known);
  if (useDisk && known !== stored) writeCheckedFile(setting.site, fileName, Buffer.from(JSON.stringify(known)));
  return known.compiled;
}
