import type { ServerResponse } from 'node:http';

/** Where the browser gets the script, and where it listens for changes. */
export const CLIENT_PATH = '/-/live.js';
export const EVENTS_PATH = '/-/events';

/** The script in the browser. A hidden tab hangs up, as a browser keeps only six connections to one server. */
export const CLIENT_SCRIPT = `(() => {
  const own = document.currentScript.dataset;
  const scrollKey = 'gen-scroll ' + location.pathname;
  let styles = own.styles;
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
    const isRestored = own.status !== 'error' && sessionStorage.getItem(scrollKey) === null;
    if (isRestored) sessionStorage.setItem(scrollKey, scrollY);
    isLeaving = true;
    history.scrollRestoration = 'manual';
    location.reload();
  }
  function receive({ data }) {
    const version = JSON.parse(data);
    if (version.pages !== own.pages || (own.status === 'error' && version.styles !== styles)) reload();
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
    const mark = document.createElement('aside');
    mark.textContent = own.status === 'draft' ? 'Draft: not published' : 'Future post: not published yet';
    mark.style = 'position:fixed;z-index:9999;inset:auto 1em 1em auto;padding:.4em .8em;border-radius:6px;' +
      'background:#ffd866;color:#3d2e00;font:600 14px system-ui,sans-serif';
    document.body.append(mark);
  }

  // Outside the body and in a shadow tree, it takes no room, and no style or selector of the page meets it.
  function linkInspector() {
    const holder = document.createElement('gen-inspector');
    holder.style = 'all:initial!important;position:fixed!important;z-index:2147483647!important;inset:auto auto 10px calc(50% - 34px)!important';
    const link = Object.assign(document.createElement('a'), { href: '/-/?url=' + encodeURIComponent(location.pathname), textContent: 'Inspect' });
    link.style = 'display:block;padding:4px 10px;border-radius:12px;background:#23272f;color:#fff;font:600 12px/16px system-ui,sans-serif;' +
      'text-decoration:none;box-shadow:0 0 0 1px #fff5';
    holder.attachShadow({ mode: 'open' }).append(link);
    document.documentElement.append(holder);
    addEventListener('beforeprint', () => holder.remove());
    addEventListener('afterprint', () => document.documentElement.append(holder));
  }
  addEventListener('load', () => {
    const saved = sessionStorage.getItem(scrollKey);
    if (saved === null || own.status === 'error' || isLeaving) return;
    sessionStorage.removeItem(scrollKey);
    addEventListener('pagehide', () => isLeaving || (history.scrollRestoration = 'auto'));
    scrollTo({ top: Number(saved), behavior: 'instant' });
  });
  document.addEventListener('visibilitychange', connect);
  connect();
  if ('inspector' in own) linkInspector();
  if (own.status === 'draft' || own.status === 'future') markUnpublished();
})();
`;

/** What the script is told about the page that it is on. */
export type PageStatus = 'published' | 'draft' | 'future' | 'error';

/** Tells browsers of changes. A page knows the version that it was made from, so it cannot miss one. */
export class LiveReload {
  readonly #listeners = new Set<ServerResponse>();
  // Counting from the clock makes pages of an earlier run reload too.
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

  /** Makes every browser reload, or only swap its style sheets. */
  announce(isOnlyStyles: boolean): void {
    this.#styles++;
    if (!isOnlyStyles) this.#pages++;
    for (const listener of this.#listeners) this.#send(listener);
  }

  /** Gives the function that adds the script to a page that is made from the site as it is now. */
  injector(hasInspector: boolean): (page: Buffer, status: PageStatus) => Buffer {
    const versions = `data-pages="${this.#pages}" data-styles="${this.#styles}"${hasInspector ? ' data-inspector' : ''}`;
    return (page, status) => {
      const script = Buffer.from(`<script src="${CLIENT_PATH}" ${versions} data-status="${status}"></script>`);
      const bodyEnd = page.lastIndexOf('</body>');
      const position = bodyEnd < 0 ? page.length : bodyEnd;
      return Buffer.concat([page.subarray(0, position), script, page.subarray(position)]);
    };
  }
}
