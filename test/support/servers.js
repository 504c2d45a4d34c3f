import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { expect, onTestFinished } from 'vitest';
import { GEN } from './sites.js';

/** One request, with nothing added to it and nothing decoded. */
export function send(origin, path, { body, ...options } = {}) {
  const { hostname, port } = new URL(origin);
  return new Promise((resolve, reject) => {
    request({ hostname, port, path, agent: false, ...options }, async (response) => {
      const bytes = Buffer.concat(await response.toArray());
      resolve({ status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() });
    })
      .on('error', reject)
      .end(body);
  });
}

/** Starts `gen serve` or `gen host` as a real process on loopback. It ends with the test. */
export async function start(folder, args, { env = {}, port = ['-p', '0'], command = GEN } = {}) {
  const child = spawn(process.execPath, [command, ...args, '--host', '127.0.0.1', ...port], {
    cwd: folder,
    env: { ...process.env, ...env },
  });
  const exited = once(child, 'exit').then(([code]) => code);
  onTestFinished(() => child.kill() && exited);
  let log = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      log += chunk;
    });
  }
  const address = /at (http:\/\/127\.0\.0\.1:\d+)/;
  await expect.poll(() => log).toMatch(address);
  const origin = address.exec(log)[1];
  const get = (path, options) => send(origin, path, options);
  return {
    child,
    exited,
    origin,
    get,
    log: () => log,
    text: async (path) => (await get(path)).text,
    status: async (path) => (await get(path)).status,
  };
}

/** Starts `gen host`, and waits for its first load. */
export async function startHost(folder, args = [], env = {}) {
  const server = await start(folder, ['host', ...args], { env });
  const health = async () => JSON.parse(await server.text('/-/health'));
  await expect.poll(async () => (await health()).loads + (await health()).errors.length).toBeGreaterThan(0);
  return { ...server, health };
}
