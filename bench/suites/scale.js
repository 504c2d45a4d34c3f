// 100,000 short notes, and a million. It needs 15 GB of disk.
import { generatePages } from '../corpus.js';
import { ratio, remove, startTable, timeAndMemory } from '../measure.js';
import { buildCold, writeSite } from '../tools.js';

export default function () {
  const printRow = startTable('Scale, one run each', ['Notes', 'gen', '÷ the first']);
  let first;
  for (const count of [100_000, 1_000_000]) {
    const pages = generatePages('note', count);
    const site = writeSite('gen', pages);
    const result = buildCold('gen', site, pages);
    first ??= result;
    printRow(count, timeAndMemory(result), ratio(result, first));
    remove(site, '.');
  }
}
