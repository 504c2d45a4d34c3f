// Tells a data file's path in the content from a link to that file, since templates print both.
import { HOOK } from '../markdown/calls/hooks.ts';
import { textOfHtml } from '../markdown/html/html-text.ts';
import type { Entry } from '../tree/core/entry.ts';
import type { Tree } from '../tree/core/tree.ts';
import { stringsIn } from '../tree/links/page-references.ts';

function textsInCalls({ document }: Entry, prefix = ''): string[] {
  return document.slots.flatMap((slot) =>
    slot.kind === 'call' && slot.name.startsWith(prefix) ? stringsIn([slot.args, slot.source]) : [],
  );
}

/** Whether the content has a data file's path inside a longer text, as a page that says "edit /config.yaml" does. */
export function contentMentions({ trees, config }: Tree, { address }: Entry): boolean {
  const paths = [address.path, address.url.slice(config.basePath.length - 1)];
  const isIn = (text: string | Buffer): boolean => paths.some((path) => text !== path && text.includes(path));
  const isInPage = (page: Entry): boolean =>
    [page.document.html, page.facts.title, ...stringsIn(page.data.values), ...textsInCalls(page)].some(isIn);
  return trees.some(
    ({ config: { meta }, records: { dataFiles, includes }, allPages }) =>
      [...dataFiles, ...includes.values()].some((record) => 'bytes' in record && isIn(record.bytes)) ||
      stringsIn(meta).some(isIn) ||
      allPages.some(isInPage),
  );
}

/** The texts that a template may print as one value, and that are never links: titles, tags, descriptions and code. */
export function shortTextsOf({ trees }: Tree): string[] {
  return trees
    .flatMap(({ allPages }) => allPages)
    .flatMap((page) => {
      const { facts, data, document } = page;
      const { html, excerpt, headings } = document;
      return [
        ...stringsIn([facts.title, facts.shortTitle, facts.tagNames, data.values.description, data.values.summary]),
        ...headings.map(({ title }) => title),
        ...textsInCalls(page, HOOK).map((text) => text.trim()),
        textOfHtml(html.toString('utf8', excerpt.start, excerpt.end)),
      ];
    });
}
