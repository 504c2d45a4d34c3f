/// <reference lib="dom" />
import type { NodeLink } from '../answers.ts';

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

/** Queries the preview server. Returns null if there is no such node, or the site cannot be loaded. */
export async function ask<Answer>(question: string, params: Record<string, string> = {}): Promise<Answer | null> {
  const response = await fetch(`/-/ask/${question}?${new URLSearchParams(params)}`, {
    headers: { 'X-Gen-Inspector': '1' },
  });
  if (!response.ok) throw new Error((await response.text()) || response.statusText);
  return response.json();
}

/** Returns a function that redraws an element. If calls overlap, only the last one's result is shown. */
export function createView(id: string, contents: () => Promise<Child[]>): () => Promise<void> {
  let latest = 0;
  return async () => {
    const call = ++latest;
    const children = await contents().catch((thrown: Error) => [
      make('p', { className: 'error' }, `gen serve does not answer: ${thrown.message}`),
    ]);
    if (call === latest) byId(id).replaceChildren(...make('div', {}, ...children).childNodes);
  };
}
