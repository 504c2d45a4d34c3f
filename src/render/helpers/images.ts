import { type Box, type ResizedUrl, sizeInBox, sourceSetOf } from '../../assets/images.ts';
import { absoluteUrl } from '../../base/url-paths.ts';
import { escapeHtml } from '../../markdown/html/html-text.ts';
import { readHead, type SourceFile } from '../../source/files/read.ts';
import type { ImageSize } from '../../source/images/image-size.ts';
import { imageFormatOf } from '../../source/options/option-readers.ts';
import { IMAGE_FORMATS } from '../../source/options/options.ts';
import { imageSizeOf, withAbsoluteUrls } from '../../tree/content.ts';
import type { Entry } from '../../tree/core/entry.ts';
import { RECORD_KIND } from '../../tree/core/public-names.ts';
import type { Tree } from '../../tree/core/tree.ts';
import { findImage } from '../../tree/links/covers.ts';
import { suggestionFor } from '../../tree/links/messages.ts';
import { entryOf, Node } from '../../tree/node.ts';
import { isBuiltInLine } from '../render-state.ts';
import type { Html } from '../values.ts';
import { asCount, asPrinted, asText, type Helper, type HelperCall, startingPageOf, WrongType } from './helper.ts';

/** What `resize` gives. Printed, it is its URL. */
class View {
  readonly url: string;
  readonly permalink: string;
  readonly width: number | null;
  readonly height: number | null;

  constructor({ config }: Tree, url: string, size: ImageSize | null) {
    this.url = url;
    this.permalink = absoluteUrl(config.origin, url);
    this.width = size?.width ?? null;
    this.height = size?.height ?? null;
  }

  toString(): string {
    return this.url;
  }

  get [RECORD_KIND](): string {
    return 'a resized picture';
  }
}

/** The picture that a helper was given: a node, or a path or URL as a page would write it. */
function pictureOf(call: HelperCall, value: unknown): Entry | null {
  if (value instanceof Node && value.type === 'asset') return entryOf(value);
  // What the built-in theme finds in `meta.yaml` may have been meant for something else.
  const isBuiltIn = isBuiltInLine(call.options.templateLine);
  if (isBuiltIn) return typeof value === 'string' ? findImage(call.state.entry.tree.root, value) : null;
  if (typeof value === 'object' && value !== null)
    throw new WrongType('a picture, such as "cover", or its path', value);
  const typed = asText(value);
  const from = startingPageOf(call);
  const picture = typed === '' ? null : findImage(from, typed);
  if (!picture && typed !== '')
    call.state.warn(
      'missing-image',
      call.options.templateLine,
      typed,
      () => `"${typed}" matches no picture.${suggestionFor(typed, from)}`,
    );
  return picture;
}

/** A picture in some sizes, or else as it is. The built-in theme shows even one that cannot be read, as nobody chose that it resizes. */
function viewsOf({ state, options }: HelperCall, picture: Entry, boxes: readonly Box[]): View[] {
  const { tree, file, address } = picture;
  const size = imageSizeOf(picture, state.site.nodes.content);
  const isSpared = !size && isBuiltInLine(options.templateLine);
  const all = file && !isSpared ? state.site.images.resize(file, boxes, state.placeOf(options.templateLine)) : [];
  return all.length > 0 ? all.map((shown) => new View(tree, shown.url, shown)) : [new View(tree, address.url, size)];
}

function boxOf({ options: { hash } }: HelperCall, width: unknown, height: unknown): Box {
  const fit = asText(hash.fit) || 'cover';
  if (!['cover', 'contain', 'inside'].includes(fit)) throw new WrongType('"cover" or "contain" as its fit', hash.fit);
  const format = imageFormatOf(hash.format);
  if (hash.format && !format) throw new WrongType(`one of ${IMAGE_FORMATS.join(', ')} as its format`, hash.format);
  return {
    width: asCount(width, 1),
    height: height ? asCount(height, 1) : undefined,
    isCropped: fit === 'cover',
    format,
  };
}

function resized(call: HelperCall, value: unknown, width: unknown, height: unknown): View | null {
  const picture = pictureOf(call, value);
  return picture && (viewsOf(call, picture, [boxOf(call, width, height)])[0] as View);
}

/** The widths of the option `images`, or for a picture of a given width, that and twice that. */
function boxesOf(call: HelperCall): Box[] {
  const { width, height } = call.options.hash;
  if (height && !width) throw new WrongType('a width beside its height', width);
  const { images } = call.state.entry.tree.config;
  if (!width) return (images ? images.widths : []).map((each) => boxOf(call, each, null));
  return [1, 2].map((scale) => boxOf(call, scale * asCount(width, 1), height && scale * asCount(height, 1)));
}

/** An SVG with only a `viewBox` has a shape and no size, so it is larger than any box. */
function shapeOfSvg(file: SourceFile): ImageSize | null {
  const [, , width, height] =
    /\sviewBox=["']([^"']+)/
      .exec(readHead(file, 4096).toString('latin1'))?.[1]
      ?.trim()
      .split(/[\s,]+/)
      .map(Number) ?? [];
  return width && height ? { width: 1e6 * width, height: 1e6 * height } : null;
}

function picture(call: HelperCall, value: unknown): Html | '' {
  const { hash } = call.options;
  const source = value instanceof View ? null : pictureOf(call, value);
  const views = value instanceof View ? [value] : source ? viewsOf(call, source, boxesOf(call)) : [];
  const shown = hash.width ? views[0] : views.at(-1);
  if (!shown) return '';
  const isResized = source !== null && shown.url !== source.address.url;
  const { srcset = null, sizes = null } = isResized ? sourceSetOf(views as ResizedUrl[], shown.width ?? undefined) : {};
  // What could not be resized still takes the room that was asked for.
  const natural =
    shown.width && shown.height
      ? { width: shown.width, height: shown.height }
      : hash.width && source?.file
        ? shapeOfSvg(source.file)
        : null;
  const size =
    isResized || !hash.width
      ? natural
      : natural
        ? sizeInBox(natural, boxesOf(call)[0] as Box)
        : { width: hash.width, height: hash.height };
  const attributes = {
    src: shown.url,
    srcset,
    sizes: srcset && (hash.sizes ?? sizes),
    ...size,
    alt: hash.alt ?? '',
    class: hash.class,
    loading: hash.loading ?? 'lazy',
  };
  const printed = Object.entries(attributes).filter(([, each]) => each !== null && each !== undefined);
  const html = `<img${printed.map(([name, each]) => ` ${name}="${escapeHtml(asPrinted(each))}"`).join('')}>`;
  return call.state.html(call.state.isOutput ? withAbsoluteUrls(call.state.entry, html) : html);
}

/** Helpers that take a picture. */
export const PICTURE_HELPERS: Helper[] = [
  { usage: 'resize picture width [height] [fit=cover] [format=webp]', run: resized },
  {
    usage:
      'picture picture [alt=text] [sizes=text] [width=n] [height=n] [fit=cover] [format=webp] [class=text] [loading=lazy]',
    run: picture,
  },
];
