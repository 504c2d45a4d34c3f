/// <reference lib="dom" />
import type { NodeLink } from '../answers.ts';

type Child = Element | string | false | null | undefined;

/** An element. Texts only ever go in as texts, as titles and values come from anyone. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child) => typeof child === 'string' || child instanceof Element));
  return element;
}

/** The element of the page with an id. */
export function byId<Found extends HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

/** A link that chooses a node. */
export function linkToNode({ id, title, type, status }: NodeLink): HTMLAnchorElement {
  return make(
    'a',
    { href: `#${encodeURI(id)}`, className: `node ${type}`, title: id },
    title,
    status && make('mark', {}, status),
  );
}

/** Asks the preview. Null where there is no such node, or the site cannot be read. */
export async function ask<Answer>(question: string, params: Record<string, string> = {}): Promise<Answer | null> {
  const response = await fetch(`/-/ask/${question}?${new URLSearchParams(params)}`, {
    headers: { 'X-Gen-Inspector': '1' },
  });
  if (!response.ok) throw new Error((await response.text()) || response.statusText);
  return response.json();
}

/** Makes a function that fills an element. Of calls that overlap, only the last one's result is shown. */
export function filler(id: string, contents: () => Promise<Child[]>): () => Promise<void> {
  let latest = 0;
  return async () => {
    const turn = ++latest;
    const children = await contents().catch((thrown: Error) => [
      make('p', { className: 'error' }, `gen serve does not answer: ${thrown.message}`),
    ]);
    if (turn === latest) byId(id).replaceChildren(...make('div', {}, ...children).childNodes);
  };
}
