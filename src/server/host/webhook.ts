import { createHash, createHmac, type Hmac, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import { sendText } from '../responses.ts';

const MAX_BODY_BYTES = 25 * 1024 * 1024;
const MAX_AGE_SECONDS = 300;

/** Compares digests, which have one length, so that the time tells nothing about the secret. */
function isSame(given: unknown, expected: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return typeof given === 'string' && timingSafeEqual(digest(given), digest(expected));
}

/** Starts the signature of Standard Webhooks, which GitLab follows. A secret that starts with `whsec_` holds its key in Base64. */
function standardHmac(headers: IncomingHttpHeaders, secret: string): Hmac {
  const key = secret.startsWith('whsec_') ? Buffer.from(secret.slice('whsec_'.length), 'base64') : secret;
  return createHmac('sha256', key).update(`${headers['webhook-id']}.${headers['webhook-timestamp']}.`);
}

function hasStandardSignature(headers: IncomingHttpHeaders, signature: string): boolean {
  const isRecent = Math.abs(Date.now() / 1000 - Number(headers['webhook-timestamp'])) <= MAX_AGE_SECONDS;
  return (
    isRecent &&
    String(headers['webhook-signature'])
      .split(' ')
      .some((given) => isSame(given, `v1,${signature}`))
  );
}

function isGenuine(headers: IncomingHttpHeaders, secret: string, signature: string): boolean {
  return (
    isSame(headers['x-hub-signature-256'], `sha256=${signature}`) ||
    isSame(headers['x-gitea-signature'], signature) ||
    isSame(headers['x-gitlab-token'], secret)
  );
}

/** Answers a webhook of GitHub, Gitea or GitLab, and calls `onPush` if it is genuine. The body is never stored. */
export function answerWebhook(
  request: IncomingMessage,
  response: ServerResponse,
  secret: string,
  onPush: () => void,
): void {
  if (request.method !== 'POST') {
    sendText(response, 405, 'Only POST is allowed.\n', { Allow: 'POST' });
    return;
  }
  // The rest of a refused body is read and dropped, or the sender might never see the answer.
  const refuseSize = (): void => sendText(response, 413, 'The body is over 25 MB.\n');
  if (Number(request.headers['content-length']) > MAX_BODY_BYTES) refuseSize();
  const hmac = createHmac('sha256', secret);
  const standard = standardHmac(request.headers, secret);
  let size = 0;
  request.on('data', (chunk: Buffer) => {
    size += chunk.length;
    if (size > 2 * MAX_BODY_BYTES) request.destroy();
    else if (response.headersSent) return;
    else if (size > MAX_BODY_BYTES) refuseSize();
    else for (const each of [hmac, standard]) each.update(chunk);
  });
  request.on('end', () => {
    if (response.headersSent) return;
    if (
      !isGenuine(request.headers, secret, hmac.digest('hex')) &&
      !hasStandardSignature(request.headers, standard.digest('base64'))
    ) {
      return sendText(response, 401, 'The signature or token is wrong.\n');
    }
    sendText(response, 202, 'Reloading.\n');
    onPush();
  });
}
