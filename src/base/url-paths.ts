/** Percent-encodes a path, except its slashes. */
export function encodePath(path: string): string {
  if (/^[\w/.~-]*$/.test(path)) return path;
  const encoded = encodeURIComponent(path.toWellFormed()).replaceAll('%2F', '/');
  return encoded.replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** Decodes valid percent-escapes, so `100%` is unchanged, and normalizes to NFC. */
export function decodePath(path: string): string {
  const decoded = path.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
  return decoded.normalize('NFC');
}

/** Whether a URL has a scheme or a host. */
export function isExternal(url: string): boolean {
  return /^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(url);
}

/** Prefixes a root-relative URL with the site's origin, if it has one. */
export function absoluteUrl(origin: string | null, url: string): string {
  return origin !== null && url[0] === '/' && url[1] !== '/' ? origin + url : url;
}

/** Splits a URL into its path, its query with the `?`, and its fragment with the `#`. */
export function splitUrl(url: string): { path: string; query: string; fragment: string } {
  const [, path = '', query = '', fragment = ''] = /^([^?#]*)(\?[^#]*)?(#.*)?$/s.exec(url) ?? [];
  return { path, query, fragment };
}

/** Whether a path stays below the folder that it starts from, on every system. */
export function isSafePath(path: string): boolean {
  return !/[\0-\x1f\\]|(?:^|\/)\.+ *(?:\/|$)/.test(path);
}

/** Normalizes a page path: one leading slash, and a trailing one unless it ends in `.html`. */
export function pagePath(typed: string): string {
  return `/${typed}${/\.html?$/i.test(typed) ? '' : '/'}`.replace(/\/{2,}/g, '/');
}

/** The file in the output folder that a path is served from: `blog/index.html` for `/blog/`. */
export function outputFileOf(path: string): string {
  return path.endsWith('/') ? `${path.slice(1)}index.html` : path.slice(1);
}

/** The prefix of a page's children, attachments and pagination: `/a/` for both `/a/` and `/a.html`. */
export function folderPathOf(path: string): string {
  return path.endsWith('/') ? path : `${path.replace(/(?:\/index)?\.html?$/i, '')}/`;
}

/** The path of one page of a paginated list. */
export function pagedPath(path: string, number: number): string {
  return number === 1 ? path : `${folderPathOf(path)}page/${number}/`;
}

/** Adds the base path to a root-relative URL that lacks it. */
export function withBasePath(basePath: string, url: string): string {
  return url.startsWith('/') && !isExternal(url) && !`${url}/`.startsWith(basePath) ? basePath + url.slice(1) : url;
}

/** The URL of a path under the site's base path. */
export function urlOf(basePath: string, path: string): string {
  return basePath + encodePath(path.slice(1));
}

/** Adds a language prefix such as `/de` to a path that lacks it. */
export function withLanguagePrefix(prefix: string, path: string): string {
  return prefix === '' || path.startsWith(`${prefix}/`) ? path : prefix + path;
}

/** Removes a language prefix from a path. */
export function withoutLanguagePrefix(prefix: string, path: string): string {
  return prefix !== '' && path.startsWith(`${prefix}/`) ? path.slice(prefix.length) : path;
}

/** A URL without the site's own scheme and host. Any other URL is returned unchanged. */
export function withoutOrigin(url: string, origin: string | null): string {
  return origin !== null && url.startsWith(`${origin}/`) ? url.slice(origin.length) : url;
}
