import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { messageOf } from '../../base/problems.ts';
import { bytesOf, type Content, isSourceFile } from '../../features/route.ts';
import { withFile } from '../../source/files/read.ts';
import type { LoadOptions } from '../../source/options/config.ts';
import { inspect, isForInspector, isLocal } from '../inspector/inspector.ts';
import { isLoopback, listen, type RunningServer } from '../listen.ts';
import { contentTypeOf, parseRequestTarget } from '../requests.ts';
import { type Body, requireGetOrHead, requirePost, sendBody, sendRedirect, sendText } from '../responses.ts';
import { clientScript, LiveReload, withClient } from './live-reload.ts';
import { type LiveListener, LiveSite } from './live-site.ts';
import { CHANGES_PATH, CLIENT_PATH, EVENTS_PATH } from './protocol.ts';
import { replyTo } from './replies.ts';

/** Where the preview listens. Without a port, it uses the first free one from 3000 on. */
interface PreviewAddress {
  port: number | undefined;
  host: string;
}

const DEFAULT_PORT = 3000;
const SPARE_PORTS = 100;
const MAX_LIST_BYTES = 2 ** 22;

function bodyOf(content: Content): Body {
  return isSourceFile(content)
    ? { location: content.location, length: withFile(content, (_, size) => size) }
    : bytesOf(content);
}

async function answer(
  request: IncomingMessage,
  response: ServerResponse,
  site: LiveSite,
  live: LiveReload,
): Promise<void> {
  const loaded = await site.current();
  const { version } = live;
  const target = parseRequestTarget(request, loaded.basePath);
  const reply = await replyTo(target, loaded, site);
  if ('location' in reply) return sendRedirect(response, reply.location);
  live.noteReply(target.path, reply, version);
  const type = contentTypeOf(reply.file);
  const body = type.startsWith('text/html') ? withClient(reply, version, isLocal(request)) : bodyOf(reply.content);
  const headers = { 'Content-Type': type, 'Cache-Control': 'no-store', 'X-Content-Type-Options': 'nosniff' };
  sendBody(request, response, reply.status, body, headers);
}

async function answerChanges(
  request: IncomingMessage,
  response: ServerResponse,
  site: LiveSite,
  live: LiveReload,
): Promise<void> {
  if (!requirePost(request, response)) return;
  if (!(Number(request.headers['content-length']) <= MAX_LIST_BYTES))
    return sendText(response, 413, 'The list is too long.\n');
  const paths = (await text(request)).split('\n');
  sendText(response, 200, JSON.stringify(await live.changesOf(paths, site)), { 'Content-Type': 'application/json' });
}

/** Starts the development server. It renders pages on request, and writes no output. */
export async function startPreview(
  folder: string,
  options: LoadOptions,
  { port, host }: PreviewAddress,
  listener: LiveListener,
): Promise<RunningServer & { basePath: string; unusedPartials: readonly string[] }> {
  const live = new LiveReload();
  const previewOptions = { ...options, drafts: true, future: true, minify: false, isPreview: true };
  const site = new LiveSite(folder, previewOptions, {
    onProblems: listener.onProblems,
    onOutdated: ({ snapshot }) => snapshot?.routes.folders.cancel(),
    onReload(change) {
      live.announce();
      listener.onReload(change);
    },
  });
  const server = createServer((request, response) => {
    // Prevents DNS rebinding: another site could point its own name at this machine, and then read drafts.
    if (isLoopback(host) && !isLoopback((request.headers.host ?? '').replace(/:\d+$/, ''))) {
      return sendText(
        response,
        403,
        'This preview only accepts requests for localhost. Use --host to allow other hosts.\n',
      );
    }
    if (isForInspector(request.url ?? ''))
      inspect(request, response, site).catch((thrown) => sendText(response, 500, messageOf(thrown)));
    else if (request.url === CHANGES_PATH) answerChanges(request, response, site, live).catch(() => response.destroy());
    else if (!requireGetOrHead(request, response)) return;
    else if (request.url === EVENTS_PATH) live.subscribe(response);
    else if (request.url === CLIENT_PATH)
      sendText(response, 200, clientScript(), { 'Content-Type': contentTypeOf(CLIENT_PATH) });
    else answer(request, response, site, live).catch(() => response.destroy());
  });
  const stop = async (): Promise<void> => {
    server.close().closeAllConnections();
    await site.stop();
  };
  try {
    const origin = await listen(server, port ?? DEFAULT_PORT, host, port === undefined ? SPARE_PORTS : 0);
    const { basePath, snapshot } = await site.current();
    return { origin, basePath, unusedPartials: snapshot?.themeReport.unusedPartials ?? [], stop };
  } catch (thrown) {
    await stop();
    throw thrown;
  }
}
