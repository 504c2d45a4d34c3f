import { fileNameOf, withoutExtension } from '../../base/locations.ts';
import type { Place } from '../../base/problems.ts';
import { isExternal } from '../../base/url-paths.ts';
import { HOOK } from '../../markdown/calls/hooks.ts';
import type { LinkSlot } from '../../markdown/document.ts';
import { escapeHtml } from '../../markdown/html/html-text.ts';
import { splitImageSize } from '../../markdown/syntax/image-sizes.ts';
import type { Data } from '../../source/fields.ts';
import type { SourceFile } from '../../source/files/read.ts';
import type { ImageTag, SlotHtml } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';
import { IMAGE_FILE, playerOf } from '../links/media.ts';

/** A final URL. */
export interface ResolvedUrl {
  url: string;
  /** The file of the site that it leads to, and where the reference is written. */
  local?: { file: SourceFile; place: Place; isResizable: boolean };
}

/** Whether a URL cannot run a script. Browsers ignore whitespace and control characters in a scheme. */
export function isSafeUrl(url: string): boolean {
  return !/^(?:javascript|vbscript|data):/i.test(url.replace(/[^!-~]/g, ''));
}

/** The HTML of an `<img>`, or of one of its attributes. `wanted` lists the attributes to add if the file is local. */
export function imageHtml(
  { local }: ResolvedUrl,
  start: string,
  wanted: { size: ImageTag['size']; loading: boolean; srcset: boolean },
  close: string,
): SlotHtml {
  if (!local) return { html: start + close };
  const { file, place, isResizable } = local;
  const rest = wanted.loading ? ' loading="lazy"' : '';
  const image = { file, place, start, size: wanted.size, rest, allowsSrcset: wanted.srcset && isResizable, close };
  return { html: start + rest + close, image };
}

/** Passes a link or an image to the theme's render hook for it, if there is one. */
function withHook(
  tree: Tree,
  kind: LinkSlot['kind'],
  slot: SlotHtml,
  url: string,
  args?: Data,
  html?: string,
): SlotHtml {
  if (!tree.records.markdown.hooks.includes(kind)) return slot;
  return { ...slot, hook: { component: HOOK + kind, args: { ...args, url, isExternal: isExternal(url) }, html } };
}

/** The tag of a Markdown link or image. Without a URL, a link leaves only its text. */
export function tagHtml(tree: Tree, { kind, attributes, parts }: LinkSlot, resolved: ResolvedUrl | null): SlotHtml {
  if (!resolved || (kind === 'link' && /^data:image\/svg/i.test(resolved.url))) return { html: '', end: '' };
  const url = escapeHtml(resolved.url);
  if (kind === 'link')
    return withHook(tree, kind, { html: `<a href="${url}"${attributes}>`, end: '</a>' }, resolved.url, parts);
  const player = playerOf(resolved.local?.file.path ?? '');
  if (player && !tree.records.markdown.hooks.includes(kind))
    return { html: `<${player} controls src="${url}"${attributes.replace(' alt="', ' aria-label="')}></${player}>` };
  const size = !/ (?:width|height)="/.test(attributes);
  const wanted = { size, loading: !attributes.includes(' loading="'), srcset: true };
  return withHook(tree, kind, imageHtml(resolved, `<img src="${url}"${attributes}`, wanted, '>'), resolved.url, parts);
}

/** The HTML of `[[target|text]]`. */
export function wikilinkHtml(tree: Tree, { url }: ResolvedUrl, text: string): SlotHtml {
  return withHook(tree, 'link', { html: `<a href="${escapeHtml(url)}">${text}</a>` }, url, {}, text);
}

/** The HTML of `![[file|label]]`, where the label may end in a size such as `300` or `300x200`. Null unless it is a media file. */
export function embeddedFileHtml(tree: Tree, resolved: ResolvedUrl, label: string | null): SlotHtml | null {
  const path = resolved.local?.file.path ?? '';
  const source = `src="${escapeHtml(resolved.url)}"`;
  const player = playerOf(path);
  if (player) return { html: `<${player} controls ${source}></${player}>` };
  if (!IMAGE_FILE.test(path)) return null;
  const {
    alt: typedAlt,
    width,
    height,
  } = splitImageSize(/^\d+(?:x\d+)?$/.test(label ?? '') ? `|${label}` : (label ?? ''));
  const alt = typedAlt || withoutExtension(fileNameOf(path));
  const fixed = Number(height) ? ` width="${Number(width)}" height="${Number(height)}"` : '';
  const wanted = { size: fixed === '' && (width ? Number(width) : true), loading: true, srcset: true };
  const tag = imageHtml(resolved, `<img ${source} alt="${escapeHtml(alt)}"${fixed}`, wanted, '>');
  const slot = withHook(tree, 'image', tag, resolved.url, { alt });
  return slot.hook ? { ...slot, hook: { ...slot.hook, isWikilink: true } } : slot;
}
