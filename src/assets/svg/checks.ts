import type { Element } from 'domhandler';
import type { ProblemCode } from '../../base/problem-codes.ts';
import type { Severity } from '../../base/problems.ts';
import { didYouMean } from '../../base/suggest.ts';
import { isElement, ownTextOf } from './document.ts';
import type { FontSet } from './fonts.ts';
import { viewBoxOf, viewportOf } from './size.ts';
import type { SvgStyles } from './styles.ts';
import type { LineBox } from './text-layout.ts';

/** The attributes and CSS properties of text that `outlineText` does not apply. */
const UNSUPPORTED = ['textLength', 'rotate', 'writing-mode', 'text-decoration', 'baseline-shift', 'word-spacing'];

const PAINT = /^(?:fill|stroke|style|(?:stop-|flood-)?color)$/;
/** CSS that the rasterizer draws as black. */
const NEWER_COLOUR = /\b(?:(?:ok)?l(?:ab|ch)|color(?:-mix)?|light-dark|var)\([^;)]*\)/;

/** Receives a problem of an SVG. It is a warning by default. */
export type SvgReporter = (code: ProblemCode, message: string, severity?: Severity) => void;

function isTransformed(element: Element, styles: SvgStyles): boolean {
  if (!isElement(element.parent)) return false;
  const { transform } = { ...element.attribs, ...styles.declarationsOf(element) };
  return transform !== undefined || !['g', 'text'].includes(element.name) || isTransformed(element.parent, styles);
}

function isOutside({ left, right, top, bottom }: LineBox, root: Element): boolean {
  const [x = 0, y = 0] = viewBoxOf(root).map(Number);
  const { width, height } = viewportOf(root);
  return Math.max(x - left, right - x - width, y - top, bottom - y - height) > 1;
}

/** Reports what an element asks for that gen cannot draw. */
export function checkSupport(element: Element, styles: SvgStyles, fonts: FontSet, report: SvgReporter): void {
  const isText = element.name === 'text' || element.name === 'tspan';
  const own = isText ? { ...element.attribs, ...styles.declarationsOf(element) } : {};
  const unsupported = [
    ...(['textPath', 'foreignObject'].includes(element.name) ? [`<${element.name}>`] : []),
    ...UNSUPPORTED.filter((name) => !/^(?:none|normal|baseline|0(?:px)?|lr-tb|horizontal-tb)$/.test(own[name] ?? '0')),
    ...['x', 'y', 'dx', 'dy']
      .filter((name) => /\S[\s,]+\S/.test(own[name] ?? ''))
      .map((name) => `a list of values in "${name}"`),
  ];
  for (const feature of unsupported)
    report('invalid-output', `gen does not support ${feature} in an image. Use plain <text> and <tspan> elements.`);
  if (isText && isElement(element.parent) && element.parent.name === 'clipPath')
    report('invalid-output', 'gen does not support text in a <clipPath> in an image. Put white text in a <mask>.');
  const css = [
    ...Object.entries(element.attribs).flatMap(([name, value]) => (PAINT.test(name) ? value : [])),
    element.name === 'style' ? ownTextOf(element) : '',
  ];
  const [colour] = NEWER_COLOUR.exec(css.join(';')) ?? [];
  if (colour)
    report(
      'invalid-output',
      `gen does not support ${colour} in an image. Use a literal value, and write colours as #0a7d55, rgb() or hsl().`,
    );
  const [family] = isText ? styles.textStyleOf(element).families : [];
  if (family === undefined || fonts.familyOf(family)) return;
  const add = /^(?:serif|monospace|cursive|ui-\w+)$/.test(family) ? 'Add such a font' : 'Add its .ttf or .otf file';
  const remedy = `${add} to the theme's fonts/ folder, or use one of these font families: ${fonts.families.join(', ')}.`;
  report('missing-font', `the theme has no font "${family}".${didYouMean(family, fonts.families, remedy)}`);
}

/** The message for the characters that no font has. */
export function describeMissing(characters: ReadonlySet<string>): string {
  const codeOf = (text: string): string => (text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  const listed = [...characters].slice(0, 3).map((text) => `"${text}" (U+${codeOf(text)})`);
  const [more, them] = [characters.size - listed.length, characters.size > 1 ? 'them' : 'it'];
  return `no font in the theme has ${listed.join(', ')}${more > 0 ? ` and ${more} more` : ''}, so the image is drawn without ${them}. Add a .ttf or .otf font that has ${them} to the theme's fonts/ folder.`;
}

/** Reports the first line of a `<text>` that is not inside the image. A transformed text is not checked. */
export function checkFit(
  text: Element,
  boxes: readonly LineBox[],
  root: Element,
  styles: SvgStyles,
  report: SvgReporter,
): void {
  const outside = isTransformed(text, styles) ? undefined : boxes.find((box) => isOutside(box, root));
  if (!outside) return;
  const message = `the text "${outside.text}" runs over the edge of the image. Shorten the text, or change the template: use a smaller font, or call "wrap" with fewer characters or lines.`;
  report('invalid-output', message, 'hint');
}
