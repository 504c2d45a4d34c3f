import { readFileSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { join } from 'node:path';
import { PACKAGE_FOLDER } from '../../base/package.ts';
import { splitUrl } from '../../base/url-paths.ts';
import { isLoopback } from '../listen.ts';
import type { LiveSite } from '../preview/live-site.ts';
import { contentTypeOf } from '../requests.ts';
import { sendText } from '../responses.ts';
import { answerQuestion } from './questions.ts';

/** Where the inspector is. */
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

/** No other page can set this header without asking first, which the preview never allows. */
function isFromOwnPage({ headers }: IncomingMessage): boolean {
  return 'x-gen-inspector' in headers && (headers['sec-fetch-site'] ?? 'same-origin') === 'same-origin';
}

/** Whether a URL is the inspector's. */
export function isForInspector(url: string): boolean {
  const name = url.startsWith(INSPECTOR_PATH) ? splitUrl(url).path.slice(INSPECTOR_PATH.length) : null;
  return name !== null && (FILES.has(name) || name.startsWith('ask/'));
}

/** Answers for the inspector. It shows drafts and runs templates, so it only talks to its own page on this machine. */
export async function inspect(request: IncomingMessage, response: ServerResponse, site: LiveSite): Promise<void> {
  const { path, query } = splitUrl(request.url ?? '');
  const name = path.slice(INSPECTOR_PATH.length);
  const file = FILES.get(name);
  const { origin, host } = request.headers;
  if (
    !isLocal(request) ||
    (origin !== undefined && origin !== `http://${host}`) ||
    (!file && !isFromOwnPage(request))
  ) {
    return sendText(response, 403, 'The inspector only answers to its own page, on the machine that runs gen.\n');
  }
  if (file) {
    const text = readFileSync(join(PACKAGE_FOLDER, 'lib', 'inspector', file), 'utf8');
    return sendText(response, 200, text, { ...HEADERS, 'Content-Type': contentTypeOf(file) });
  }
  const loaded = await site.current();
  const answer = await answerQuestion(name.slice('ask/'.length), new URLSearchParams(query), loaded);
  site.report(loaded.snapshot?.problems.list ?? []);
  sendText(response, 200, JSON.stringify(answer), { ...HEADERS, 'Content-Type': 'application/json' });
}
