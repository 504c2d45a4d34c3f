import { on } from 'node:events';
import { serialize } from 'node:v8';
import { type MessagePort, parentPort } from 'node:worker_threads';
import { importEsm } from '../../base/libraries.ts';
import { messageOf } from '../../base/problems.ts';
import type { IndexAnswer, IndexRequest } from './index-thread.ts';
import { PagefindProcess, ProcessFailure } from './pagefind-process.ts';

const port = parentPort as MessagePort;

// Pagefind's interface logs a stack trace for each write that finds its process gone. gen reports the cause itself.
console.error = () => {};

function answerFailure(thrown: unknown): void {
  port.postMessage({ failure: messageOf(thrown), hasRun: thrown instanceof ProcessFailure } satisfies IndexAnswer);
}

function answerFiles(files: Map<string, Uint8Array>): void {
  // One buffer moves to the other thread at no cost, where thousands would each be copied.
  const packed = serialize(files);
  port.postMessage({ packed } satisfies IndexAnswer, [packed.buffer as ArrayBuffer]);
}

async function serve(): Promise<void> {
  const requests = on(port, 'message') as AsyncIterable<[IndexRequest]>;
  const pagefind = new PagefindProcess(await importEsm('pagefind'));
  for await (const [request] of requests) {
    if (request === 'stop') break;
    if (request === 'finish') pagefind.files().then(answerFiles).catch(answerFailure);
    else pagefind.add(request);
  }
  pagefind.stop();
}

void serve()
  .catch(answerFailure)
  .finally(() => port.close());
