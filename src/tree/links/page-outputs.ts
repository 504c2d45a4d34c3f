import { fileNameOf } from '../../base/locations.ts';
import type { Problem } from '../../base/problems.ts';
import { folderPathOf, urlOf } from '../../base/url-paths.ts';
import { Entry, NONE } from '../core/entry.ts';
import { factsOfFile } from '../core/facts.ts';
import type { DeferredLink, Tree } from '../core/tree.ts';
import { indexOf } from './lookups.ts';

/** The asset entry of a file that a template of `page-outputs/` makes beside a page. */
export function pageOutputOf(page: Entry, name: string): Entry {
  return page.cached(`output ${name}`, () => {
    const { tree, facts, depth } = page;
    const path = folderPathOf(page.address.path) + name;
    const entry = new Entry(tree, 'asset', null);
    entry.setFacts(factsOfFile(fileNameOf(name), facts.isDraft, facts.isFuture));
    const address = { path, url: urlOf(tree.config.basePath, path), oldPaths: NONE };
    Object.freeze(Object.assign(entry, { outputName: name, parent: page, depth: depth + 1, address }));
    return entry;
  });
}

/** The page output that would have a path, whether or not it is published. */
export function pageOutputAt({ records, trees }: Tree, path: string): Entry | undefined {
  for (const name of records.pageOutputs.filter((each) => path.endsWith(`/${each}`))) {
    const folder = path.slice(0, -name.length);
    for (const tree of trees) {
      const page = indexOf(tree).atPath(folder) ?? indexOf(tree).atPath(`${folder.slice(0, -1)}.html`);
      if (page && !page.file && folderPathOf(page.address.path) === folder) return pageOutputOf(page, name);
    }
  }
  return undefined;
}

/** A link to a page output, which is broken unless a template prints the URL of that output. */
export function deferOutputLink(output: Entry, problem: () => Problem): DeferredLink {
  return { page: output.parent as Entry, number: 1, id: null, output, key: output.address.path, problem };
}
