/// <reference lib="dom" />
import { countOf } from '../../../base/wording.ts';
import type { OriginsAnswer, PageProblemsAnswer, SourcePlace } from '../answers.ts';
import { act, ask, make } from '../page/dom.ts';
import { originOf, rememberStructure } from './origins.ts';
import { HOLDER_STYLE, OVERLAY_STYLE } from './style.ts';

/** Set once the reader has closed the list of problems, which then stays closed in this tab. */
const CLOSED_KEY = 'gen-problems-closed';

function textOfPlace({ path, line }: SourcePlace): string {
  return line === null ? (path ?? '') : `${path}:${line}`;
}

/**
 * The inspector's part of a previewed page: a bar, the page's problems, and the origin of an element. It is outside
 * the body and in a shadow tree, so the page's layout, styles and selectors do not see it.
 */
export class PageOverlay {
  readonly #file: string;
  readonly #isPage: boolean;
  readonly #holder = document.createElement('gen-inspector');
  readonly #panel = make('section', { hidden: true, ariaLabel: 'Inspector' });
  readonly #notice = make('p', { role: 'status' });
  readonly #outline = make('div', { className: 'outline', hidden: true });
  readonly #pickButton = make(
    'button',
    { ariaPressed: 'false', title: 'Click an element to see where it comes from. Alt-click does the same.' },
    'Source',
  );
  readonly #problemsButton = make('button', { hidden: true, ariaExpanded: 'false' });
  #view: 'problems' | 'origin' | null = null;
  #problems: PageProblemsAnswer['problems'] = [];
  #origins: Promise<OriginsAnswer | null> | null = null;
  #outlined: Element | null = null;
  /** The action whose message the panel is waiting for. An earlier one may answer after it. */
  #action: Promise<{ message: string }> | null = null;

  /** `file` is the page's output file. `isPage` is false for an error page, which only gets the link. */
  constructor(file: string, isPage: boolean) {
    this.#file = file;
    this.#isPage = isPage;
    const link = make('a', { href: `/-/?url=${encodeURIComponent(location.pathname)}` }, 'Inspect');
    const bar = make('div', { className: 'bar' }, link, isPage && this.#pickButton, this.#problemsButton);
    const root = this.#holder.attachShadow({ mode: 'open' });
    // A page's Content-Security-Policy could block a `<style>` element.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(OVERLAY_STYLE);
    root.adoptedStyleSheets = [sheet];
    root.append(this.#outline, make('div', { className: 'dock' }, this.#panel, bar));
    this.#holder.style.cssText = HOLDER_STYLE;
    document.documentElement.append(this.#holder);
    if (!isPage) return;
    rememberStructure();
    this.#listen();
    void this.refresh();
  }

  get #isPicking(): boolean {
    return this.#pickButton.ariaPressed === 'true';
  }

  #listen(): void {
    this.#pickButton.onclick = () => {
      this.#pickButton.ariaPressed = String(!this.#isPicking);
    };
    this.#problemsButton.onclick = () => (this.#view === 'problems' ? this.#close() : this.#showProblems());
    const targetOf = (event: MouseEvent): Element | null => {
      const { target, altKey } = event;
      return (altKey || this.#isPicking) && target instanceof Element && target !== this.#holder ? target : null;
    };
    // A disabled control gets no click, but it gets pointer events.
    for (const type of ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click'] as const) {
      const pick = (event: MouseEvent): void => {
        const target = event.button === 0 ? targetOf(event) : null;
        if (!target) return;
        // Browsers download a link on Alt-click.
        event.preventDefault();
        event.stopImmediatePropagation();
        if (type === 'pointerup') void this.#showOrigin(target);
        if (type === 'click') this.#pickButton.ariaPressed = 'false';
      };
      addEventListener(type, pick, true);
    }
    addEventListener('pointerover', (event) => this.#isPicking && this.#drawOutline(targetOf(event)), true);
    for (const type of ['scroll', 'resize']) addEventListener(type, () => this.#drawOutline(this.#outlined), true);
    addEventListener(
      'keydown',
      ({ key }) => key === 'Escape' && (this.#view === 'origin' || this.#isPicking) && this.#close(),
    );
  }

  /** Nothing outside a modal dialog can be clicked. */
  #moveInto(dialog: Element | null): void {
    const parent = dialog ?? document.documentElement;
    if (this.#holder.parentElement === parent) return;
    parent.append(this.#holder);
    dialog?.addEventListener('close', () => this.#moveInto(null), { once: true });
  }

  #drawOutline(element: Element | null): void {
    this.#outlined = element;
    this.#outline.hidden = !element;
    if (!element) return;
    const { left, top, width, height } = element.getBoundingClientRect();
    this.#outline.style.cssText = `left:${left}px;top:${top}px;width:${width}px;height:${height}px`;
  }

  #clearNotice(): void {
    this.#action = null;
    this.#notice.textContent = '';
  }

  #show(view: 'problems' | 'origin' | null, title = '', rows: Element[] = []): void {
    if (view !== this.#view) this.#clearNotice();
    const close = make('button', { ariaLabel: 'Close', onclick: () => this.#close() }, '×');
    this.#view = view;
    this.#panel.hidden = view === null;
    this.#problemsButton.ariaExpanded = String(view === 'problems');
    this.#panel.replaceChildren(make('header', {}, make('b', {}, title), close), this.#notice, make('ol', {}, ...rows));
    this.#drawOutline(null);
  }

  #close(): void {
    if (this.#view === 'problems') sessionStorage.setItem(CLOSED_KEY, '');
    this.#pickButton.ariaPressed = 'false';
    this.#show(null);
  }

  #row(label: Element, place: SourcePlace, message?: string): Element {
    const button = (action: 'open' | 'eject', text: string): Element => {
      const run = async (): Promise<void> => {
        const answer = act(action, place).catch((thrown: Error) => ({
          message: `gen serve is not responding: ${thrown.message}`,
        }));
        this.#action = answer;
        const { message } = await answer;
        if (this.#action === answer) this.#notice.textContent = message;
      };
      return make('button', { ariaLabel: `${text} ${textOfPlace(place)}`, onclick: run }, text);
    };
    const text = make('div', {}, make('code', {}, textOfPlace(place)), message !== undefined && make('p', {}, message));
    return make(
      'li',
      {},
      label,
      text,
      place.canOpen && button('open', 'Open'),
      place.canEject && button('eject', 'Eject'),
    );
  }

  #showProblems(): void {
    sessionStorage.removeItem(CLOSED_KEY);
    const rows = this.#problems.map((each) =>
      this.#row(make('small', { className: each.severity }, each.severity), each, each.message),
    );
    this.#show('problems', 'Problems on this page', rows);
  }

  async #showOrigin(target: Element, isRefresh = false): Promise<void> {
    this.#origins ??= ask<OriginsAnswer>('origins', { file: this.#file }).catch(() => null);
    const answer = await this.#origins;
    if (!answer) this.#origins = null;
    const { element, places } = answer ? originOf(target, answer) : { element: target, places: [] };
    this.#moveInto(target.closest('dialog:modal'));
    // After an eject the panel is refreshed, and the message about the eject must stay.
    if (!isRefresh || !this.#action) this.#clearNotice();
    const rows = places.map((place, index) => this.#row(make('small', {}, index === 0 ? 'from' : 'via'), place));
    const made = element === target ? '' : `A script created <${target.localName}>. It is inside `;
    this.#show('origin', `${made}<${element.localName}>`, rows);
    if (rows.length === 0)
      this.#notice.textContent = answer ? 'No template or page prints this element.' : 'gen serve is not responding.';
    this.#drawOutline(element);
  }

  /** Loads the page's problems again. They and its lines can change while its HTML stays the same. */
  async refresh(): Promise<void> {
    if (!this.#isPage) return;
    this.#origins = null;
    const answer = await ask<PageProblemsAnswer>('page-problems', { file: this.#file }).catch(() => null);
    this.#problems = answer?.problems ?? [];
    const severities = this.#problems.map(({ severity }) => severity);
    const counts = [...new Set(severities)].map((name) =>
      countOf(severities.filter((each) => each === name).length, name),
    );
    Object.assign(this.#problemsButton, {
      textContent: counts.join(', '),
      className: severities[0],
      hidden: counts.length === 0,
    });
    if (this.#view === 'origin' && this.#outlined) await this.#showOrigin(this.#outlined, true);
    else if (counts.length > 0 && sessionStorage.getItem(CLOSED_KEY) === null) this.#showProblems();
    else this.#show(null);
  }
}
