import type { Element } from 'domhandler';
import { messageOf, type Note } from '../../base/problems.ts';
import { decodePath } from '../../base/url-paths.ts';
import { decodeText } from '../../source/files/decode.ts';
import type { ImageSize } from '../../source/images/image-size.ts';
import { MAX_PIXELS } from '../../source/limits.ts';
import { sharp, throttled } from '../resize.ts';
import { checkFit, checkSupport, describeMissing, type SvgReporter } from './checks.ts';
import { elementsFrom, parseSvg, printSvg } from './document.ts';
import { type FontData, FontSet } from './fonts.ts';
import { pixelSizeOf, viewportOf } from './size.ts';
import { SvgStyles } from './styles.ts';
import { outlineText } from './text-layout.ts';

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

/** A quick test, which needs no well-formed SVG. */
export function mayHaveImages(svg: string): boolean {
  return /<(?:image|feImage)\b/.test(svg);
}

/** The URLs of the images in a well-formed SVG, without `data:` URLs. */
export function imageUrlsIn(svg: string): string[] {
  const urls = elementsFrom(parseSvg(svg)).flatMap((element) => imageUrlOf(element) ?? []);
  return [...new Set(urls)].filter((url) => url !== '' && !url.startsWith('data:'));
}

/** The URL of an `<image>`. Undefined for any other element. */
function imageUrlOf({ name, attribs }: Element): string | undefined {
  return name === 'image' || name === 'feImage' ? (attribs.href ?? attribs['xlink:href']) : undefined;
}

/** The SVG in a `data:` URL, whose text must become paths too. */
function svgInDataUrl(url: string): Buffer | undefined {
  const [, parameters, data = ''] = /^data:image\/svg\+xml([^,]*),(.*)$/s.exec(url) ?? [];
  if (parameters === undefined) return undefined;
  return parameters.includes('base64') ? Buffer.from(data, 'base64') : Buffer.from(decodePath(data));
}

/** An image as a `data:` URL. It is converted, since the rasterizer reads few formats and ignores EXIF orientation. */
async function embed(bytes: Buffer, limit: ImageSize, fonts: FontSet, report: SvgReporter): Promise<string> {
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
  report: SvgReporter,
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
      const bytes = images.get(url) ?? svgInDataUrl(url);
      const unreadable = (): string => {
        report('missing-image', `the image "${url.slice(0, 200)}" cannot be read, so it is left out. Replace it.`);
        return '';
      };
      const limit = pixelSizeOf(root) ?? context.viewport;
      const asTyped = url.startsWith('data:') ? url : '';
      delete element.attribs['xlink:href'];
      element.attribs.href = bytes ? await embed(bytes, limit, fonts, report).catch(unreadable) : asTyped;
    }
    if (element.name !== 'text') continue;
    const { svg, boxes } = outlineText(element, context);
    replacements.set(element, svg);
    checkFit(element, boxes, root, context.styles, report);
  }
  if (context.missingCharacters.size > 0) report('missing-glyph', describeMissing(context.missingCharacters));
  Object.assign(root.attribs, { xmlns: 'http://www.w3.org/2000/svg', 'xmlns:xlink': 'http://www.w3.org/1999/xlink' });
  return printSvg(root, replacements);
}

/** Draws a well-formed SVG that has a size. It uses no font of the machine, so the result is the same everywhere. */
export async function rasterize({ svg, format, fonts, images }: RasterJob): Promise<Raster> {
  const notes: Note[] = [];
  const report: SvgReporter = (code, message, severity = 'warning') =>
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
    const isSized = root.attribs.width === String(width) && root.attribs.height === String(height);
    const sized = isSized ? image : image.resize(width, height, { fit: 'fill' });
    // At the default level a card takes a quarter longer to draw, and is only 6% smaller.
    return (
      format === 'png'
        ? sized.png({ compressionLevel: 3 })
        : sized.flatten({ background: '#fff' }).jpeg({ quality: 88 })
    ).toBuffer();
  };
  try {
    return { bytes: await throttled(width * height, draw), notes };
  } catch (thrown) {
    report('invalid-output', `this SVG cannot be drawn: ${messageOf(thrown).trim().split('\n')[0]}`, 'error');
    return { bytes: null, notes };
  }
}
