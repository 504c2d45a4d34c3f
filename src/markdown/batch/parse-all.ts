import { availableParallelism } from 'node:os';
import { deserialize } from 'node:v8';
import { forcedThreads, startWorker } from '../../base/workers.ts';
import type { MarkdownOptions } from '../construct.ts';
import { loadGraphviz } from '../diagrams/graphviz.ts';
import { type PageBytes, type ParsedPage, parsePage } from '../page.ts';
import { type ParsedBatch, parseBatches, shareWork } from './batches.ts';

/** A callback for the progress of a long step. */
export type Progress = (step: 'reading' | 'writing', done: number, total: number) => void;

// Each thread must load and warm up its own parser, which only pays off with this much text.
const BYTES_PER_THREAD = 8 * 1024 * 1024;
// More is needed without a spare core per thread, as V8's compiler and garbage collector keep one busy for each.
const BYTES_PER_CROWDED_THREAD = 24 * 1024 * 1024;
const MAX_THREADS = 8;

function threadsFor(pages: readonly PageBytes[]): number {
  const forced = forcedThreads();
  if (forced !== null) return Math.min(forced, MAX_THREADS);
  const bytes = pages.reduce((sum, page) => sum + page.bytes.length, 0);
  const cores = availableParallelism();
  const roomy = Math.min(cores / 2, bytes / BYTES_PER_THREAD);
  const crowded = Math.min(cores, bytes / BYTES_PER_CROWDED_THREAD);
  return Math.floor(Math.min(Math.max(roomy, crowded), MAX_THREADS));
}

/** Parses pages, on several threads if there are enough cores and text to make that faster. */
export async function parseAll(
  pages: readonly PageBytes[],
  options: MarkdownOptions,
  progress?: Progress,
): Promise<(ParsedPage | null)[]> {
  const parses = new Array<ParsedPage | null | undefined>(pages.length).fill(undefined);
  const threads = threadsFor(pages);
  if (threads > 1) {
    const work = shareWork(pages, options);
    const keep = ({ start, parses: batch }: ParsedBatch): void => {
      for (const [index, parse] of batch.entries()) parses[start + index] = parse;
    };
    const finished = Array.from({ length: threads - 1 }, () => {
      const worker = startWorker('parse-worker', work).on('message', (bytes: Uint8Array) => keep(deserialize(bytes)));
      // Pages left over by a failed thread are parsed below.
      return new Promise((resolve) => worker.on('error', () => {}).once('exit', resolve));
    });
    for (const batch of parseBatches(work)) {
      keep(batch);
      progress?.('reading', batch.start, pages.length);
    }
    await Promise.all(finished);
  }
  const all = pages.map((page, index) => {
    const parse = parses[index];
    if (parse !== undefined) return parse;
    progress?.('reading', index, pages.length);
    return parsePage(page, options);
  });
  for (let index = 0; index < all.length; index++) {
    // A diagram that times out unloads Graphviz, and is not tried again.
    while (all[index]?.document.needsGraphviz) {
      await loadGraphviz();
      all[index] = parsePage(pages[index] as PageBytes, options);
    }
  }
  return all;
}
