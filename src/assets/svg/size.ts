import type { Element } from 'domhandler';
import type { ImageSize } from '../../source/images/image-size.ts';
import { parseSvg } from './document.ts';
import { lengthOf } from './styles.ts';

/** The parts of an SVG's `viewBox`: left, top, width and height. */
export function viewBoxOf({ attribs }: Element): string[] {
  return (attribs.viewBox ?? '').trim().split(/[\s,]+/);
}

/** The size of the area that an SVG's coordinates refer to. */
export function viewportOf(root: Element): ImageSize {
  const [, , width = root.attribs.width, height = root.attribs.height] = viewBoxOf(root);
  return { width: lengthOf(width, 16, 0) ?? 0, height: lengthOf(height, 16, 0) ?? 0 };
}

/** The size of an SVG in pixels: its `width` and `height`, or else its `viewBox`. Null if it has neither. */
export function pixelSizeOf(root: Element): ImageSize | null {
  const [viewport, { attribs }] = [viewportOf(root), root];
  const [width, height] = [attribs.width, attribs.height].map((each) => lengthOf(each, 16, 0));
  const scale = width ? width / viewport.width : height ? height / viewport.height : 1;
  const size = {
    width: Math.round(width || viewport.width * scale),
    height: Math.round(height || viewport.height * scale),
  };
  return size.width > 0 && size.height > 0 && root.name === 'svg' ? size : null;
}

function sizeOfTag(tag: string | undefined): ImageSize | null {
  try {
    return pixelSizeOf(parseSvg(`${tag}/>`));
  } catch {
    return null;
  }
}

let last: { tag?: string | undefined; size: ImageSize | null } = { size: null };

/** The same from the text of an SVG, of which only the first tag is parsed. */
export function sizeOfSvgText(text: string): ImageSize | null {
  const [tag] = /<svg\s(?:[^<>"']|"[^"]*"|'[^']*')*?(?=\/?>)/.exec(text.replace(/<!--.*?-->/gs, '')) ?? [];
  // Every card of a site usually starts with the same tag.
  if (last.tag !== tag) last = { tag, size: sizeOfTag(tag) };
  return last.size;
}
