import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { failure, messageOf, NOWHERE, type Problem, SiteError } from '../../base/problems.ts';
import { outputFileOf } from '../../base/url-paths.ts';
import { bytesOf, type Content, isSourceFile } from '../../features/route.ts';
import type { Snapshot } from '../../publish/snapshot.ts';
import { withFile } from '../../source/files/read.ts';
import type { LoadOptions } from '../../source/options/config.ts';
import { inspect, isForInspector, isLocal } from '../inspector/inspector.ts';
import { isLoopback, listen, type RunningServer } from '../listen.ts';
import { contentTypeOf, notFoundFilesFor, parseRequestTarget, redirectFor } from '../requests.ts';
import { type Body, requireGetOrHead, sendBody, sendRedirect, sendText } from '../responses.ts';
import { errorPage } from './error-page.ts';
import { CLIENT_PATH, CLIENT_SCRIPT, EVENTS_PATH, LiveReload, type PageStatus } from './live-reload.ts';
import { type LiveListener, LiveSite } from './live-site.ts';

/** Where the preview listens. Without a port, it uses the first free one from 3000 on. */
interface PreviewAddress {
  port: number | undefined;
  host: string;
}

const DEFAULT_PORT = 3000;
const SPARE_PORTS = 100;

function statusOf({ tree }: Snapshot, file: string): PageStatus {
  const entry = tree.trees
    .flatMap(({ pages }) => pages)
    .find(({ address, facts }) => (facts.isDraft || facts.isFuture) && outputFileOf(address.path) === file);
  return entry ? (entry.facts.isDraft ? 'draft' : 'future') : 'published';
}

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
  const { snapshot, errors, basePath } = await site.current();
  const inject = live.injector(isLocal(request));
  const wanted = parseRequestTarget(request, basePath);
  const send = (status: number, file: string, content: Content, pageStatus: PageStatus): void => {
    const type = contentTypeOf(file);
    const body = type.startsWith('text/html') ? inject(bytesOf(content), pageStatus) : bodyOf(content);
    const headers = { 'Content-Type': type, 'Cache-Control': 'no-store', 'X-Content-Type-Options': 'nosniff' };
    sendBody(request, response, status, body, headers);
  };
  const sendErrors = (found: readonly Problem[]): void =>
    send(500, 'error.html', errorPage(found, site.folder), 'error');
  if (!snapshot || (errors.length > 0 && (wanted.file?.endsWith('.html') ?? true))) return sendErrors(errors);

  const { routes, problems } = snapshot;
  const known = problems.list.length;
  try {
    const content = wanted.file === null ? null : await routes.contentOf(wanted.file);
    if (wanted.file !== null && content !== null) {
      return send(200, wanted.file, content, statusOf(snapshot, wanted.file));
    }
    const location = await redirectFor(wanted, basePath, async (file) => (await routes.contentOf(file)) !== null);
    if (location !== null) return sendRedirect(response, location);
    let notFound: Content | null = null;
    for (const file of notFoundFilesFor(wanted)) notFound ??= await routes.contentOf(file);
    send(404, '404.html', notFound ?? '', 'published');
  } catch (thrown) {
    const { problems: found } =
      thrown instanceof SiteError ? thrown : failure('internal-error', NOWHERE, messageOf(thrown));
    site.report(found);
    sendErrors(found);
  } finally {
    routes.effects.checkDeferredLinks();
    site.report(problems.list.slice(known));
  }
}

/** Starts the development server. It renders pages on request, and writes no output. */
export async function startPreview(
  folder: string,
  options: LoadOptions,
  { port, host }: PreviewAddress,
  listener: LiveListener,
): Promise<RunningServer & { basePath: string }> {
  const live = new LiveReload();
  const previewOptions = { ...options, drafts: true, future: true, minify: false, isPreview: true };
  const site = new LiveSite(folder, previewOptions, {
    onProblems: listener.onProblems,
    onReload(change) {
      live.announce(change.isOnlyStyles);
      listener.onReload(change);
    },
  });
  const server = createServer((request, response) => {
    // Prevents DNS rebinding: another site could point its own name at this machine, and then read drafts.
    if (isLoopback(host) && !isLoopback((request.headers.host ?? '').replace(/:\d+$/, ''))) {
      return sendText(response, 403, 'This preview only answers to localhost. Use --host to open it to others.\n');
    }
    if (!requireGetOrHead(request, response)) return;
    if (request.url === EVENTS_PATH) live.subscribe(response);
    else if (request.url === CLIENT_PATH) {
      sendText(response, 200, CLIENT_SCRIPT, { 'Content-Type': contentTypeOf(CLIENT_PATH) });
    } else if (isForInspector(request.url ?? ''))
      inspect(request, response, site).catch((thrown) => sendText(response, 500, messageOf(thrown)));
    else answer(request, response, site, live).catch(() => response.destroy());
  });
  const stop = async (): Promise<void> => {
    server.close().closeAllConnections();
    await site.stop();
  };
  try {
    const origin = await listen(server, port ?? DEFAULT_PORT, host, port === undefined ? SPARE_PORTS : 0);
    return { origin, basePath: (await site.current()).basePath, stop };
  } catch (thrown) {
    await stop();
    throw thrown;
  }
}
