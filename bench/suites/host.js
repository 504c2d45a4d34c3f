// Requests per second beside a bare node:http server, and 20 reloads under load. All of it stays on loopback.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { generatePages } from '../corpus.js';
import { isInstalled, median, startServer, startTable } from '../measure.js';
import { GEN, writeSite } from '../tools.js';

const RELOADS = 20;
const BARE_SERVER = `const body = require('node:fs').readFileSync('page.html');
  const headers = { 'Content-Type': 'text/html; charset=utf-8', 'Content-Length': body.length };
  const server = require('node:http').createServer((_, response) => response.writeHead(200, headers).end(body));
  server.listen(0, '127.0.0.1', () => console.log('http://127.0.0.1:' + server.address().port));`;

function requestsPerSecond(url) {
  const report = execFileSync('wrk', ['-t1', '-c32', '-d3s', url], { encoding: 'utf8' });
  if (/Non-2xx|Socket errors/.test(report)) throw new Error(report);
  return Number(/Requests\/sec:\s+([\d.]+)/.exec(report)[1]);
}

async function compareWithBare(site, url, runs) {
  writeFileSync(join(site, 'page.html'), await (await fetch(url)).text());
  const bare = await startServer([process.execPath, '-e', BARE_SERVER], site);
  try {
    const rounds = Array.from({ length: runs }, () => [url, bare.origin].map(requestsPerSecond));
    const [gen, plain] = [0, 1].map((index) => median(rounds.map((round) => round[index])));
    startTable('Requests per second', ['gen host', 'node:http', 'Ratio'])(
      Math.round(gen),
      Math.round(plain),
      (gen / plain).toFixed(2),
    );
  } finally {
    bare.child.kill();
  }
}

/** Each edition has its number at both ends of a page. A response is mixed if they differ, or go back in time. */
async function reloadUnderLoad({ child, origin }, stamp, pages) {
  const counts = { answered: 0, failed: 0, mixed: 0 };
  let newest = 0;
  let isDone = false;
  const ask = async (start) => {
    for (let index = start; !isDone; index += 8) {
      const [{ folder, name }, known] = [pages[index % pages.length], newest];
      const response = await fetch(`${origin}/${folder}/${name}/`).catch(() => null);
      const editions = (await response?.text().catch(() => ''))?.match(/(?<=edition-)\d+/g)?.map(Number) ?? [];
      if (!response?.ok || editions.length !== 2) counts.failed++;
      else if (editions[0] !== editions[1] || editions[0] < known) counts.mixed++;
      counts.answered++;
      newest = Math.max(newest, ...editions);
    }
  };
  const clients = Array.from({ length: 8 }, (_, index) => ask(index));
  for (let edition = 1; edition <= RELOADS; edition++) {
    stamp(edition);
    child.kill('SIGHUP');
    while (newest < edition && child.exitCode === null) await sleep(10);
  }
  isDone = true;
  await Promise.all(clients);
  startTable(`${RELOADS} reloads under load`, ['Responses', 'Failed', 'Mixed'])(...Object.values(counts));
}

export default async function ({ runs }) {
  const pages = generatePages('post', 200);
  const site = writeSite('gen', pages, { hasTheme: false });
  const stamp = (edition) =>
    writeFileSync(join(site, 'meta.yaml'), `words: { skip: edition-${edition} }\nfooter: edition-${edition}\n`);
  stamp(0);
  const server = await startServer([...GEN, 'host', '--host', '127.0.0.1', '-p', '0'], site);
  try {
    while (!(await fetch(`${server.origin}/-/health`)).ok) await sleep(50);
    // First, since waiting for wrk blocks this process, which would then reuse connections that have timed out.
    await reloadUnderLoad(server, stamp, pages);
    if (isInstalled('wrk')) await compareWithBare(site, `${server.origin}/part-0/page-0/`, runs);
    else console.log('\nInstall wrk to measure requests per second.');
  } finally {
    server.child.kill();
  }
}
