import { createReadStream } from 'node:fs';
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream';
import parseRange from 'range-parser';

/** Bytes to send, or a file on disk that is streamed. */
export type Body = Buffer | { location: string; length: number };

/** Sends a short text that no cache keeps. */
export function sendText(
  response: ServerResponse,
  status: number,
  text: string,
  headers: OutgoingHttpHeaders = {},
): void {
  response.writeHead(status, {
    'Content-Type': 'text/plain; charset=utf-8',
    'Content-Length': Buffer.byteLength(text),
    'Cache-Control': 'no-store',
    'X-Content-Type-Options': 'nosniff',
    ...headers,
  });
  response.end(text);
}

/** Sends the browser to another URL of the site. */
export function sendRedirect(response: ServerResponse, location: string): void {
  sendText(response, 301, `Moved to ${location}\n`, { Location: location });
}

/** Answers 405 unless a request is a GET or a HEAD, and tells whether it was. */
export function requireRead({ method }: IncomingMessage, response: ServerResponse): boolean {
  if (method === 'GET' || method === 'HEAD') return true;
  sendText(response, 405, 'Only GET and HEAD are allowed.\n', { Allow: 'GET, HEAD' });
  return false;
}

/** The one range of bytes that a request asks for. Several, or a malformed one, get the whole body, as HTTP allows. */
function rangeOf(
  { headers }: IncomingMessage,
  length: number,
  etag: unknown,
): { start: number; end: number } | 'outside' | null {
  if (headers.range === undefined || (headers['if-range'] !== undefined && headers['if-range'] !== etag)) return null;
  const ranges = parseRange(length, headers.range, { combine: true });
  // To ask for more last bytes than there are is to ask for all.
  if (ranges === -1) return /^bytes=-0*[1-9]/.test(headers.range) ? null : 'outside';
  return ranges !== -2 && ranges.type === 'bytes' && ranges.length === 1 ? (ranges[0] ?? null) : null;
}

/** Sends a body, or the range of it that is asked for. */
export function sendBody(
  request: IncomingMessage,
  response: ServerResponse,
  status: number,
  body: Body,
  headers: OutgoingHttpHeaders,
): void {
  const range = status === 200 ? rangeOf(request, body.length, headers.ETag) : null;
  if (range === 'outside') {
    sendText(response, 416, 'The range lies outside the file.\n', { 'Content-Range': `bytes */${body.length}` });
    return;
  }
  const { start, end } = range ?? { start: 0, end: body.length - 1 };
  const partial = range ? { 'Content-Range': `bytes ${start}-${end}/${body.length}` } : {};
  response.writeHead(range ? 206 : status, {
    ...headers,
    ...partial,
    'Accept-Ranges': 'bytes',
    'Content-Length': end - start + 1,
  });
  if (request.method === 'HEAD' || body.length === 0) response.end();
  else if (Buffer.isBuffer(body)) response.end(body.subarray(start, end + 1));
  else pipeline(createReadStream(body.location, { start, end }), response, () => {});
}
