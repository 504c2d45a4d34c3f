import { parentPort, workerData } from 'node:worker_threads';
import { stopCompiler } from '../../assets/compiler.ts';
import { lazy } from '../../base/collections.ts';
import { hashOf } from '../../base/hash.ts';
import { errorsIn, type Problem, Problems, SiteError } from '../../base/problems.ts';
import { bytesOf } from '../../features/route.ts';
import { waitForIndexThreads } from '../../features/search/index-thread.ts';
import { readSources, type Sources } from '../../load/sources.ts';
import { renderSite } from '../../publish/build.ts';
import { snapshotOf } from '../../publish/snapshot.ts';
import { Disk } from '../../source/files/disk.ts';
import { readBytes } from '../../source/files/read.ts';
import { type Config, readConfig } from '../../source/options/config.ts';
import type { RenderedSite, RenderJob, RenderOutcome } from './rendered-site.ts';

const SLAB_SIZE = 4 * 1024 * 1024;

/** Reads everything once, attachments too, so that a future post is published as it was when the site was loaded. */
const readAll = lazy(async (): Promise<{ config: Config; sources: Sources; problems: Problems }> => {
  const { folder, scripts, isConfined, images } = workerData as RenderJob;
  const problems = new Problems();
  const config = readConfig(folder, { scripts, cache: false, isHosted: true }, problems, isConfined);
  const sources = await readSources(config, new Disk(), problems);
  const { attachments, dataFiles, publicFiles } = sources.records;
  sources.imageStore.ready = images;
  for (const { file, bytes } of dataFiles) file.bytes = bytes;
  for (const file of [...attachments, ...publicFiles.values()]) file.bytes = readBytes(file);
  return { config, sources, problems };
});

/** The errors that future posts will cause, reported now as warnings, while their author is still watching. */
async function futureErrors(config: Config, sources: Sources): Promise<Problem[]> {
  const { problems } = await snapshotOf({ ...config, future: true }, sources, new Problems());
  return errorsIn(problems.list).map((error) => ({
    ...error,
    code: 'future-error',
    severity: 'warning',
    message: `future posts will not be published until this error is fixed: ${error.message}`,
  }));
}

let renderCount = 0;

async function render(): Promise<RenderOutcome> {
  const { config, sources, problems } = await readAll();
  const snapshot = await snapshotOf({ ...config, now: Date.now() }, sources, problems);
  const { nextChange } = snapshot.tree;
  const files: RenderedSite['files'] = [];
  const slabs: RenderedSite['slabs'] = [];
  let slab = new Uint8Array(0);
  let start = 0;
  const { pages } = await renderSite(snapshot, (file, content) => {
    const bytes = bytesOf(content);
    if (slabs.length === 0 || start + bytes.length > slab.length) {
      slab = new Uint8Array(Math.max(SLAB_SIZE, bytes.length));
      start = 0;
      slabs.push(slab.buffer);
    }
    slab.set(bytes, start);
    files.push({ file, slab: slabs.length - 1, start, length: bytes.length, hash: hashOf(bytes, 20), version: null });
    start += bytes.length;
  });
  const { effects, renderer } = snapshot.routes;
  const { linkedAssets, inlinedAssets } = effects.used;
  const referenced = [...linkedAssets, ...inlinedAssets].flatMap((asset) => asset.referenced);
  const versioned = [...linkedAssets, ...referenced.flatMap((name) => renderer.assets.get(name) ?? [])];
  const byFile = new Map(versioned.map((asset) => [`assets/${asset.name}`, asset]));
  for (const packed of files) packed.version = byFile.get(packed.file)?.version() ?? null;
  snapshot.problems.assertNone();
  const isFirst = renderCount++ === 0;
  const upcoming = isFirst && nextChange !== null ? await futureErrors(config, sources) : [];
  const rendered = { files, slabs, basePath: config.basePath, pages, nextChange };
  return { rendered, problems: [...snapshot.problems.list, ...upcoming] };
}

parentPort?.on('message', async () => {
  const outcome = await render().catch((thrown): RenderOutcome => {
    if (thrown instanceof SiteError) return { rendered: null, problems: thrown.problems };
    throw thrown;
  });
  stopCompiler();
  await waitForIndexThreads();
  parentPort?.postMessage(outcome, outcome.rendered?.slabs);
});
