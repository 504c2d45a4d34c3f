import { isExternal } from '../../base/url-paths.ts';
import { HOOK } from '../../markdown/calls/hooks.ts';
import type { LinkSlot } from '../../markdown/document.ts';
import { escapeHtml } from '../../markdown/html/html-text.ts';
import type { Data } from '../../source/fields.ts';
import type { ImageSize } from '../../source/images/image-size.ts';
import type { Filling } from '../core/entry.ts';
import type { Tree } from '../core/tree.ts';
import { sizeAttributes } from '../links/media.ts';

/** A final URL. `measure` is there when it leads to a file of the site. */
export interface Resolved {
  url: string;
  measure?: () => ImageSize | null;
  /** Is there for a large picture, and gives its `srcset` for the width that it is shown in. */
  sourceSet?: (width?: number) => { srcset: string; sizes: string } | null;
}

/** Whether a URL that Markdown has not checked cannot run a script. Browsers skip blanks and controls in a scheme. */
export function isSafeUrl(url: string): boolean {
  return !/^(?:javascript|vbscript|data):/i.test(url.replace(/[^!-~]/g, ''));
}

/** A filling that goes through the theme's template for links or pictures, if it has one. */
export function hooked(
  tree: Tree,
  kind: 'link' | 'image',
  filling: Filling,
  { url, measure, sourceSet }: Resolved,
  parts?: Data,
  body?: string,
): Filling {
  if (!tree.records.markdown.hooks.includes(kind)) return filling;
  const args = {
    ...(kind === 'image' && { ...measure?.(), ...sourceSet?.(Number(parts?.width) || undefined) }),
    ...parts,
    url,
    isExternal: isExternal(url),
  };
  return { ...filling, hook: { component: HOOK + kind, args, html: body } };
}

/**
 * A picture's attributes, with a `srcset` if it is large and has a width, without which that would change its size.
 * It is worked out when the page is printed, so that a preview only reads the pictures that are looked at.
 */
export function withSourceSet(start: string, end: string, { sourceSet, measure }: Resolved): Filling {
  const width = sourceSet && !start.includes(' srcset="') ? / width="(\d+)(%?)"/.exec(start) : null;
  // One whose size cannot be read goes on, to be reported.
  if (!width && (!sourceSet || measure?.())) return { html: start + end };
  return {
    get html() {
      const set = sourceSet?.(!width || width[2] ? undefined : Number(width[1]));
      return set
        ? `${start} srcset="${set.srcset}"${start.includes(' sizes="') ? '' : ` sizes="${set.sizes}"`}${end}`
        : start + end;
    },
  };
}

/** The tag of a link or a picture. Without a URL, a link leaves only its text. */
export function tagFilling(tree: Tree, { kind, attributes, parts }: LinkSlot, resolved: Resolved | null): Filling {
  if (!resolved || (kind === 'link' && /^data:image\/svg/i.test(resolved.url))) return { html: '', end: '' };
  const url = escapeHtml(resolved.url);
  if (kind === 'link')
    return hooked(tree, kind, { html: `<a href="${url}"${attributes}>`, end: '</a>' }, resolved, parts);
  const size = resolved.measure && !/ (?:width|height)="/.test(attributes) ? sizeAttributes(resolved.measure()) : '';
  const loading = resolved.measure && !attributes.includes(' loading="') ? ' loading="lazy"' : '';
  return hooked(
    tree,
    kind,
    withSourceSet(`<img src="${url}"${attributes}${size}${loading}`, '>', resolved),
    resolved,
    parts,
  );
}
