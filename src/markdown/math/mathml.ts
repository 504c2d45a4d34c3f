import type Temml from 'temml';
import { lazyLibrary } from '../../base/libraries.ts';
import { escapeHtml, textOfHtml } from '../html/html-text.ts';
import { COMPATIBILITY_MACROS, normalizeTex } from './tex.ts';

const temml = lazyLibrary<typeof Temml>('temml');

const MAX_LENGTH = 20_000;
/** An inline formula of more characters may be too wide for a phone, even if it wraps. */
const LONG_INLINE = 40;
/** Chromium does not stretch this arrow, so a vector would seem to cover fewer letters. It stretches U+20D7. */
const VECTOR_ARROW = /(<mo stretchy="true"[^<>]*>)→(?=<\/mo><\/mover>)/g;

/** Renders the math of one page as MathML, with shared macros and equation numbers. */
export class MathRenderer {
  readonly #macros: Record<string, string>;
  readonly #numbers = new Map<string, string>();
  #count = 0;

  constructor(macros: Readonly<Record<string, string>>) {
    this.#macros = { ...COMPATIBILITY_MACROS, ...macros };
  }

  /** The equation labels defined so far. */
  get labels(): string[] {
    return [...this.#numbers.keys()];
  }

  /** Empty if the TeX shows nothing. Throws if it is invalid. */
  render(tex: string, isBlock: boolean): string {
    if (tex.length > MAX_LENGTH) throw new Error(`It is over ${MAX_LENGTH} characters long`);
    // An inline formula may break after each operator, as in TeX.
    const options = { displayMode: isBlock, macros: this.#macros, throwOnError: true, wrap: 'tex' } as const;
    const size = !isBlock && tex.length > LONG_INLINE ? ' class="math-long"' : '';
    const mathml = temml()
      .renderToString(normalizeTex(tex, isBlock), { ...options, maxSize: [100, 1000] })
      .replace('<math', () => `<math alttext="${escapeHtml(tex.trim().replace(/\s+/g, ' '))}"${size}`)
      .replace(VECTOR_ARROW, '$1\u20d7')
      .replaceAll('<span class="tml-eqn"></span>', () => `<span class="tml-number">(${++this.#count})</span>`);
    // A formula that only defines macros is an empty element.
    if (/^<math[^<>]*>(?:<mrow><\/mrow>)?<\/math>$/.test(mathml)) return '';
    for (const row of mathml.includes('<mtr id="') ? mathml.split('<mtr id="').slice(1) : []) {
      this.#numbers.set(row.slice(0, row.indexOf('"')), /"tml-(?:number|tag)">\(?([^<]*?)\)?</.exec(row)?.[1] ?? '?');
    }
    return mathml;
  }

  /** A formula as plain text, for a title. Each command that is a symbol or a word becomes it, and the rest stays TeX. */
  textOf(tex: string): string {
    const asText = (command: string): string => {
      try {
        const mathml = temml().renderToString(command, { macros: { ...this.#macros }, throwOnError: true });
        if (/<m(?:frac|sqrt|root|over|under|su[bp]|enclose|table)/.test(mathml)) return command;
        return textOfHtml(mathml).replace(/\u2061|\ufe00/g, '');
      } catch {
        return command;
      }
    };
    return tex
      .replace(/\\[a-zA-Z]+(?:\{[^{}]*\})*|\\[ ,;:!{}]/g, asText)
      .replace(/\s+/g, ' ')
      .trim();
  }

  /** Resolves `\ref` and `\eqref`. Call it once all equations are numbered. */
  withReferences(mathml: string, onMissing: (label: string) => void): string {
    return mathml.replace(/<a href='#([^']*)' class="tml-ref( tml-eqref)?"><\/a>/g, (_, label: string, inBrackets) => {
      const number = this.#numbers.get(label) ?? '?';
      if (number === '?') onMissing(label);
      return `<mtext><a href="#${escapeHtml(label)}">${inBrackets ? `(${number})` : number}</a></mtext>`;
    });
  }
}
