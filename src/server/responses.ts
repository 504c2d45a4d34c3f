import { createReadStream } from 'node:fs';
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream';
import parseRange from 'range-parser';

/** Bytes to send, or a file on disk that is streamed. */
export type Body = Buffer | { location: string; length: number };

/** Sends a short string, with caching turned off. */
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

export function sendRedirect(response: ServerResponse, location: string): void {
  sendText(response, 301, `Moved to ${location}\n`, { Location: location });
}

/** Returns whether a request is a GET or HEAD. Any other is answered with 405. */
export function requireGetOrHead({ method }: IncomingMessage, response: ServerResponse): boolean {
  if (method === 'GET' || method === 'HEAD') return true;
  sendText(response, 405, 'Only GET and HEAD are allowed.\n', { Allow: 'GET, HEAD' });
  return false;
}

/** The same for a POST. */
export function requirePost({ method }: IncomingMessage, response: ServerResponse): boolean {
  if (method !== 'POST') sendText(response, 405, 'Only POST is allowed.\n', { Allow: 'POST' });
  return method === 'POST';
}

/** The requested byte range. Null, meaning the whole body, for several ranges or a malformed one, as HTTP allows. */
function rangeOf(
  { headers, method }: IncomingMessage,
  length: number,
  etag: unknown,
): { start: number; end: number } | 'unsatisfiable' | null {
  const range = headers.range?.toLowerCase();
  if (method !== 'GET' || !range?.startsWith('bytes=') || (headers['if-range'] ?? etag) !== etag) return null;
  const ranges = parseRange(length, range, { combine: true });
  // A suffix range that is longer than the body selects all of it.
  if (ranges === -1) return /^bytes=-0*[1-9]/.test(range) ? null : 'unsatisfiable';
  return ranges !== -2 && ranges.length === 1 ? (ranges[0] ?? null) : null;
}

/** Answers 412 if `If-Match` rules out this ETag, and returns whether it did. */
export function rejectIfMatchFailure({ headers }: IncomingMessage, response: ServerResponse, etag: unknown): boolean {
  const tags = headers['if-match']?.split(',').map((tag) => tag.trim());
  if (!tags || tags.some((tag) => tag === '*' || tag === etag)) return false;
  sendText(response, 412, 'The file has changed.\n');
  return true;
}

/** Sends a body, or the requested range of it. */
export function sendBody(
  request: IncomingMessage,
  response: ServerResponse,
  status: number,
  body: Body,
  headers: OutgoingHttpHeaders,
): void {
  if (status === 200 && rejectIfMatchFailure(request, response, headers.ETag)) return;
  const range = status === 200 ? rangeOf(request, body.length, headers.ETag) : null;
  if (range === 'unsatisfiable') {
    sendText(response, 416, 'The range is outside the file.\n', { 'Content-Range': `bytes */${body.length}` });
    return;
  }
  const { start, end } = range ?? { start: 0, end: body.length - 1 };
  const partial = range && { 'Content-Range': `bytes ${start}-${end}/${body.length}` };
  const all = { ...headers, ...partial, 'Accept-Ranges': 'bytes', 'Content-Length': end - start + 1 };
  response.writeHead(range ? 206 : status, all);
  if (request.method === 'HEAD' || body.length === 0) response.end();
  else if (Buffer.isBuffer(body)) response.end(body.subarray(start, end + 1));
  else pipeline(createReadStream(body.location, { start, end }), response, () => {});
}
