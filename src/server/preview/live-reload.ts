import type { ServerResponse } from 'node:http';

/** The URLs of the client script and of its event stream. */
export const CLIENT_PATH = '/-/live.js';
export const EVENTS_PATH = '/-/events';

/** The client script. A hidden tab disconnects, since a browser opens at most six connections to one server. */
export const CLIENT_SCRIPT = `(() => {
  const page = document.currentScript.dataset;
  const scrollKey = 'gen-scroll ' + location.pathname;
  let styles = page.styles;
  let events;
  let isLeaving = false;

  function swapStyles() {
    for (const old of document.querySelectorAll('link[rel~="stylesheet"]:not([data-replaced])')) {
      const url = new URL(old.href);
      if (url.origin !== location.origin) continue;
      url.searchParams.set('v', styles);
      const link = old.cloneNode();
      link.href = url;
      link.onload = () => old.remove();
      link.onerror = () => (old.sheet?.cssRules.length ? reload() : old.remove());
      old.dataset.replaced = '';
      old.after(link);
    }
  }

  function reload() {
    const isRestored = page.status !== 'error' && sessionStorage.getItem(scrollKey) === null;
    if (isRestored) sessionStorage.setItem(scrollKey, scrollY);
    isLeaving = true;
    history.scrollRestoration = 'manual';
    location.reload();
  }
  function receive({ data }) {
    const version = JSON.parse(data);
    if (version.pages !== page.pages || (page.status === 'error' && version.styles !== styles)) reload();
    else if (version.styles !== styles) {
      styles = version.styles;
      swapStyles();
    }
  }

  function connect() {
    events?.close();
    if (document.hidden) return;
    events = new EventSource('${EVENTS_PATH}');
    events.onmessage = receive;
  }

  function markUnpublished() {
    const badge = document.createElement('aside');
    badge.textContent = page.status === 'draft' ? 'Draft: not published' : 'Future post: not published yet';
    badge.style = 'position:fixed;z-index:9999;inset:auto 1em 1em auto;padding:.4em .8em;border-radius:6px;' +
      'background:#ffd866;color:#3d2e00;font:600 14px system-ui,sans-serif';
    document.body.append(badge);
  }

  // Outside the body and in a shadow tree, the link is invisible to the page's layout, styles and selectors.
  function linkInspector() {
    const holder = document.createElement('gen-inspector');
    holder.style = 'all:initial!important;position:fixed!important;z-index:2147483647!important;' +
      'inset:auto auto 10px calc(50% - 34px)!important';
    const href = '/-/?url=' + encodeURIComponent(location.pathname);
    const link = Object.assign(document.createElement('a'), { href, textContent: 'Inspect' });
    link.style = 'display:block;padding:4px 10px;border-radius:12px;background:#23272f;color:#fff;' +
      'font:600 12px/16px system-ui,sans-serif;text-decoration:none;box-shadow:0 0 0 1px #fff5';
    holder.attachShadow({ mode: 'open' }).append(link);
    document.documentElement.append(holder);
    addEventListener('beforeprint', () => holder.remove());
    addEventListener('afterprint', () => document.documentElement.append(holder));
  }
  addEventListener('load', () => {
    const saved = sessionStorage.getItem(scrollKey);
    if (saved === null || page.status === 'error' || isLeaving) return;
    sessionStorage.removeItem(scrollKey);
    addEventListener('pagehide', () => isLeaving || (history.scrollRestoration = 'auto'));
    scrollTo({ top: Number(saved), behavior: 'instant' });
  });
  document.addEventListener('visibilitychange', connect);
  connect();
  if ('inspector' in page) linkInspector();
  if (page.status === 'draft' || page.status === 'future') markUnpublished();
})();
`;

/** The status of a page, which is passed to the client script. */
export type PageStatus = 'published' | 'draft' | 'future' | 'error';

/** Notifies browsers of changes. Each page carries the version that it was rendered from, so it cannot miss one. */
export class LiveReload {
  readonly #listeners = new Set<ServerResponse>();
  // Starting at the current time also reloads pages that an earlier process served.
  #pages = Date.now();
  #styles = this.#pages;

  #send(response: ServerResponse): void {
    response.write(`retry: 500\ndata: {"pages":"${this.#pages}","styles":"${this.#styles}"}\n\n`);
  }

  /** Keeps a response open as a stream of events. */
  subscribe(response: ServerResponse): void {
    response.writeHead(200, { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' });
    this.#listeners.add(response.on('close', () => this.#listeners.delete(response)));
    this.#send(response);
  }

  /** Makes every browser reload, or only swap its stylesheets. */
  announce(isOnlyStyles: boolean): void {
    this.#styles++;
    if (!isOnlyStyles) this.#pages++;
    for (const listener of this.#listeners) this.#send(listener);
  }

  /** Returns a function that adds the client script to a page. The version is the one at the time of this call. */
  injector(hasInspector: boolean): (page: Buffer, status: PageStatus) => Buffer {
    const inspector = hasInspector ? ' data-inspector' : '';
    const versions = `data-pages="${this.#pages}" data-styles="${this.#styles}"${inspector}`;
    return (page, status) => {
      const script = Buffer.from(`<script src="${CLIENT_PATH}" ${versions} data-status="${status}"></script>`);
      const bodyEnd = page.lastIndexOf('</body>');
      const position = bodyEnd < 0 ? page.length : bodyEnd;
      return Buffer.concat([page.subarray(0, position), script, page.subarray(position)]);
    };
  }
}
