// From a save to the new page, beside the release and `hugo server`, and the preview's memory over many edits.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { generatePages } from '../corpus.js';
import { median, startServer, startTable } from '../measure.js';
import { GEN, sourceOf, TOOLS, textOf, writeSite } from '../tools.js';

/** A writer does not save twice within this many milliseconds, and both watchers would wait to gather such saves. */
const PAUSE = 1000;

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return String(port);
}

const COMMANDS = {
  gen: async () => [...GEN, 'serve', '-p', '0'],
  release: async () => [...TOOLS.release.command.slice(0, 2), 'serve', '-p', '0'],
  hugo: async () => ['hugo', 'server', '--bind', '127.0.0.1', '-p', await freePort()],
};

async function withPreview(tool, count, use) {
  const pages = generatePages('post', count);
  const site = writeSite(tool, pages);
  const { child, origin } = await startServer(await COMMANDS[tool](), site);
  const edit = async (number) => {
    const page = pages[number % count];
    const started = performance.now();
    writeFileSync(join(site, sourceOf(page)), textOf({ ...page, body: `Edit${number}x\n\n${page.body}` }));
    while (!(await (await fetch(`${origin}/${page.folder}/${page.name}/`)).text()).includes(`Edit${number}x`)) {
      if (performance.now() - started > 120_000) throw new Error(`${tool} never showed an edit.`);
      await sleep(2);
    }
    return performance.now() - started;
  };
  try {
    return await use(edit, child);
  } finally {
    child.kill('SIGKILL');
  }
}

export default async function ({ runs, peers }) {
  const others = peers.filter((peer) => peer in COMMANDS);
  const printRow = startTable('From a save to the new page', [
    'Posts',
    'gen',
    ...others,
    ...others.map((peer) => `gen ÷ ${peer}`),
  ]);
  const latency = async (edit) => {
    const times = [];
    for (let number = 0; number < runs * 3; number++) times.push(await sleep(PAUSE).then(() => edit(number)));
    return Math.round(median(times));
  };
  for (const count of [1000, 10_000]) {
    const gen = await withPreview('gen', count, latency);
    const times = [];
    for (const peer of others) times.push(await withPreview(peer, count, latency));
    printRow(count, ...[gen, ...times].map((time) => `${time} ms`), ...times.map((time) => (gen / time).toFixed(2)));
  }
  const printMemory = startTable('Memory of gen serve at 1,000 posts', ['After edits', 'Resident']);
  await withPreview('gen', 1000, async (edit, { pid }) => {
    for (let number = 1; number <= 500; number++) {
      await edit(number);
      if (number % 100 === 0) {
        printMemory(
          number,
          `${Math.round(execFileSync('ps', ['-o', 'rss=', '-p', pid], { encoding: 'utf8' }) / 1024)} MB`,
        );
      }
    }
  });
}
