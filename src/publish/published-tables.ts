import { at, type Problems } from '../base/problems.ts';
import type { UsedFiles } from '../render/effects.ts';
import type { SourceFile } from '../source/files/read.ts';
import type { Tree } from '../tree/core/tree.ts';

/** Reports the CSV files that were read as data, and that are published although nothing links to them. */
export function checkPublishedTables(
  { trees }: Tree,
  read: ReadonlySet<SourceFile>,
  { linkedFiles }: UsedFiles,
  problems: Problems,
): void {
  for (const { file, address } of read.size > 0 ? trees.flatMap(({ files }) => files) : []) {
    if (!file || !read.has(file) || linkedFiles.has(address.path)) continue;
    const message = `this file is read as data, but the whole file is also published at ${address.path}, although nothing links to it. To keep it private, set the option "dataFiles: [${file.path}]".`;
    problems.hint('public-data', at(file.label), message);
  }
}
