// From a keystroke to the answer of `gen lsp`, and the time of `gen mv`.
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { generatePages } from '../corpus.js';
import { median, startTable, timeProcess } from '../measure.js';
import { GEN, sourceOf, textOf, writeSite } from '../tools.js';

/** Long enough for the reload after one keystroke to end before the next is measured. */
const PAUSE = 2000;
const TEMPLATE = 'theme/templates/layouts/file.hbs';

/** Notes with a wikilink and a relative link each. */
function linkedNotes(count) {
  return generatePages('note', count).map((page, index, pages) => {
    const [next, far] = [pages[(index + 1) % count], pages[(index * 7) % count]];
    return { ...page, body: `${page.body}\n\n[[${next.name}]] [more](../${far.folder}/${far.name}.md)\n` };
  });
}

async function startEditor(site) {
  const child = spawn(GEN[0], [GEN[1], 'lsp'], { cwd: site, stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  let [version, onDiagnostics] = [0, () => {}];
  connection.onNotification('textDocument/publishDiagnostics', (sent) => onDiagnostics(sent));
  connection.listen();
  await connection.sendRequest('initialize', { processId: null, rootUri: pathToFileURL(site).href, capabilities: {} });
  const opened = new Set();
  const type = (path, text) => {
    const textDocument = { uri: pathToFileURL(join(site, path)).href, version: ++version };
    if (opened.has(path))
      connection.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text }] });
    else
      connection.sendNotification('textDocument/didOpen', { textDocument: { ...textDocument, languageId: '', text } });
    opened.add(path);
    const lines = text.split('\n');
    return { textDocument, position: { line: lines.length - 1, character: lines.at(-1).length } };
  };
  return {
    stop: () => child.kill(),
    diagnose: (path, text, word) =>
      new Promise((resolve) => {
        onDiagnostics = ({ diagnostics }) => diagnostics.some(({ message }) => message.includes(word)) && resolve();
        type(path, text);
      }),
    async ask(method, path, text) {
      const answer = await connection.sendRequest(`textDocument/${method}`, type(path, text));
      if (!(answer?.items?.length || answer?.contents))
        throw new Error(`No answer for ${JSON.stringify(text.slice(-30))}.`);
    },
  };
}

export default async function ({ runs }) {
  for (const count of [1000, 10_000]) {
    const pages = linkedNotes(count);
    const site = writeSite('gen', pages);
    const [path, text] = [sourceOf(pages[0]), textOf(pages[0])];
    const last = pages.at(-1).name;
    const editor = await startEditor(site);
    const printRow = startTable(`gen lsp with ${count} notes`, ['From a keystroke to', 'Median', 'Slowest']);
    const measure = async (name, act, times = runs * 3) => {
      const results = [];
      for (let number = 0; number < times; number++) {
        await sleep(PAUSE);
        const started = performance.now();
        await act(number);
        results.push(performance.now() - started);
      }
      printRow(name, ...[median(results), Math.max(...results)].map((time) => `${Math.round(time)} ms`));
    };
    const complete = (file, typed) => (number) => editor.ask('completion', file, typed(number));
    await measure('The first diagnostics', () => editor.diagnose(path, `${text}[[first]]`, 'first'), 1);
    await measure('Diagnostics in a page', (number) =>
      editor.diagnose(path, `${text}[[no${number}x]]`, `no${number}x`),
    );
    await measure('Diagnostics that need the whole site', (number) =>
      editor.diagnose(path, `---\nparents: [no${number}y]\n---\n`, `no${number}y`),
    );
    await measure(
      'Completion of a wikilink',
      complete(path, (number) => `${text}${number} [[${number % 2 ? last : ''}`),
    );
    await measure(
      'Completion of a path',
      complete(path, (number) => `${text}${number} [a](${number % 2 ? last : ''}`),
    );
    await measure(
      'Completion of a tag',
      complete(path, (number) => `---\ntitle: T${number}\ntags: [`),
    );
    await measure('Diagnostics in a template', (number) =>
      editor.diagnose(TEMPLATE, `{{no${number}x}}`, `no${number}x`),
    );
    await measure(
      'Completion of a property',
      complete(TEMPLATE, (number) => `${number}{{#each siblings}}{{`),
    );
    await measure(
      'Completion of a key of data',
      complete(TEMPLATE, (number) => `${number}{{data.`),
    );
    await measure('A hover, with its reload', (number) => editor.ask('hover', TEMPLATE, `${number}{{parent.title`));
    editor.stop();
    const { seconds } = timeProcess([...GEN, 'mv', path, 'content/moved.md'], site);
    printRow('gen mv of a page, as a whole', `${Math.round(seconds * 1000)} ms`, '');
  }
}
