import { readFileSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { join } from 'node:path';
import { PACKAGE_FOLDER } from '../../base/package.ts';
import { splitUrl } from '../../base/url-paths.ts';
import { isLoopback } from '../listen.ts';
import type { LiveSite } from '../preview/live-site.ts';
import { contentTypeOf } from '../requests.ts';
import { requireGetOrHead, requirePost, sendText } from '../responses.ts';
import { runAction } from './actions.ts';
import { answerQuestion } from './questions.ts';

const INSPECTOR_PATH = '/-/';

const FILES = new Map([
  ['', 'index.html'],
  ['inspector.js', 'app.js'],
  ['inspector.css', 'style.css'],
]);
const HEADERS = {
  'Content-Security-Policy': "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
};

/** Whether a request comes from this machine, and not through a proxy or tunnel on it. */
export function isLocal({ socket, headers }: IncomingMessage): boolean {
  const isForwarded = ['forwarded', 'x-forwarded-for', 'x-forwarded-host', 'x-real-ip'].some((name) => name in headers);
  return (
    !isForwarded &&
    isLoopback(socket.remoteAddress?.replace(/^::ffff:/, '') ?? '') &&
    isLoopback((headers.host ?? '').replace(/:\d+$/, ''))
  );
}

/** A cross-origin page needs a CORS preflight to set this header, and the preview never grants one. */
function isFromOwnPage({ headers }: IncomingMessage): boolean {
  return 'x-gen-inspector' in headers && (headers['sec-fetch-site'] ?? 'same-origin') === 'same-origin';
}

export function isForInspector(url: string): boolean {
  const name = url.startsWith(INSPECTOR_PATH) ? splitUrl(url).path.slice(INSPECTOR_PATH.length) : null;
  return name !== null && (FILES.has(name) || /^(?:ask|do)\//.test(name));
}

/** Handles an inspector request. It exposes drafts, runs templates and opens files, so it must be local and same-origin. */
export async function inspect(request: IncomingMessage, response: ServerResponse, site: LiveSite): Promise<void> {
  const { path, query } = splitUrl(request.url ?? '');
  const name = path.slice(INSPECTOR_PATH.length);
  const file = FILES.get(name);
  const { origin, host } = request.headers;
  const isCrossOrigin = origin !== undefined && origin !== `http://${host}`;
  if (!isLocal(request) || isCrossOrigin || (!file && !isFromOwnPage(request))) {
    return sendText(
      response,
      403,
      'The inspector only accepts requests from its own page, on the machine that runs gen.\n',
    );
  }
  const isAction = name.startsWith('do/');
  if (!(isAction ? requirePost : requireGetOrHead)(request, response)) return;
  if (file) {
    const text = readFileSync(join(PACKAGE_FOLDER, 'lib', 'inspector', file), 'utf8');
    return sendText(response, 200, text, { ...HEADERS, 'Content-Type': contentTypeOf(file) });
  }
  const loaded = await site.current();
  const [subject, params] = [name.slice(name.indexOf('/') + 1), new URLSearchParams(query)];
  const answer = await (isAction ? runAction : answerQuestion)(subject, params, loaded);
  site.report(loaded.snapshot?.problems.list ?? []);
  sendText(response, 200, JSON.stringify(answer), { ...HEADERS, 'Content-Type': 'application/json' });
}
