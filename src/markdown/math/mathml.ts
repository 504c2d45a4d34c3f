import type Temml from 'temml';
import { lazyLibrary } from '../base/libraries.ts';
import { escapeHtml } from './html/html-text.ts';

const temml = lazyLibrary<typeof Temml>('temml');

/** Temml leaves these to its stylesheet. Inlined, they also work in a feed and in any theme. */
const STYLES = new Map([
  ['tml-right', 'text-align:right;text-align:-webkit-right;'],
  ['tml-left', 'text-align:left;text-align:-webkit-left;'],
  ['tml-overline', 'padding-top:.1em;border-top:.065em solid;'],
  ['tml-underline', 'padding-bottom:.1em;border-bottom:.065em solid;'],
]);
const MAX_LENGTH = 20_000;

/** Renders the math of one page as MathML, with shared macros and equation numbers. */
export class MathRenderer {
  readonly #macros: Record<string, string>;
  readonly #numbers = new Map<string, string>();
  #count = 0;

  constructor(macros: Readonly<Record<string, string>>) {
    this.#macros = { ...macros };
  }

  /** The equation labels defined so far. */
  get labels(): string[] {
    return [...this.#numbers.keys()];
  }

  /** Throws if the TeX is invalid. */
  render(tex: string, isBlock: boolean): string {
    if (tex.length > MAX_LENGTH) throw new Error(`It is over ${MAX_LENGTH} characters long`);
    const mathml = temml()
      .renderToString(tex, { displayMode: isBlock, macros: this.#macros, throwOnError: true, maxSize: [100, 1000] })
      .replace('<math', () => `<math alttext="${escapeHtml(tex.trim().replace(/\s+/g, ' '))}"`)
      .replaceAll('<span class="tml-eqn"></span>', () => `<span class="tml-number">(${++this.#count})</span>`)
      .replace(/ class="(tml-\w+)"(?: style="([^"]*)")?/g, (all, name, style = '') =>
        STYLES.has(name) ? ` style="${STYLES.get(name)}${style}"` : all,
      );
    for (const row of mathml.includes('<mtr id="') ? mathml.split('<mtr id="').slice(1) : []) {
      this.#numbers.set(row.slice(0, row.indexOf('"')), /"tml-(?:number|tag)">\(?([^<]*?)\)?</.exec(row)?.[1] ?? '?');
    }
    return mathml;
  }

  /** Resolves `\ref` and `\eqref`. Call it once all equations are numbered. */
  withReferences(mathml: string): string {
    return mathml.replace(/<a href='#([^']*)' class="tml-ref( tml-eqref)?"><\/a>/g, (_, label: string, inBrackets) => {
      const number = this.#numbers.get(label) ?? '?';
      return `<mtext><a href="#${escapeHtml(label)}">${inBrackets ? `(${number})` : number}</a></mtext>`;
    });
  }
}
