import { createHash, createHmac, type Hmac, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import { sendText } from '../responses.ts';

const MAX_BODY_BYTES = 25 * 1024 * 1024;
const MAX_AGE_SECONDS = 300;

/** Compares in constant time. Hashing first makes the lengths equal, so timing reveals nothing about the secret. */
function safeEqual(given: unknown, expected: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return typeof given === 'string' && timingSafeEqual(digest(given), digest(expected));
}

/** Starts the HMAC of Standard Webhooks, which GitLab uses. After `whsec_`, a secret is a Base64 key. */
function standardHmac(headers: IncomingHttpHeaders, secret: string): Hmac {
  const key = secret.startsWith('whsec_') ? Buffer.from(secret.slice('whsec_'.length), 'base64') : secret;
  return createHmac('sha256', key).update(`${headers['webhook-id']}.${headers['webhook-timestamp']}.`);
}

function hasStandardSignature(headers: IncomingHttpHeaders, signature: string): boolean {
  const isRecent = Math.abs(Date.now() / 1000 - Number(headers['webhook-timestamp'])) <= MAX_AGE_SECONDS;
  const signatures = String(headers['webhook-signature']).split(' ');
  return isRecent && signatures.some((given) => safeEqual(given, `v1,${signature}`));
}

function hasVendorSignature(headers: IncomingHttpHeaders, secret: string, signature: string): boolean {
  return (
    safeEqual(headers['x-hub-signature-256'], `sha256=${signature}`) ||
    safeEqual(headers['x-gitea-signature'], signature) ||
    safeEqual(headers['x-gitlab-token'], secret)
  );
}

/** Handles a webhook from GitHub, Gitea or GitLab, and calls `onPush` if it is authentic. The body is not kept. */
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
  // The rest of a rejected body is read and discarded, or the sender might never see the response.
  const rejectTooLarge = (): void => sendText(response, 413, 'The body is over 25 MB.\n');
  if (Number(request.headers['content-length']) > MAX_BODY_BYTES) rejectTooLarge();
  const hmac = createHmac('sha256', secret);
  const standard = standardHmac(request.headers, secret);
  let size = 0;
  request.on('data', (chunk: Buffer) => {
    size += chunk.length;
    if (size > 2 * MAX_BODY_BYTES) request.destroy();
    else if (response.headersSent) return;
    else if (size > MAX_BODY_BYTES) rejectTooLarge();
    else for (const each of [hmac, standard]) each.update(chunk);
  });
  request.on('end', () => {
    if (response.headersSent) return;
    const isAuthentic =
      hasVendorSignature(request.headers, secret, hmac.digest('hex')) ||
      hasStandardSignature(request.headers, standard.digest('base64'));
    if (!isAuthentic) return sendText(response, 401, 'The signature or token is wrong.\n');
    sendText(response, 202, 'Reloading.\n');
    onPush();
  });
}
