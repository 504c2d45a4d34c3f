/// <reference lib="dom" />
import { EVENTS_PATH } from '../../preview/protocol.ts';
import type { ActionAnswer, NodeLink, SourcePlace } from '../answers.ts';

type Child = Element | string | false | null | undefined;

/** Creates an element. Strings become text nodes and never HTML, since titles and values are untrusted. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child) => typeof child === 'string' || child instanceof Element));
  return element;
}

export function byId<Kind extends HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** A link that selects a node. */
export function linkToNode({ id, title, type, status }: NodeLink): HTMLAnchorElement {
  const properties = { href: `#${encodeURI(id)}`, className: `node ${type}`, title: id };
  return make('a', properties, title, status && make('mark', {}, status));
}

async function send<Answer>(method: string, path: string, params: Record<string, string>): Promise<Answer> {
  const response = await fetch(`/-/${path}?${new URLSearchParams(params)}`, {
    method,
    headers: { 'X-Gen-Inspector': '1' },
  });
  if (!response.ok) throw new Error((await response.text()) || response.statusText);
  return response.json();
}

/** Queries the preview server. Returns null if there is no such node, or the site cannot be loaded. */
export function ask<Answer>(question: string, params: Record<string, string> = {}): Promise<Answer | null> {
  return send('GET', `ask/${question}`, params);
}

/** Has the preview server open or eject a file. */
export function act(action: 'open' | 'eject', { path, line }: SourcePlace): Promise<ActionAnswer> {
  return send('POST', `do/${action}`, { path: path ?? '', line: String(line ?? 1) });
}

/** Returns a function that redraws an element. If calls overlap, only the last one's result is shown. */
export function createView(id: string, contents: () => Promise<Child[]>): () => Promise<void> {
  let latest = 0;
  return async () => {
    const call = ++latest;
    const children = await contents().catch((thrown: Error) => [
      make('p', { className: 'error' }, `gen serve is not responding: ${thrown.message}`),
    ]);
    if (call === latest) byId(id).replaceChildren(...make('div', {}, ...children).childNodes);
  };
}

/** Calls a function once the page has been parsed, before its deferred scripts run. */
export function whenParsed(run: () => void): void {
  if (document.readyState === 'loading') document.addEventListener('readystatechange', run, { once: true });
  else run();
}

/** Calls a function with each version of the site, the current one first. */
export function listenForVersions(receive: (version: number) => void): void {
  let events: EventSource | undefined;
  // A hidden tab disconnects, since a browser opens at most six connections to one server.
  const connect = (): void => {
    events?.close();
    if (document.hidden) return;
    events = new EventSource(EVENTS_PATH);
    events.onmessage = ({ data }) => receive(Number(data));
  };
  document.addEventListener('visibilitychange', connect);
  connect();
}
