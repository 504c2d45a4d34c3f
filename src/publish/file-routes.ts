import { isUtf8 } from 'node:buffer';
import { extensionOf } from '../base/locations.ts';
import { precomputed } from '../base/precomputed.ts';
import { at } from '../base/problems.ts';
import { isExternal, outputFileOf, withBasePath } from '../base/url-paths.ts';
import { rewriteCssUrls } from '../markdown/css-urls.ts';
import type { Config } from '../source/config.ts';
import { readBytes, type SourceFile } from '../source/files.ts';
import type { AssetFile } from '../theme/theme-files.ts';
import type { Tree } from '../tree/core/tree.ts';
import { minifyCss, minifyJs } from './minify-assets.ts';
import type { Relativizer } from './relative.ts';
import type { Content, Route } from './route.ts';

function assetContent(
  name: string,
  source: SourceFile,
  { minify, basePath }: Config,
  relativize: Relativizer | null,
): Content {
  const extension = extensionOf(name);
  if (!['.css', '.js', '.mjs'].includes(extension)) return source;
  const bytes = readBytes(source);
  if (!isUtf8(bytes)) return bytes;
  const isCss = extension === '.css';
  let text = bytes.toString();
  if (minify && !/\.min\.\w+$/.test(name)) {
    text = precomputed(extension + text, () => (isCss ? minifyCss(text) : minifyJs(text)));
  }
  if (!isCss) return text;
  // A style sheet cannot call `href`, so its root URLs get the base path here.
  return rewriteCssUrls(text, (url) => {
    if (!url.startsWith('/') || isExternal(url)) return url;
    const hosted = withBasePath(basePath, url);
    return relativize?.(hosted, `assets/${name}`) ?? hosted;
  });
}

/** The route of a file under `/assets/`. */
export function assetRoute(
  name: string,
  { file, isBuiltIn }: AssetFile,
  config: Config,
  relativize: Relativizer | null,
): Route {
  return {
    file: `assets/${name}`,
    isFallback: isBuiltIn,
    place: () => at(file.label),
    content: () => assetContent(name, file, config, relativize),
  };
}

function copyRoute(file: string, source: SourceFile): Route {
  return { file, place: () => at(source.label), content: () => source };
}

/** The routes of what is published as it is: `static/`, attachments, and the files that scripts add. */
export function copiedRoutes(tree: Tree, staticFiles: readonly SourceFile[]): Route[] {
  const published = tree.files.filter((entry) => entry.type === 'asset');
  return [
    ...staticFiles.map((file) => copyRoute(file.path, file)),
    ...published.map(({ address, file }) => copyRoute(outputFileOf(address.path), file as SourceFile)),
    ...tree.records.addedFiles.map(({ path, content, place }) => ({
      file: outputFileOf(path),
      place: () => place,
      content: () => content,
    })),
  ];
}

/** The routes of the data files that are linked to and the images that are embedded. Rendering can add to both. */
export function linkedRoutes({ linkedFiles, embeddedImages }: Tree): Route[] {
  const dataFiles = [...linkedFiles].filter(({ type }) => type === 'data');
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
