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

/** Runs gen as a real process, which ends with the test. `log` returns all that it has printed so far. */
export function spawnGen(folder, args, { env = {}, command = GEN, stdio } = {}) {
  const child = spawn(process.execPath, [command, ...args], { cwd: folder, env: { ...process.env, ...env }, stdio });
  const exited = once(child, 'exit').then(([code]) => code);
  onTestFinished(() => child.kill() && exited);
  const chunks = [];
  for (const stream of [child.stdout, child.stderr]) stream?.on('data', (chunk) => chunks.push(chunk));
  return { child, exited, log: () => Buffer.concat(chunks).toString() };
}

/** Starts `gen serve` or `gen host` on loopback, and waits until it listens. */
export async function start(folder, args, { port = ['-p', '0'], ...options } = {}) {
  const running = spawnGen(folder, [...args, '--host', '127.0.0.1', ...port], options);
  const address = /at (http:\/\/127\.0\.0\.1:\d+)/;
  await expect.poll(running.log).toMatch(address);
  const origin = address.exec(running.log())[1];
  const get = (path, options) => send(origin, path, options);
  return {
    ...running,
    origin,
    get,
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
