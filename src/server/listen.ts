import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { failure, messageOf, NOWHERE } from '../base/problems.ts';
import { codeOf } from '../base/system-errors.ts';

/** A server that runs. */
export interface RunningServer {
  /** Its address, without a trailing slash. */
  origin: string;
  stop(): Promise<void>;
}

/** Whether a host name can only mean this machine. */
export function isLoopback(host: string): boolean {
  return /^(?:(?:[\w-]+\.)*localhost\.?|127(?:\.\d{1,3}){3}|\[?::1\]?)$/i.test(host);
}

function listenOnce(server: Server, port: number, host: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const succeed = (): void => {
      server.off('error', fail);
      resolve();
    };
    const fail = (error: Error): void => {
      server.off('listening', succeed);
      reject(error);
    };
    server.once('listening', succeed).once('error', fail).listen(port, host);
  });
}

/** Starts listening and gives the address. With `spare` ports, a busy one is passed over for the next. */
export async function listen(server: Server, port: number, host: string, spare = 0): Promise<string> {
  try {
    await listenOnce(server, port, host);
  } catch (thrown) {
    const isBusy = codeOf(thrown) === 'EADDRINUSE';
    if (isBusy && spare > 0) return listen(server, port + 1, host, spare - 1);
    const cause = isBusy ? 'another program uses it' : messageOf(thrown);
    throw failure(
      'listen-failed',
      NOWHERE,
      `cannot listen on port ${port} of ${host}: ${cause}. Choose another with --port or --host.`,
    );
  }
  return `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
}
