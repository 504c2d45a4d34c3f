import type { Images } from '../assets/images.ts';
import type { ImageSize } from '../source/images/image-size.ts';
import type { ImageTag, SlotHtml } from '../tree/core/entry.ts';
import type { Binding } from '../tree/texts/text.ts';

// An image in Markdown is measured and resized when its page is printed, so a preview only reads those that are seen.

function sizeAttributes({ width, height }: ImageSize): string {
  return ` width="${Math.round(width)}" height="${Math.round(height)}"`;
}

function startWithSize({ file, start, size }: ImageTag, images: Images): string {
  const natural = size === false ? null : images.sizeOf(file);
  if (typeof size !== 'number') return natural ? start + sizeAttributes(natural) : start;
  const height = natural && (natural.height * size) / natural.width;
  return start + (height ? sizeAttributes({ width: size, height }) : ` width="${size}"`);
}

/** The HTML of a slot. A large image gets a `srcset` if it has a width, without which that would change its size. */
export function slotToHtml({ html, image }: SlotHtml, images: Images): string {
  if (!image) return html;
  const { file, place, allowsSrcset, close } = image;
  const tag = startWithSize(image, images) + image.rest;
  const width = tag.includes(' srcset="') ? null : / width="(\d+)(%?)"/.exec(tag);
  // An image whose size cannot be read goes on, to be reported.
  if (!allowsSrcset || (!width && images.sizeOf(file))) return tag + close;
  const set = images.sourceSetInText(file, place, !width || width[2] ? undefined : Number(width[1]));
  return set
    ? `${tag} srcset="${set.srcset}"${tag.includes(' sizes="') ? '' : ` sizes="${set.sizes}"`}${close}`
    : tag + close;
}

/** The call of the render hook that prints a slot, if it has one. */
export function hookOf({ hook, image }: SlotHtml, images: Images): Binding | null {
  if (!hook || !image) return hook ?? null;
  const { file, place, allowsSrcset } = image;
  const shown = hook.isWikilink ? startWithSize(image, images).matchAll(/ (width|height)="(\d+)"/g) : [];
  const args = { ...hook.args, ...Object.fromEntries([...shown].map(([, key, value]) => [key, value])) };
  const set = allowsSrcset ? images.sourceSetInText(file, place, Number(args.width) || undefined) : null;
  return { ...hook, args: { ...images.sizeOf(file), ...set, ...args } };
}
