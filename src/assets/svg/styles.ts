import type { Element } from 'domhandler';
import { getOrInsert } from '../../base/collections.ts';
import { cssSelect, cssWhat } from '../../base/libraries.ts';
import { elementsFrom, isElement, ownTextOf } from './document.ts';

type CssDeclarations = Record<string, string>;

/** The inherited properties that decide which glyphs a text has, and where they go. Lengths are in pixels. */
export interface TextStyle {
  families: readonly string[];
  size: number;
  weight: number;
  isItalic: boolean;
  letterSpacing: number;
  anchor: string;
  baseline: string;
  isRightToLeft: boolean;
  textTransform: string;
  keepsSpaces: boolean;
}

const INITIAL: TextStyle = {
  families: [],
  size: 16,
  weight: 400,
  isItalic: false,
  letterSpacing: 0,
  anchor: 'start',
  baseline: 'auto',
  isRightToLeft: false,
  textTransform: 'none',
  keepsSpaces: false,
};

const PIXELS_IN: Record<string, number> = { '': 1, px: 1, pt: 4 / 3, rem: 16 };
const WEIGHTS: Record<string, number> = { normal: 400, bold: 700, bolder: 700, lighter: 300 };
/** The shorthand `font`: keywords and a weight, then the size, an optional line height, and the families. */
const FONT = /^(.*?)([\d.]+(?:px|pt|r?em|%))(?:\s*\/\s*\S+)?\s+(.+)$/s;

/** A length in pixels. `whole` is what 100% stands for. Undefined if it is missing or has an unknown unit. */
export function lengthOf(typed: string | undefined, fontSize: number, whole: number): number | undefined {
  const [, number, unit = ''] = /^\s*([+-]?[\d.]+(?:e[+-]?\d+)?)([a-z%]*)/i.exec(typed ?? '') ?? [];
  const length = Number(number) * (unit === 'em' ? fontSize : unit === '%' ? whole / 100 : Number(PIXELS_IN[unit]));
  return Number.isFinite(length) ? length : undefined;
}

function parseDeclarations(css: string): CssDeclarations {
  const declarations: CssDeclarations = {};
  for (const [, name = '', typed = ''] of css.matchAll(/([\w-]+)\s*:([^;]*)/g)) {
    const value = typed.replace(/!important/, '').trim();
    const [, keywords = '', size = '', families] = (name === 'font' && FONT.exec(value)) || [];
    if (families === undefined) declarations[name] = value;
    else {
      declarations['font-style'] = /italic|oblique/.exec(keywords)?.[0] ?? 'normal';
      declarations['font-weight'] = /bold|\d+/.exec(keywords)?.[0] ?? 'normal';
      Object.assign(declarations, { 'font-size': size, 'font-family': families });
    }
  }
  return declarations;
}

interface StyleRule {
  matches(element: Element): boolean;
  specificity: number;
  declarations: CssDeclarations;
}

function parseRule(selectors: string, declarations: CssDeclarations): StyleRule[] {
  try {
    return cssWhat()
      .parse(selectors)
      .map((parts) => ({
        matches: cssSelect().compile(cssWhat().stringify([parts]), { xmlMode: true }),
        specificity: parts.reduce((sum, part) => {
          if (part.type === 'attribute') return sum + (part.name === 'id' ? 1e6 : 1e3);
          return sum + (part.type === 'pseudo' ? 1e3 : Number(part.type === 'tag'));
        }, 0),
        declarations,
      }));
  } catch {
    // CSS ignores a rule whose selector is invalid.
    return [];
  }
}

/** Resolves the text styles of one SVG, from attributes, `style` attributes and `<style>` elements. */
export class SvgStyles {
  readonly #rules: StyleRule[];
  readonly #styles = new Map<Element, TextStyle>();

  constructor(root: Element) {
    const css = elementsFrom(root)
      .flatMap((element) => (element.name === 'style' ? ownTextOf(element) : []))
      .join('\n')
      .replace(/\/\*.*?\*\/|@[^;{]*(?:;|\{(?:[^{}]|\{[^{}]*\})*\})/gs, '');
    this.#rules = [...css.matchAll(/([^{}]+)\{([^{}]*)\}/g)]
      .flatMap(([, selectors = '', body = '']) => parseRule(selectors, parseDeclarations(body)))
      .sort((left, right) => left.specificity - right.specificity);
  }

  /** What CSS declares for the element itself. */
  declarationsOf(element: Element): CssDeclarations {
    const matching = this.#rules.filter((rule) => rule.matches(element)).map((rule) => rule.declarations);
    return Object.assign({}, ...matching, parseDeclarations(element.attribs.style ?? ''));
  }

  textStyleOf(element: Element): TextStyle {
    return getOrInsert(this.#styles, element, () => {
      const outer = isElement(element.parent) ? this.textStyleOf(element.parent) : INITIAL;
      const all = Object.entries({ ...element.attribs, ...this.declarationsOf(element) });
      const own: Partial<CssDeclarations> = Object.fromEntries(all.filter(([, value]) => value && value !== 'inherit'));
      const size = lengthOf(own['font-size'], outer.size, outer.size) ?? outer.size;
      const [spacing, spaces] = [own['letter-spacing'], own['white-space'] ?? own['xml:space']];
      return {
        families: own['font-family']?.split(',').map((name) => name.replace(/["']/g, '').trim()) ?? outer.families,
        size,
        weight: WEIGHTS[own['font-weight'] ?? ''] ?? (Number(own['font-weight']) || outer.weight),
        isItalic: own['font-style'] ? own['font-style'] !== 'normal' : outer.isItalic,
        letterSpacing: spacing ? (lengthOf(spacing, size, size) ?? 0) : outer.letterSpacing,
        anchor: own['text-anchor'] ?? outer.anchor,
        baseline: own['dominant-baseline'] ?? own['alignment-baseline'] ?? outer.baseline,
        isRightToLeft: own.direction ? own.direction === 'rtl' : outer.isRightToLeft,
        textTransform: own['text-transform'] ?? outer.textTransform,
        keepsSpaces: spaces ? spaces.startsWith('pre') : outer.keepsSpaces,
      };
    });
  }
}
