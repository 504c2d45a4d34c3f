import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { failure, messageOf, NOWHERE } from '../base/problems.ts';
import { codeOf } from '../base/system-errors.ts';

export interface RunningServer {
  /** Such as `http://127.0.0.1:3000`, without a trailing slash. */
  origin: string;
  stop(): Promise<void>;
}

/** Whether a host name always refers to this machine. */
export function isLoopback(host: string): boolean {
  return /^(?:(?:[\w-]+\.)*localhost\.?|127(?:\.\d{1,3}){3}|\[?::1\]?)$/i.test(host);
}

/** Starts listening and returns the origin. If the port is busy, up to `spare` following ports are tried. */
export async function listen(server: Server, port: number, host: string, spare = 0): Promise<string> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (thrown) {
    const isBusy = codeOf(thrown) === 'EADDRINUSE';
    if (isBusy && spare > 0) return listen(server, port + 1, host, spare - 1);
    const cause = isBusy ? 'another program is using the port' : messageOf(thrown);
    const message = `cannot listen on port ${port} of ${host}: ${cause}. Choose another port with --port, or another address with --host.`;
    throw failure('listen-failed', NOWHERE, message);
  }
  return `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
}
