import { lazyLibrary } from './libraries.ts';

const crypto = lazyLibrary<typeof import('node:crypto')>('node:crypto');

/** A truncated SHA-256, in hexadecimal. */
export function hashOf(content: string | Buffer, length = 32): string {
  return crypto().hash('sha256', content, 'hex').slice(0, length);
}
