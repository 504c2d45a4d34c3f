// From a save to the new page, beside the first release and `hugo server`. Also pages during a search, and memory.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { generatePages } from '../corpus.js';
import { milliseconds, ratio, startServer, startTable, summarize } from '../measure.js';
import { RELEASES, sourceOf, TOOLS, textOf, WITH_SEARCH, writeSite } from '../tools.js';

/** A writer does not save twice within this many milliseconds, and both watchers would wait to gather such saves. */
const PAUSE = 1000;

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return String(port);
}

async function commandOf(tool) {
  if (tool === 'hugo') return ['hugo', 'server', '--bind', '127.0.0.1', '-p', await freePort()];
  return [...TOOLS[tool].command.slice(0, 2), 'serve', '-p', '0'];
}

async function startPreview(tool, pages, meta) {
  const site = writeSite(tool, pages, { meta });
  const { child, origin } = await startServer(await commandOf(tool), site);
  // Hugo serves files from the disk while it rewrites them, so a response may be cut short.
  const textAt = async (path) =>
    (await fetch(origin + path)).text().catch((thrown) => (tool === 'hugo' ? '' : Promise.reject(thrown)));
  const edit = async (number) => {
    const page = pages[number % pages.length];
    const started = performance.now();
    writeFileSync(join(site, sourceOf(page)), textOf({ ...page, body: `Edit${number}x\n\n${page.body}` }));
    while (!(await textAt(`/${page.folder}/${page.name}/`)).includes(`Edit${number}x`)) {
      if (performance.now() - started > 120_000) throw new Error(`${tool} never showed an edit.`);
      await sleep(2);
    }
    return { seconds: (performance.now() - started) / 1000 };
  };
  return { child, edit, textAt };
}

async function withPreviews(tools, pages, use, meta = '') {
  const previews = [];
  try {
    for (const tool of tools) previews.push(await startPreview(tool, pages, meta));
    await use(...previews);
  } finally {
    for (const { child } of previews) child.kill('SIGKILL');
  }
}

async function measureSaves(runs, others) {
  const printRow = startTable('From a save to the new page', ['Posts', 'gen', ...others.map((peer) => `÷ ${peer}`)]);
  for (const count of [1000, 10_000]) {
    await withPreviews(['gen', ...others], generatePages('post', count), async (...previews) => {
      const times = previews.map(() => []);
      for (let number = 0; number < runs * 3; number++)
        for (const [index, { edit }] of previews.entries())
          times[index].push(await sleep(PAUSE).then(() => edit(number)));
      const [gen, ...peers] = times.map(summarize);
      printRow(count, milliseconds(gen), ...peers.map((peer) => ratio(gen, peer)));
    });
  }
}

/** Asks for one page after another while a search waits for the index of an edit. */
async function measureSearch({ edit, textAt }) {
  const printRow = startTable('Pages during a search, at 1,000 posts', ['The index', 'Requests', 'Median', 'Slowest']);
  await edit(0);
  await sleep(PAUSE);
  const [started, times] = [performance.now(), []];
  let indexed = null;
  void textAt('/pagefind/pagefind-entry.json').then(() => {
    indexed = { seconds: (performance.now() - started) / 1000 };
  });
  while (!indexed) {
    const asked = performance.now();
    await textAt('/part-0/page-0/');
    times.push({ seconds: (performance.now() - asked) / 1000 });
    await sleep(20);
  }
  const slowest = { seconds: Math.max(...times.map(({ seconds }) => seconds)) };
  printRow(milliseconds(indexed), times.length, milliseconds(summarize(times)), milliseconds(slowest));
}

async function measureMemory({ edit, child }) {
  const printRow = startTable('Memory of gen serve at 1,000 posts', ['After edits', 'Resident']);
  for (let number = 1; number <= 500; number++) {
    await edit(number);
    if (number % 100 > 0) continue;
    const kilobytes = execFileSync('ps', ['-o', 'rss=', '-p', child.pid], { encoding: 'utf8' });
    printRow(number, `${Math.round(kilobytes / 1024)} MB`);
  }
}

export default async function ({ runs, peers }) {
  await measureSaves(
    runs,
    peers.filter((peer) => peer === RELEASES[0] || peer === 'hugo'),
  );
  await withPreviews(['gen'], generatePages('post', 1000), measureSearch, WITH_SEARCH);
  await withPreviews(['gen'], generatePages('post', 1000), measureMemory);
}
