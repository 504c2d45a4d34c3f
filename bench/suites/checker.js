// What checking a theme of 100 templates adds to a build, from the CPU profile of a whole process.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { generatePages } from '../corpus.js';
import { median, remove, startTable, timeProcess } from '../measure.js';
import { GEN, writeSite } from '../tools.js';

const BUILT_IN = fileURLToPath(new URL('../../theme/templates', import.meta.url));
const TEMPLATES = 100;
/** All that runs only to check templates. */
const CHECKING = ['checkTheme', 'programOf', 'checkForForeignTags'];

/** The built-in templates as the site's own, and copies of its layouts and partials that call each other. */
function writeTheme(site) {
  const folder = join(site, 'theme/templates');
  cpSync(BUILT_IN, folder, { recursive: true });
  const paths = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith('.hbs'));
  const copied = paths
    .filter((path) => !path.startsWith('components'))
    .sort()
    .reverse()
    .slice(0, TEMPLATES - paths.length);
  for (const path of copied) {
    const source = readFileSync(join(folder, path), 'utf8').replace(/(?<=\{\{> )[\w-]+/g, (name) =>
      copied.includes(join('includes', `${name}.hbs`)) ? `${name}-copy` : name,
    );
    writeFileSync(join(folder, path.replace('.hbs', '-copy.hbs')), source);
  }
}

/** The milliseconds of a profile that are spent in the checks, and in all that they call or load. */
function timeOfChecks({ nodes, samples, timeDeltas }) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const inside = new Set(
    nodes.filter(({ callFrame }) => CHECKING.includes(callFrame.functionName)).map(({ id }) => id),
  );
  if (inside.size === 0) throw new Error('The profile has no sample of the checker.');
  for (const id of inside) for (const child of byId.get(id).children ?? []) inside.add(child);
  return samples.reduce((sum, id, index) => sum + (inside.has(id) ? timeDeltas[index] : 0), 0) / 1000;
}

export default function ({ runs }) {
  const printRow = startTable(`Checking a theme of ${TEMPLATES} templates`, ['Notes', 'The checks', 'The cold build']);
  for (const count of [100, 10_000]) {
    const site = writeSite('gen', generatePages('note', count), { hasTheme: false });
    writeTheme(site);
    const results = Array.from({ length: runs * 3 }, () => {
      remove(site, 'dist', '.gen');
      const { seconds } = timeProcess([GEN[0], '--cpu-prof', '--cpu-prof-dir=.gen', GEN[1], 'build', '-q'], site);
      const main = readdirSync(join(site, '.gen')).find((name) => /\.0\.\d+\.cpuprofile$/.test(name));
      return [timeOfChecks(JSON.parse(readFileSync(join(site, '.gen', main), 'utf8'))), seconds * 1000];
    });
    printRow(count, ...[0, 1].map((index) => `${Math.round(median(results.map((result) => result[index])))} ms`));
  }
}
