import { loadGraphviz } from '../markdown/diagrams/graphviz.ts';
import { findSiteRoot } from '../source/options/site-above.ts';
import { diagramOf } from '../tree/queries/diagram.ts';
import { toDot, toMermaid } from '../tree/queries/diagram-formats.ts';
import { type Run, UsageError } from './flags.ts';
import { loadForPrinting } from './inspect.ts';
import { printDocument, printJson } from './terminal.ts';

const FORMATS = ['dot', 'mermaid', 'json', 'svg'];

/** `gen graph` */
export const run: Run = async (site = findSiteRoot('.'), flags) => {
  const { format = 'dot', links = false } = flags;
  if (!FORMATS.includes(format)) {
    throw new UsageError(`--format must be one of ${FORMATS.join(', ')}, not "${format}".`);
  }
  const diagram = diagramOf((await loadForPrinting(site, flags)).tree, links);
  if (format === 'json') printJson(diagram);
  else if (format === 'mermaid') printDocument(toMermaid(diagram));
  else printDocument(format === 'svg' ? (await loadGraphviz())(toDot(diagram)) : toDot(diagram));
  return 0;
};
