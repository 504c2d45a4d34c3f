import type { Element } from 'domhandler';
import type { ProblemCode } from '../../base/problem-codes.ts';
import { messageOf, type Note, type Severity } from '../../base/problems.ts';
import { didYouMean } from '../../base/suggest.ts';
import { decodeText } from '../../source/files/decode.ts';
import type { ImageSize } from '../../source/images/image-size.ts';
import { MAX_PIXELS } from '../../source/limits.ts';
import { sharp, throttled } from '../resize.ts';
import { elementsFrom, isElement, ownTextOf, parseSvg, printSvg } from './document.ts';
import { type FontData, FontSet } from './fonts.ts';
import { lengthOf, SvgStyles } from './styles.ts';
import { type LineBox, outlineText } from './text-layout.ts';

/** Everything that decides the bytes of an image that is made from SVG. */
export interface RasterJob {
  svg: string;
  format: 'png' | 'jpeg';
  fonts: readonly FontData[];
  /** The content of the files that its `<image>` elements refer to, by URL. */
  images: ReadonlyMap<string, Buffer>;
}

/** Such an image, which is null if a note is an error. */
export interface Raster {
  bytes: Buffer | null;
  notes: Note[];
}

/** The attributes and CSS properties of text that `outlineText` does not apply. */
const UNSUPPORTED = ['textLength', 'rotate', 'writing-mode', 'text-decoration', 'baseline-shift', 'word-spacing'];

const PAINT = /^(?:fill|stroke|style|(?:stop-|flood-)?color)$/;
/** CSS that the rasterizer draws as black. */
const NEWER_COLOUR = /\b(?:(?:ok)?l(?:ab|ch)|color(?:-mix)?|light-dark|var)\([^;)]*\)/;

type Reporter = (code: ProblemCode, message: string, severity?: Severity) => void;

/** The size of the area that an SVG's coordinates refer to. */
function viewportOf({ attribs }: Element): ImageSize {
  const [, , width, height] = (attribs.viewBox ?? '').trim().split(/[\s,]+/);
  const [across = 0, down = 0] = [width ?? attribs.width, height ?? attribs.height].map((each) =>
    lengthOf(each, 16, 0),
  );
  return { width: across, height: down };
}

/** The size of an SVG in pixels: its `width` and `height`, or else its `viewBox`. Null if it has neither. */
function pixelSizeOf(root: Element): ImageSize | null {
  const [viewport, { attribs }] = [viewportOf(root), root];
  const [width, height] = [attribs.width, attribs.height].map((each) => lengthOf(each, 16, 0));
  const scale = width ? width / viewport.width : height ? height / viewport.height : 1;
  const size = {
    width: Math.round(width || viewport.width * scale),
    height: Math.round(height || viewport.height * scale),
  };
  return size.width > 0 && size.height > 0 && root.name === 'svg' ? size : null;
}

/** The same from the text of an SVG, of which only the first tag is parsed. */
export function sizeOfSvgText(text: string): ImageSize | null {
  const [tag] = /<svg\s(?:[^<>"']|"[^"]*"|'[^']*')*?(?=\/?>)/.exec(text.replace(/<!--.*?-->/gs, '')) ?? [];
  try {
    return pixelSizeOf(parseSvg(`${tag}/>`));
  } catch {
    return null;
  }
}

/** The URLs of the images in a well-formed SVG, without `data:` URLs. */
export function imageUrlsIn(svg: string): string[] {
  if (!/<(?:image|feImage)\b/.test(svg)) return [];
  const urls = elementsFrom(parseSvg(svg)).flatMap((element) => imageUrlOf(element) ?? []);
  return [...new Set(urls)].filter((url) => url !== '' && !url.startsWith('data:'));
}

/** The URL of an `<image>`. Undefined for any other element. */
function imageUrlOf({ name, attribs }: Element): string | undefined {
  return name === 'image' || name === 'feImage' ? (attribs.href ?? attribs['xlink:href']) : undefined;
}

function isTransformed(element: Element, styles: SvgStyles): boolean {
  if (!isElement(element.parent)) return false;
  const { transform } = { ...element.attribs, ...styles.declarationsOf(element) };
  return transform !== undefined || !['g', 'text'].includes(element.name) || isTransformed(element.parent, styles);
}

function isOutside({ left, right, top, bottom }: LineBox, root: Element): boolean {
  const [x = 0, y = 0] = (root.attribs.viewBox ?? '')
    .trim()
    .split(/[\s,]+/)
    .map(Number);
  const { width, height } = viewportOf(root);
  return Math.max(x - left, right - x - width, y - top, bottom - y - height) > 1;
}

function checkSupport(element: Element, styles: SvgStyles, fonts: FontSet, report: Reporter): void {
  const isText = element.name === 'text' || element.name === 'tspan';
  const own = isText ? { ...element.attribs, ...styles.declarationsOf(element) } : {};
  const unsupported = [
    ...(['textPath', 'foreignObject'].includes(element.name) ? [`<${element.name}>`] : []),
    ...UNSUPPORTED.filter((name) => !/^(?:none|normal|baseline|0(?:px)?|lr-tb|horizontal-tb)$/.test(own[name] ?? '0')),
    ...['x', 'y', 'dx', 'dy'].filter((name) => /\S[\s,]+\S/.test(own[name] ?? '')).map((name) => `a list in ${name}`),
  ];
  for (const feature of unsupported)
    report('invalid-output', `gen does not support ${feature} in an image. Use plain <text> and <tspan> elements.`);
  const css = [
    ...Object.entries(element.attribs).flatMap(([name, value]) => (PAINT.test(name) ? value : [])),
    element.name === 'style' ? ownTextOf(element) : '',
  ];
  const [colour] = NEWER_COLOUR.exec(css.join(';')) ?? [];
  if (colour)
    report(
      'invalid-output',
      `gen does not support ${colour} in an image. Write the value itself, and a colour as #0a7d55, rgb() or hsl().`,
    );
  const [family] = isText ? styles.textStyleOf(element).families : [];
  if (family === undefined || fonts.familyOf(family)) return;
  const add = /^(?:serif|monospace|cursive|ui-\w+)$/.test(family) ? 'Add such a font' : 'Add its .ttf or .otf file';
  const remedy = `${add} to the theme's fonts/ folder, and name one of the families there: ${fonts.families.join(', ')}.`;
  report('missing-font', `the theme has no font "${family}".${didYouMean(family, fonts.families, remedy)}`);
}

function describeMissing(characters: ReadonlySet<string>): string {
  const codeOf = (text: string): string => (text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  const listed = [...characters].slice(0, 3).map((text) => `"${text}" (U+${codeOf(text)})`);
  const [more, them] = [characters.size - listed.length, characters.size > 1 ? 'them' : 'it'];
  return `no font of the theme has ${listed.join(', ')}${more > 0 ? ` and ${more} more` : ''}, so the image is drawn without ${them}. Put a .ttf or .otf font that has ${them} into the theme's fonts/ folder.`;
}

/** An image as a `data:` URL. It is converted, since the rasterizer reads few formats and ignores EXIF orientation. */
async function embed(bytes: Buffer, limit: ImageSize, fonts: FontSet, report: Reporter): Promise<string> {
  if (/^\s*</.test(decodeText(bytes.subarray(0, 256)))) {
    const svg = await withoutExternals(parseSvg(decodeText(bytes)), new Map(), fonts, report);
    return `data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}`;
  }
  const library = sharp().library as typeof import('sharp').default;
  const image = library(bytes, { autoOrient: true, limitInputPixels: MAX_PIXELS });
  const fitted = image.resize({ ...limit, fit: 'outside', withoutEnlargement: true }).png({ compressionLevel: 0 });
  return `data:image/png;base64,${(await fitted.toBuffer()).toString('base64')}`;
}

/** An SVG that needs nothing else to be drawn: its text is paths, and its images are inside it. */
async function withoutExternals(
  root: Element,
  images: RasterJob['images'],
  fonts: FontSet,
  report: Reporter,
): Promise<string> {
  const context = {
    fonts,
    styles: new SvgStyles(root),
    viewport: viewportOf(root),
    missingCharacters: new Set<string>(),
  };
  const replacements = new Map<Element, string>();
  for (const element of elementsFrom(root)) {
    checkSupport(element, context.styles, fonts, report);
    const url = imageUrlOf(element);
    if (url !== undefined) {
      const bytes = /^data:image\/svg\+xml;base64,/.test(url)
        ? Buffer.from(url.split(',')[1] ?? '', 'base64')
        : images.get(url);
      const unreadable = (): string => {
        report('missing-image', `the image "${url.slice(0, 200)}" cannot be read, so it is left out. Replace it.`);
        return '';
      };
      const limit = pixelSizeOf(root) ?? context.viewport;
      delete element.attribs['xlink:href'];
      element.attribs.href = bytes
        ? await embed(bytes, limit, fonts, report).catch(unreadable)
        : url.startsWith('data:')
          ? url
          : '';
    }
    if (element.name !== 'text') continue;
    const { svg, boxes } = outlineText(element, context);
    replacements.set(element, svg);
    const outside = isTransformed(element, context.styles) ? undefined : boxes.find((box) => isOutside(box, root));
    if (outside) {
      const message = `the text "${outside.text}" runs over the edge of the image. Shorten it, or in the template use a smaller font, or "wrap" with fewer characters or lines.`;
      report('invalid-output', message, 'hint');
    }
  }
  if (context.missingCharacters.size > 0) report('missing-glyph', describeMissing(context.missingCharacters));
  Object.assign(root.attribs, { xmlns: 'http://www.w3.org/2000/svg', 'xmlns:xlink': 'http://www.w3.org/1999/xlink' });
  return printSvg(root, replacements);
}

/** Draws a well-formed SVG that has a size. It uses no font of the machine, so the result is the same everywhere. */
export async function rasterize({ svg, format, fonts, images }: RasterJob): Promise<Raster> {
  const notes: Note[] = [];
  const report: Reporter = (code, message, severity = 'warning') =>
    void (notes.some((note) => note.message === message) || notes.push({ code, severity, line: null, message }));
  const [root, fontSet] = [parseSvg(svg), await FontSet.load(fonts)];
  for (const label of fontSet.unreadable)
    report('missing-font', `${label} is not a TrueType or OpenType font, or is damaged. Replace it.`);
  const { width, height } = pixelSizeOf(root) as ImageSize;
  const library = sharp().library as typeof import('sharp').default;
  const prepared = await withoutExternals(root, images, fontSet, report);
  const draw = (): Promise<Buffer> => {
    // Embedded images can exceed the XML parser's limit for one attribute.
    const image = library(Buffer.from(prepared), { unlimited: true, limitInputPixels: MAX_PIXELS });
    const sized = image.resize(width, height, { fit: 'fill' });
    return (format === 'png' ? sized.png() : sized.flatten({ background: '#fff' }).jpeg({ quality: 88 })).toBuffer();
  };
  try {
    return { bytes: await throttled(width * height, draw), notes };
  } catch (thrown) {
    report('invalid-output', `this SVG cannot be drawn: ${messageOf(thrown).trim().split('\n')[0]}`, 'error');
    return { bytes: null, notes };
  }
}
