import { parentPort, workerData } from 'node:worker_threads';
import { renderSite } from '../../publish/build.ts';
import { bytesOf } from '../../publish/route.ts';
import { withAvailableSearch } from '../../publish/search.ts';
import { snapshotOf } from '../../publish/snapshot.ts';
import { readSources, type Sources } from '../../publish/sources.ts';
import { once } from '../../source/collections.ts';
import { type Config, readConfig } from '../../source/config.ts';
import { Disk } from '../../source/disk.ts';
import { readBytes } from '../../source/files.ts';
import { hashOf } from '../../source/hash.ts';
import { errorsIn, type Problem, Problems, SiteError } from '../../source/problems.ts';
import type { Assignment, Edition, Outcome } from './edition.ts';

const SLAB_SIZE = 4 * 1024 * 1024;

/** Reads everything once, attachments too, so that a future post comes out as it was when the site was loaded. */
const readAll = once(async (): Promise<{ config: Config; sources: Sources; problems: Problems }> => {
  const { folder, scripts, isConfined } = workerData as Assignment;
  const problems = new Problems();
  const config = withAvailableSearch(readConfig(folder, { scripts, cache: false }, problems, isConfined), problems);
  const sources = await readSources(config, new Disk(), problems);
  const { attachments, dataFiles, publicFiles } = sources.records;
  for (const { file, bytes } of dataFiles) file.bytes = bytes;
  for (const file of [...attachments, ...publicFiles.values()]) file.bytes = readBytes(file);
  return { config, sources, problems };
});

/** What will fail once the future posts are out, as warnings, while their author is still watching. */
async function futureErrors(config: Config, sources: Sources): Promise<Problem[]> {
  const { tree } = await snapshotOf({ ...config, future: true }, sources, new Problems());
  const errors = errorsIn(tree.problems.list);
  return errors.map((error) => ({
    ...error,
    severity: 'warning',
    message: `future posts will not come out until this is mended: ${error.message}`,
  }));
}

let renderings = 0;

async function render(): Promise<Outcome> {
  const { config, sources, problems } = await readAll();
  const snapshot = await snapshotOf({ ...config, now: Date.now() }, sources, problems);
  const { tree, routes } = snapshot;
  const { assets } = routes.renderer;
  const edition: Edition = { files: [], slabs: [], basePath: config.basePath, pages: 0, nextRelease: tree.nextRelease };
  let slab = new Uint8Array(0);
  let start = 0;
  edition.pages = await renderSite(snapshot, (file, content) => {
    const bytes = bytesOf(content);
    if (edition.slabs.length === 0 || start + bytes.length > slab.length) {
      slab = new Uint8Array(Math.max(SLAB_SIZE, bytes.length));
      start = 0;
      edition.slabs.push(slab.buffer);
    }
    slab.set(bytes, start);
    edition.files.push({
      file,
      slab: edition.slabs.length - 1,
      start,
      length: bytes.length,
      hash: hashOf(bytes, 20),
      version: null,
    });
    start += bytes.length;
  });
  for (const packed of edition.files) {
    const name = packed.file.slice('assets/'.length);
    if (packed.file.startsWith('assets/') && assets.isUsed(name)) packed.version = assets.versionOf(name);
  }
  tree.problems.assertNone();
  const isFirst = renderings++ === 0;
  return {
    edition,
    problems: [
      ...tree.problems.list,
      ...(isFirst && tree.nextRelease !== null ? await futureErrors(config, sources) : []),
    ],
  };
}

parentPort?.on('message', async () => {
  const outcome = await render().catch((thrown): Outcome => {
    if (thrown instanceof SiteError) return { edition: null, problems: thrown.problems };
    throw thrown;
  });
  parentPort?.postMessage(outcome, outcome.edition?.slabs);
});
