import type { Element } from 'domhandler';
import { addTo, lazy } from '../../base/collections.ts';
import { graphemesOf } from '../../base/graphemes.ts';
import { loadLibrary } from '../../base/libraries.ts';
import type { ImageSize } from '../../source/images/image-size.ts';
import { isElement, tagOf } from './document.ts';
import type { FontSet, Glyph, SizedFont } from './fonts.ts';
import { lengthOf, type SvgStyles, type TextStyle } from './styles.ts';

const bidi = lazy(() => loadLibrary<typeof import('bidi-js').default>('bidi-js')());

const RIGHT_TO_LEFT = /[\u0590-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
const SPANS = ['tspan', 'a', 'textPath'];
/** The slant of an upright font that is drawn in place of an italic one. */
const SLANT = 0.2;
/** The height of a lower-case letter in em, roughly. */
const X_HEIGHT = 0.5;

/** The area that a line of text covers at least. */
export interface LineBox {
  text: string;
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** What the texts of one SVG are laid out with, and what was found on the way. */
export interface TextContext {
  fonts: FontSet;
  styles: SvgStyles;
  viewport: ImageSize;
  missingCharacters: Set<string>;
}

/** One character as a reader sees it, with the position attributes of the elements that start at it. */
interface PlacedCharacter {
  text: string;
  element: Element;
  style: TextStyle;
  font: SizedFont;
  position: Partial<Record<'x' | 'y' | 'dx' | 'dy', number>>;
}

/** Characters that are shaped together. */
interface TextRun extends PlacedCharacter {
  start: number;
  end: number;
  /** Its level in the Unicode bidirectional algorithm. An odd level runs from right to left. */
  level: number;
}

function transformed(text: string, { textTransform }: TextStyle): string {
  return textTransform === 'uppercase' ? text.toUpperCase() : textTransform === 'lowercase' ? text.toLowerCase() : text;
}

/** The characters of a `<text>`, with spaces collapsed and a font for each. Those that no font has are left out. */
function charactersOf(root: Element, { fonts, styles, viewport, missingCharacters }: TextContext): PlacedCharacter[] {
  const characters: PlacedCharacter[] = [];
  let position: PlacedCharacter['position'] = {};
  const visit = (element: Element): void => {
    const style = styles.textStyleOf(element);
    const candidates = fonts.fontsFor(style);
    for (const name of ['x', 'y', 'dx', 'dy'] as const) {
      const length = lengthOf(element.attribs[name], style.size, name.endsWith('x') ? viewport.width : viewport.height);
      if (length !== undefined) position[name] = length;
    }
    for (const child of element.children) {
      if (isElement(child) && SPANS.includes(child.name)) visit(child);
      const data = 'data' in child ? transformed(child.data, style).replace(/[\t\r\n]/g, ' ') : '';
      for (const text of graphemesOf(data)) {
        const last = characters.at(-1);
        if (text === ' ' && !style.keepsSpaces && (last?.text ?? ' ') === ' ') continue;
        // A space stays in the font of the word before it, so that a run is not split there.
        const font = text === ' ' && last?.element === element ? last.font : candidates.find((each) => each.has(text));
        if (!font) missingCharacters.add(text);
        else {
          characters.push({ text, element, style, font, position });
          position = {};
        }
      }
    }
  };
  visit(root);
  return characters;
}

/** Splits the characters wherever `x` or `y` starts a new line, and drops the space at the end of each line. */
function linesOf(characters: readonly PlacedCharacter[]): PlacedCharacter[][] {
  const lines: PlacedCharacter[][] = [];
  for (const [index, character] of characters.entries()) {
    if (index === 0 || 'x' in character.position || 'y' in character.position) lines.push([]);
    const { position } = characters[index + 1] ?? { position: { x: 0 } };
    if (character.text !== ' ' || character.style.keepsSpaces || !('x' in position)) lines.at(-1)?.push(character);
  }
  return lines.filter((line) => line.length > 0);
}

/** The runs of a line, from left to right. */
function runsOf(line: readonly PlacedCharacter[], text: string, isRightToLeft: boolean): TextRun[] {
  const isMixed = isRightToLeft || RIGHT_TO_LEFT.test(text);
  const levels = isMixed ? bidi().getEmbeddingLevels(text, isRightToLeft ? 'rtl' : 'ltr').levels : [];
  const runs: TextRun[] = [];
  let [start, isLatin] = [0, false];
  for (const character of line) {
    const [last, level, end] = [runs.at(-1), levels[start] ?? 0, start + character.text.length];
    // A run is shaped by the rules of its first letter's script.
    const changesScript: boolean = /\p{L}/u.test(character.text) && /\p{sc=Latin}/u.test(character.text) !== isLatin;
    if (changesScript) isLatin = !isLatin;
    const isSame = last?.element === character.element && last.font === character.font && last.level === level;
    if (isSame && !changesScript) last.end = end;
    else runs.push({ ...character, start, end, level });
    start = end;
  }
  for (let level = Math.max(...runs.map((run) => run.level)); level > 0; level--) {
    for (let first = 0; first < runs.length; first++) {
      const after = runs.findIndex((run, index) => index >= first && run.level < level);
      const reversed = runs.slice(first, after < 0 ? undefined : after).reverse();
      runs.splice(first, reversed.length, ...reversed);
      first += reversed.length;
    }
  }
  return runs;
}

function pathOf(glyph: Glyph, x: number, y: number, { style, font }: TextRun): string {
  const slant = style.isItalic && !font.isItalic ? SLANT : 0;
  return glyph.outline.pathAt(
    x + (glyph.x + glyph.y * slant) * style.size,
    y - glyph.y * style.size,
    style.size,
    slant,
  );
}

/** A `<text>` or `<tspan>` as a group that has the same paint. Selectors for `text` would no longer match it. */
function groupOf(element: Element, paths: ReadonlyMap<Element, string[]>, styles: SvgStyles): string {
  const style = Object.entries(styles.declarationsOf(element)).map((declaration) => declaration.join(':'));
  const spans = element.children.filter(isElement).filter(({ name }) => SPANS.includes(name));
  const inherited = 'fill:inherit;stroke:inherit;stroke-width:inherit;fill-rule:nonzero';
  const own = paths.has(element) ? `<path style="${inherited}" d="${paths.get(element)?.join('')}"/>` : '';
  const content = own + spans.map((span) => groupOf(span, paths, styles)).join('');
  return tagOf('g', { ...element.attribs, style: style.join(';') }, content);
}

/** Turns a `<text>` into paths. `boxes` has the place of each line. */
export function outlineText(root: Element, context: TextContext): { svg: string; boxes: LineBox[] } {
  const [paths, boxes] = [new Map<Element, string[]>(), [] as LineBox[]];
  let [x, y] = [0, 0];
  for (const line of linesOf(charactersOf(root, context))) {
    const { position, style, font } = line[0] as PlacedCharacter;
    const text = line.map((character) => character.text).join('');
    const shaped = runsOf(line, text, style.isRightToLeft).map((run) => {
      const glyphs = run.font.shape(text, run.start, run.end, run.level % 2 === 1);
      // Spacing would pull apart letters that are joined.
      const spacing = /\p{sc=Arabic}/u.test(text.slice(run.start, run.end)) ? 0 : run.style.letterSpacing;
      const advances = glyphs.map(
        ({ advance, cluster }, index) =>
          advance * run.style.size + (cluster === glyphs[index + 1]?.cluster ? 0 : spacing),
      );
      return { run, glyphs, advances, shift: run.start === 0 ? {} : run.position };
    });
    const width = shaped.flatMap(({ advances, shift }) => [...advances, shift.dx ?? 0]).reduce((a, b) => a + b, 0);
    const share = style.anchor === 'middle' ? 0.5 : Number((style.anchor === 'end') !== style.isRightToLeft);
    x = (position.x ?? x) + (position.dx ?? 0) - width * share;
    y = (position.y ?? y) + (position.dy ?? 0);
    const bottom = y + font.heightOf(style.baseline) * style.size;
    boxes.push({ text, left: x, right: x + width, top: bottom - style.size * X_HEIGHT, bottom });
    for (const { run, glyphs, advances, shift } of shaped) {
      [x, y] = [x + (shift.dx ?? 0), y + (shift.dy ?? 0)];
      const baseline = y + font.heightOf(run.style.baseline) * run.style.size;
      for (const [index, glyph] of glyphs.entries()) {
        addTo(paths, run.element, pathOf(glyph, x, baseline, run));
        x += advances[index] as number;
      }
    }
  }
  return { svg: groupOf(root, paths, context.styles), boxes };
}
