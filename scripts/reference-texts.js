// Reads what the manual says about each property, helper and variable, for hovers in an editor.
import { readFileSync } from 'node:fs';

const [NODE, HELPERS, ...VARIABLES] = [
  'reference/node',
  'reference/helpers',
  'themes/templates',
  'themes/components',
].map((page) => `docs/${page}.md`);

export const REFERENCE_PAGES = [NODE, HELPERS, ...VARIABLES];

/** Each name in the first column of the tables with a heading, and the text of its row. */
function rowsOf(page, heading) {
  const tables = readFileSync(page, 'utf8').match(/(?:^\|.*\r?\n?)+/gm) ?? [];
  return tables.flatMap((table) => {
    const [[first], , ...rows] = table
      .trim()
      .split(/\r?\n/)
      .map((row) =>
        row
          .split(/(?<!\\)\|/)
          .slice(1, -1)
          .map((cell) => cell.trim()),
      );
    return (heading.test(first) ? rows : []).flatMap(([cell, written]) => {
      const names = [...cell.matchAll(/`#?(@?\w+(?:\.\w+)?)[^`]*`/g)].map(([, name]) => name);
      // A link in the manual leads nowhere in an editor.
      const text = written.replace(/\[([^\]]+)\]\((?!http)[^)]*\)/g, '$1').replaceAll('\\|', '|');
      return names.map((name) => [name, text]);
    });
  });
}

/** The texts by kind and name. Of two rows for one name, the first counts. */
export function readReferenceTexts() {
  const tables = {
    properties: rowsOf(NODE, /^Property$/),
    helpers: rowsOf(HELPERS, /^Helper$/),
    paginate: rowsOf(HELPERS, /^Name$/),
    variables: VARIABLES.flatMap((page) => rowsOf(page, /^/)).filter(([name]) => name.startsWith('@')),
  };
  return Object.fromEntries(Object.entries(tables).map(([kind, rows]) => [kind, Object.fromEntries(rows.reverse())]));
}
