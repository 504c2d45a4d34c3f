import { at } from '../base/problems.ts';
import { outputFileOf } from '../base/url-paths.ts';
import type { Route } from '../features/route.ts';
import type { SourceFile } from '../source/files/read.ts';
import { isShared } from '../tree/building/attachments.ts';
import type { Tree } from '../tree/core/tree.ts';

/** The route of a file that is published as it is. */
export function copyRoute(file: string, source: SourceFile): Route {
  return { file, place: () => at(source.label), content: () => source };
}

/** The routes of what is published as it is: `static/`, attachments, and the files that scripts add. */
export function copiedRoutes(tree: Tree, staticFiles: readonly SourceFile[]): Route[] {
  const published = tree.trees.flatMap((each) =>
    each.files.filter(({ type, file }) => type === 'asset' && !isShared(each, file as SourceFile)),
  );
  return [
    ...staticFiles.map((file) => copyRoute(file.path, file)),
    ...published.map(({ address, file }) => copyRoute(outputFileOf(address.path), file as SourceFile)),
    ...tree.trees
      .flatMap(({ records }) => records.addedFiles)
      .map(({ path, content, place }) => ({
        file: outputFileOf(path),
        place: () => place,
        content: () => content,
      })),
  ];
}

/** The routes of the data files that are linked to and the images that are embedded. Rendering can add to both. */
export function linkedRoutes({ linkedFiles, embeddedImages }: Tree): Route[] {
  // Each language has its own node for a file that they share.
  const dataFiles = [
    ...new Map([...linkedFiles].filter(({ type }) => type === 'data').map((entry) => [entry.file, entry])).values(),
  ];
  return [
    ...dataFiles.map(({ address, file }) => copyRoute(outputFileOf(address.path), file as SourceFile)),
    ...[...embeddedImages].map(([path, bytes]) => ({
      file: outputFileOf(path),
      isFallback: true,
      place: () => at(path),
      content: () => bytes,
    })),
  ];
}
