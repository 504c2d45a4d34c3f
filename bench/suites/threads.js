// Where a second thread for Markdown starts to pay.
import { generatePages } from '../corpus.js';
import { inTurn, ratio, startTable, timeAndMemory } from '../measure.js';
import { buildCold, writeSite } from '../tools.js';

export default function ({ runs }) {
  const printRow = startTable('Threads', ['Markdown', 'One thread', 'Two threads', 'Ratio']);
  for (const count of [250, 1000, 2000, 4000, 8000]) {
    const pages = generatePages('post', count);
    const site = writeSite('gen', pages);
    const withThreads = (GEN_THREADS) => () => buildCold('gen', site, pages, { env: { GEN_THREADS } });
    const { one, two } = inTurn(runs, { one: withThreads('1'), two: withThreads('2') });
    const megabytes = pages.reduce((sum, { body }) => sum + body.length, 0) / 2 ** 20;
    printRow(`${Math.round(megabytes)} MB`, timeAndMemory(one), timeAndMemory(two), ratio(two, one));
  }
}
