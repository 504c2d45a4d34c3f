import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { Server as NetServer, type Socket } from 'node:net';
import { listen, type RunningServer } from '../listen.ts';
import { requireGetOrHead, sendText } from '../responses.ts';
import { type HostSource, type LoadListener, Publisher } from './publisher.ts';
import { answerWebhook } from './webhook.ts';

/** Where the public server listens, and the secret that turns its webhook on. */
interface HostAddress {
  port: number;
  host: string;
  secret: string | undefined;
}

const TIMEOUTS = { headersTimeout: 10_000, requestTimeout: 30_000, connectionsCheckingInterval: 1000 };
const IDLE_TIMEOUT = 60_000;
const SHUTDOWN_TIMEOUT = 10_000;

function answer(request: IncomingMessage, response: ServerResponse, publisher: Publisher, secret?: string): void {
  const { url = '' } = request;
  const control = url.startsWith('/-/') ? url.split('?', 1)[0] : undefined;
  const { site, health } = publisher;
  if (control === '/-/reload') {
    if (secret) answerWebhook(request, response, secret, () => publisher.reload());
    else sendText(response, 404, 'Not found.\n');
  } else if (requireGetOrHead(request, response)) {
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
  const server = createServer(TIMEOUTS).setTimeout(IDLE_TIMEOUT);
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
  const origin = await listen(server, port, host);
  const publisher = new Publisher(source, onLoad);
  server.on('request', (request, response) => answer(request, response, publisher, secret));
  publisher.reload();
  return {
    origin,
    reload: () => publisher.reload(),
    /** Stops accepting connections, and lets responses in progress finish. */
    async stop(): Promise<void> {
      publisher.stop();
      // Node counts a connection as idle once its response is queued, so `server.close` would cut off a large one.
      const closeIdle = setInterval(() => {
        if ([...sockets].every((socket) => socket.writableLength === 0)) server.closeIdleConnections();
      }, 20);
      const deadline = setTimeout(() => server.closeAllConnections(), SHUTDOWN_TIMEOUT);
      await new Promise((resolve) => NetServer.prototype.close.call(server, resolve));
      clearInterval(closeIdle);
      clearTimeout(deadline);
    },
  };
}
