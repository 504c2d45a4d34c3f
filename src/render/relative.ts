import { posix } from 'node:path';
import { decodePath, isExternal, splitUrl } from '../base/url-paths.ts';
import { rewriteCssUrls } from '../markdown/html/css-urls.ts';
import { rewriteUrls } from '../markdown/html/html-urls.ts';

/** Changes each URL in the attributes and styles of a page. */
export function rewritePageUrls(html: string, change: (url: string) => string): string {
  return rewriteUrls(html, change).replace(/<style\b[\s\S]*?<\/style>/gi, (style) => rewriteCssUrls(style, change));
}

/** Turns a URL in an output file into one that works from `file://`. */
export type Relativizer = (url: string, file: string) => string;

/** Creates the relativizer of a site. `hasFile` says whether a file is in the output. */
export function createRelativizer(basePath: string, hasFile: (file: string) => boolean): Relativizer {
  return (url, file) => {
    const { path, query, fragment } = splitUrl(url);
    if (path === '' || isExternal(url)) return url;
    const folder = posix.dirname(`/${file}`);
    const isRooted = path.startsWith('/');
    const fromRoot = `${path}/`.startsWith(basePath) ? path.slice(basePath.length) : path.slice(1);
    const target = decodePath(isRooted ? fromRoot : posix.join(folder, path).slice(1));
    const typed = isRooted ? fromRoot : path;
    const isFolder = typed === '' || typed.endsWith('/');
    const ending = isFolder ? 'index.html' : hasFile(posix.join(target, 'index.html')) ? '/index.html' : '';
    const up = isRooted ? '../'.repeat(file.split('/').length - 1) : '';
    // Without `./`, a first segment with a colon in it would be read as a scheme.
    const start = up === '' && isExternal(typed) ? './' : up;
    return start + typed + ending + query + fragment;
  };
}
