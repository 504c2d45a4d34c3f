import { type Box, type ResizedUrl, sizeInBox, sourceSetOf } from '../../assets/images.ts';
import { type Message, msg } from '../../base/messages.ts';
import { isTypoOf, isVariantOf, suggest } from '../../base/suggest.ts';
import { absoluteUrl } from '../../base/url-paths.ts';
import { escapeHtml } from '../../markdown/html/html-text.ts';
import { type ImageSize, shapeOfSvg } from '../../source/images/image-size.ts';
import { imageFormatOf } from '../../source/options/option-readers.ts';
import { IMAGE_FORMATS } from '../../source/options/options.ts';
import { imageSizeOf } from '../../tree/content.ts';
import type { Entry } from '../../tree/core/entry.ts';
import { RECORD_KIND } from '../../tree/core/public-names.ts';
import type { Tree } from '../../tree/core/tree.ts';
import { findImage } from '../../tree/links/covers.ts';
import { suggestionFor } from '../../tree/links/messages.ts';
import { entryOf, Node } from '../../tree/node.ts';
import { type CheckedCall, recordType, TEXT, type ValueType } from '../checker/value-types.ts';
import { isBuiltInLine } from '../render-state.ts';
import type { Html } from '../values.ts';
import {
  asCount,
  asPrinted,
  asText,
  type BuiltInHelper,
  type HelperCall,
  startingPageOf,
  WrongType,
} from './helper.ts';

const AN_IMAGE = 'an image, such as "cover", or the path of an image';

/** The result of `resize`. It prints as its URL. */
export class ImageView {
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
    return 'a resized image';
  }
}

/** Resolves a helper's image argument: a node, or a path or URL as it would be written in a page. */
function imageOf(call: HelperCall, value: unknown): Entry | null {
  if (value instanceof Node && value.type === 'asset') return entryOf(value);
  // The built-in theme passes values from `meta.yaml` that may be meant for something else, so it gets no warning.
  const isBuiltIn = isBuiltInLine(call.options.templateLine);
  if (isBuiltIn) return typeof value === 'string' ? findImage(call.state.entry.tree.root, value) : null;
  if (typeof value === 'object' && value !== null) throw new WrongType(AN_IMAGE, value);
  const typed = asText(value);
  const from = startingPageOf(call);
  if (typed === '') return null;
  const image = findImage(from, typed);
  const describe = (): Message => msg`"${typed}" matches no image.${suggestionFor(typed, from)}`;
  if (!image) call.state.warn('missing-image', call.options.templateLine, typed, describe);
  return image;
}

/** An image in several sizes, or the original if it cannot be resized. */
function viewsOf({ state, options }: HelperCall, image: Entry, boxes: readonly Box[]): ImageView[] {
  const { tree, file, address } = image;
  const size = imageSizeOf(image, state.site.nodes.content);
  // An unreadable image must not fail the built-in theme, since the author did not ask for it to be resized.
  const isSkipped = !size && !/\.svg$/i.test(file?.path ?? '') && isBuiltInLine(options.templateLine);
  const all = file && !isSkipped ? state.site.images.resize(file, boxes, state.placeOf(options.templateLine)) : [];
  if (all.length === 0) return [new ImageView(tree, address.url, size)];
  return all.map((shown) => new ImageView(tree, shown.url, shown));
}

function asFit(value: unknown): string {
  const fit = asText(value) || 'cover';
  if (!['cover', 'contain', 'inside'].includes(fit)) throw new WrongType('"cover" or "contain" as its fit', value);
  return fit;
}

function asImageFormat(value: unknown): Box['format'] {
  const format = imageFormatOf(value);
  if (value && !format) throw new WrongType(`one of ${IMAGE_FORMATS.join(', ')} as its format`, value);
  return format;
}

function boxOf({ options: { hash } }: HelperCall, width: unknown, height: unknown): Box {
  const [isCropped, format] = [asFit(hash.fit) === 'cover', asImageFormat(hash.format)];
  return {
    width: asCount(width, 1),
    height: height ? asCount(height, 1) : undefined,
    isCropped,
    format,
    isStill: Boolean(hash.still),
  };
}

function resized(call: HelperCall, value: unknown, width: unknown, height: unknown): ImageView | null {
  const image = imageOf(call, value);
  return image && (viewsOf(call, image, [boxOf(call, width, height)])[0] as ImageView);
}

/** The widths in the option `images` or, if the call sets a width, that width at 1x and 2x. */
function boxesOf(call: HelperCall): Box[] {
  const { width, height } = call.options.hash;
  if (height && !width) throw new WrongType('a width when it has a height', width);
  const { images } = call.state.entry.tree.config;
  if (!width) return (images ? images.widths : []).map((each) => boxOf(call, each, null));
  return [1, 2].map((scale) => boxOf(call, scale * asCount(width, 1), height && scale * asCount(height, 1)));
}

const PICTURE_OPTIONS = ['alt', 'sizes', 'width', 'height', 'fit', 'format', 'class', 'loading'];

/** Any other option is an attribute, so only a near miss is reported. */
function describeTypos(hash: object): [key: string, message: Message][] {
  return Object.keys(hash).flatMap((key) => {
    if (PICTURE_OPTIONS.includes(key)) return [];
    const meant = PICTURE_OPTIONS.find((option) => isTypoOf(key, option) || isVariantOf(key, option));
    if (meant === undefined) return [];
    return [[key, msg`"picture" has no option "${key}", so it is printed as an HTML attribute.${suggest(key, meant)}`]];
  });
}

function checkPicture(call: CheckedCall): ValueType {
  for (const [key, message] of describeTypos(call.hash)) call.report('invalid-helper-call', key, message);
  return TEXT;
}

/** `true` gives an attribute without a value, and `false` none. Attributes such as `aria-hidden` need the word itself. */
function attributeHtml(name: string, value: unknown): string {
  if (!/^[a-z][\w:.-]*$/i.test(name)) throw new WrongType('a valid attribute name', name);
  if (value === null || value === undefined) return '';
  const isFlag =
    typeof value === 'boolean' && !PICTURE_OPTIONS.includes(name) && !/^(?:aria-|data-|draggable$)/.test(name);
  return isFlag ? (value ? ` ${name}` : '') : ` ${name}="${escapeHtml(asPrinted(value))}"`;
}

function picture(call: HelperCall, value: unknown): Html | '' {
  const { hash, templateLine } = call.options;
  for (const [key, message] of describeTypos(hash))
    call.state.warn('invalid-helper-call', templateLine, key, () => message);
  const source = value instanceof ImageView ? null : imageOf(call, value);
  const views = value instanceof ImageView ? [value] : source ? viewsOf(call, source, boxesOf(call)) : [];
  const shown = hash.width ? views[0] : views.at(-1);
  if (!shown) return '';
  const isResized = source !== null && shown.url !== source.address.url;
  const { srcset = null, sizes = null } = isResized ? sourceSetOf(views as ResizedUrl[], shown.width ?? undefined) : {};
  let size = shown.width && shown.height ? { width: shown.width, height: shown.height } : null;
  if (hash.width && !size && source?.file) size = shapeOfSvg(source.file);
  // An image that could not be resized is still displayed at the requested size.
  if (hash.width && !isResized)
    size = size ? sizeInBox(size, boxesOf(call)[0] as Box) : ({ width: hash.width, height: hash.height } as ImageSize);
  const attributes = {
    src: shown.url,
    srcset,
    sizes: srcset && (hash.sizes ?? sizes),
    ...size,
    alt: hash.alt ?? '',
    class: hash.class,
    loading: hash.loading ?? 'lazy',
    ...Object.fromEntries(Object.entries(hash).filter(([name]) => !PICTURE_OPTIONS.includes(name))),
  };
  const html = `<img${Object.entries(attributes)
    .map(([name, each]) => attributeHtml(name, each))
    .join('')}>`;
  return call.state.html(call.state.isOutput ? call.state.withFullUrls(call.state.entry, html) : html);
}

const TAKES: BuiltInHelper['takes'] = {
  image(value) {
    if (Array.isArray(value)) throw new WrongType(AN_IMAGE, value);
  },
  width: (value) => value && asCount(value, 1),
  height: (value) => value && asCount(value, 1),
  fit: asFit,
  format: asImageFormat,
};

/** Helpers that take an image. */
export const PICTURE_HELPERS: BuiltInHelper[] = [
  {
    usage: 'resize image width [height] [fit=cover] [format=webp] [still=true]',
    takes: TAKES,
    returns: recordType('ImageView'),
    run: resized,
  },
  {
    usage:
      'picture image [alt=text] [sizes=text] [width=n] [height=n] [fit=cover] [format=webp] [class=text] [loading=lazy]',
    takes: TAKES,
    takesAnyOption: true,
    returns: checkPicture,
    run: picture,
  },
];
