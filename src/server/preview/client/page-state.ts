/// <reference lib="dom" />
import { whenParsed } from '../../inspector/page/dom.ts';

// Keeps what a reader has done on a page across a reload: scrolling, open `details`, chosen tabs and typed text.

type Control = HTMLElement & Partial<HTMLInputElement & HTMLDetailsElement>;
type ControlValue = string | boolean | string[];

/** A kind of element that has a state. */
interface ControlKind {
  selector: string;
  read(element: Control): ControlValue;
  write(element: Control, value: never): void;
}

/** How to find an element again in a page whose source has changed. */
interface Locator {
  selector: string;
  name: string;
  /** Its index among the elements with that name, and among all that match the selector. */
  nth: number;
  index: number;
  count: number;
}

interface SavedState {
  controls: [Locator, ControlValue][];
  scrolled: [Locator, left: number, top: number][];
  window: [left: number, top: number];
  focus: [Locator, start: number | null, end: number | null] | null;
}

/** Tells the page's scripts, so that a search box shows its results again. */
function notify(element: Element): void {
  for (const type of ['input', 'change']) element.dispatchEvent(new Event(type, { bubbles: true }));
}

function byProperty(selector: string, property: 'checked' | 'value' | 'innerHTML'): ControlKind {
  return {
    selector,
    read: (element) => element[property] ?? '',
    write: (element, value) => notify(Object.assign(element, { [property]: value })),
  };
}

function optionsOf(select: Element): HTMLOptionElement[] {
  return Array.from(select.querySelectorAll('option'));
}

const KINDS: readonly ControlKind[] = [
  { selector: 'details', read: ({ open = false }) => open, write: (element, open) => Object.assign(element, { open }) },
  {
    selector: '[role="tab"]',
    read: ({ ariaSelected }) => ariaSelected === 'true',
    write: (tab, isOn) => isOn && tab.click(),
  },
  byProperty('input:is([type="radio"], [type="checkbox"])', 'checked'),
  // A password is never stored.
  byProperty(
    'textarea, input:not([type="radio"], [type="checkbox"], [type="password"], [type="file"], [type="hidden"])',
    'value',
  ),
  byProperty('[contenteditable]:not([contenteditable="false"])', 'innerHTML'),
  {
    selector: 'select',
    read: (select) => optionsOf(select).flatMap(({ selected, value }) => (selected ? value : [])),
    write(select, values: string[]) {
      for (const option of optionsOf(select)) option.selected = values.includes(option.value);
      notify(select);
    },
  },
];

function all(selector: string): Control[] {
  return Array.from(document.querySelectorAll<Control>(selector));
}

/** What a reader would know an element by. The names of radio buttons are generated, so their labels come first. */
function nameOf(element: Control): string {
  const label = element.matches('details') ? element.querySelector('summary') : element.labels?.[0];
  const text = (element.matches('[role="tab"]') ? element : label)?.textContent?.trim();
  return (
    (!element.matches('textarea, select') && text) || element.id || element.getAttribute('name') || element.className
  );
}

function locate(element: Control, selector = element.localName): Locator {
  const [elements, name] = [all(selector), nameOf(element)];
  const nth = elements.filter((other) => nameOf(other) === name).indexOf(element);
  return { selector, name, nth, index: elements.indexOf(element), count: elements.length };
}

/** An element whose name has been edited is found by its position, if no other has been added or removed. */
function find({ selector, name, nth, index, count }: Locator): Control | undefined {
  const elements = all(selector);
  return (
    elements.filter((other) => nameOf(other) === name)[nth] ?? (elements.length === count ? elements[index] : undefined)
  );
}

export class PageState {
  readonly #key: string;
  /** Only what differs from these is kept, so that an edit of a default value shows. */
  readonly #initial = new WeakMap<Element, string>();
  readonly #scrolled = new Set<Element>();
  #isSaved = false;

  constructor(path: string) {
    this.#key = `gen-state ${path}`;
    addEventListener('scroll', ({ target }) => target instanceof Element && this.#scrolled.add(target), true);
    whenParsed(() => {
      for (const { selector, read } of KINDS)
        for (const element of all(selector)) this.#initial.set(element, String(read(element)));
    });
    const saved: SavedState | null = JSON.parse(sessionStorage.getItem(this.#key) ?? 'null');
    if (saved) this.#restore(saved);
  }

  #restore({ controls, scrolled, window: [left, top], focus }: SavedState): void {
    const scroll = (): void => {
      for (const [locator, x, y] of scrolled) find(locator)?.scrollTo({ left: x, top: y, behavior: 'instant' });
      scrollTo({ left, top, behavior: 'instant' });
    };
    const restoreControls = (): void => {
      if (focus) find(focus[0])?.focus({ preventScroll: true });
      for (const [locator, value] of controls) {
        const [element, kind] = [find(locator), KINDS.find(({ selector }) => selector === locator.selector)];
        if (element && kind && String(kind.read(element)) !== String(value)) kind.write(element, value as never);
      }
      if (focus && focus[1] !== null) find(focus[0])?.setSelectionRange?.(focus[1], focus[2]);
      scroll();
    };
    // A listener on the window runs after the page's own, which may set up its tabs.
    addEventListener('DOMContentLoaded', restoreControls);
    // Images and fonts may have moved the page since.
    addEventListener('load', () => {
      if (this.#isSaved) return;
      scroll();
      sessionStorage.removeItem(this.#key);
      addEventListener('pagehide', () => {
        if (!this.#isSaved) history.scrollRestoration = 'auto';
      });
    });
  }

  /** Stores the state for the next load of this page that is not an error page. */
  save(): void {
    this.#isSaved = true;
    history.scrollRestoration = 'manual';
    // The page is still loading, and the state before it has not been restored yet.
    if (sessionStorage.getItem(this.#key) !== null) return;
    const controls = KINDS.flatMap(({ selector, read }) =>
      all(selector)
        .filter((element) => String(read(element)) !== this.#initial.get(element))
        .map((element): SavedState['controls'][number] => [locate(element, selector), read(element)]),
    );
    const scrolled = [...this.#scrolled].filter(({ isConnected }) => isConnected);
    const focused = document.activeElement as Control | null;
    const state: SavedState = {
      controls,
      scrolled: scrolled.map((element) => [locate(element as Control), element.scrollLeft, element.scrollTop]),
      window: [scrollX, scrollY],
      focus: focused?.matches('input, textarea, [contenteditable]')
        ? [locate(focused), focused.selectionStart ?? null, focused.selectionEnd ?? null]
        : null,
    };
    sessionStorage.setItem(this.#key, JSON.stringify(state));
  }
}
