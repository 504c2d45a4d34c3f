import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { Server as NetServer, type Socket } from 'node:net';
import { listen, type RunningServer } from '../listen.ts';
import { requireRead, sendText } from '../responses.ts';
import { type HostSource, type LoadListener, Publisher } from './publisher.ts';
import { answerWebhook } from './webhook.ts';

/** Where the public server listens, and the secret that turns its webhook on. */
export interface HostAddress {
  port: number;
  host: string;
  secret: string | undefined;
}

const TIME_LIMITS = { headersTimeout: 10_000, requestTimeout: 30_000, connectionsCheckingInterval: 1000 };
const IDLE_LIMIT = 60_000;
const GRACE = 10_000;

function answer(
  request: IncomingMessage,
  response: ServerResponse,
  publisher: Publisher,
  secret: string | undefined,
): void {
  const { url = '' } = request;
  const control = url.startsWith('/-/') ? url.split('?', 1)[0] : undefined;
  const { site, health } = publisher;
  if (control === '/-/reload') {
    if (secret) answerWebhook(request, response, secret, () => publisher.reload());
    else sendText(response, 404, 'Not found.\n');
  } else if (requireRead(request, response)) {
    if (control === '/-/health') {
      sendText(response, site ? 200 : 503, `${JSON.stringify(health)}\n`, { 'Content-Type': 'application/json' });
    } else if (site) site.answer(request, response);
    else sendText(response, 503, 'The site is not ready yet.\n', { 'Retry-After': 5 });
  }
}

/** Starts the public server. It listens at once, and answers 503 until the first load is done. */
export async function startHost(
  source: HostSource,
  { port, host, secret }: HostAddress,
  onLoad: LoadListener,
): Promise<RunningServer & { reload(): void }> {
  const server = createServer(TIME_LIMITS).setTimeout(IDLE_LIMIT);
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
  const origin = await listen(server, port, host);
  const publisher = new Publisher(source, onLoad);
  server.on('request', (request, response) => answer(request, response, publisher, secret));
  publisher.reload();
  return {
    origin,
    reload: () => publisher.reload(),
    /** Takes no new connections, and lets the responses that are under way finish. */
    async stop(): Promise<void> {
      publisher.stop();
      // To Node a connection is idle once its response has been queued, so its own `close` would cut off a large one.
      const sweep = setInterval(() => {
        if ([...sockets].every((socket) => socket.writableLength === 0)) server.closeIdleConnections();
      }, 20);
      const deadline = setTimeout(() => server.closeAllConnections(), GRACE);
      await new Promise((resolve) => NetServer.prototype.close.call(server, resolve));
      clearInterval(sweep);
      clearTimeout(deadline);
    },
  };
}
