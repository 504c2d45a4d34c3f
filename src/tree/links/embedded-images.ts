import { hashOf } from '../../base/hash.ts';
import { EMBEDDED_IMAGE } from '../../markdown/passes/slots.ts';
import type { SourceFile } from '../../source/files/read.ts';
import { fileInMemory } from '../core/records.ts';

const EXTENSIONS = new Map([
  ['jpeg', 'jpg'],
  ['svg+xml', 'svg'],
]);

const SHAPES =
  'svg|g|defs|title|desc|path|rect|circle|ellipse|line|polyline|polygon|text|tspan|stop|linearGradient|radialGradient';
const BEYOND_SHAPES = new RegExp(`<(?!/?(?:${SHAPES})[\\s/>]|\\?xml\\s)|\\son\\w+\\s*=|href|\\0`, 'i');

function percentDecode(text: string): Buffer {
  const decode = (_: string, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16));
  const bytes = Buffer.from(text).toString('latin1');
  return Buffer.from(bytes.replace(/%([\da-f]{2})/gi, decode), 'latin1');
}

/** Whether an SVG holds only shapes and text, and so cannot run a script. */
function isInertSvg(svg: string): boolean {
  return !BEYOND_SHAPES.test(svg) && !/encoding\s*=\s*["'](?!utf-8)/i.test(svg);
}

/** The image in a `data:` URL, as a file named by its hash. Null if the URL holds no image. */
export function embeddedImageIn(url: string, allowsHtml: boolean): SourceFile | null {
  const format = EMBEDDED_IMAGE.exec(url)?.[1]?.toLowerCase();
  const comma = url.indexOf(',');
  if (format === undefined || comma < 0) return null;
  const payload = percentDecode(url.slice(comma + 1));
  const bytes = /;base64$/i.test(url.slice(0, comma)) ? Buffer.from(payload.toString('latin1'), 'base64') : payload;
  // An SVG file that is opened directly runs its scripts in the site's origin. As a `data:` URL it cannot.
  if (bytes.length === 0 || (format === 'svg+xml' && !allowsHtml && !isInertSvg(bytes.toString('latin1')))) return null;
  return fileInMemory(`assets/embedded/${hashOf(bytes, 16)}.${EXTENSIONS.get(format) ?? format}`, bytes);
}
