import { escapeHtml } from '../html/html-text.ts';

const ELEMENTS =
  /^(?:svg|style|defs|marker|g|a|title|text|tspan|textPath|path|polygon|polyline|line|rect|circle|ellipse|linearGradient|radialGradient|stop|clipPath)$/;
const WELL_FORMED_TAG = /<\/?(\w+)((?:\s+[\w:-]+="[^"<>]*")*)\s*\/?>/g;
const DARK_COLOURS =
  /^(?:black|navy|blue|purple|maroon|brown|green|teal|indigo|dimgr[ae]y|midnightblue|dark(?!gr[ae]y|orange|khaki|salmon|seagreen|turquoise)\w+)$/;
const SHAPE_FILL = /<(?:rect|polygon|ellipse|circle|path)\b[^<>]* fill="(?!none|var|transparent|currentColor)([^"]+)"/;

function isDark(colour: string): boolean {
  const digits = /^#([\da-f]{3}$|[\da-f]{6})/i.exec(colour)?.[1];
  if (digits === undefined) return DARK_COLOURS.test(colour);
  const pairs = (digits.length === 3 ? digits.replace(/./g, '$&$&') : digits).match(/../g) ?? [];
  const [red = 0, green = 0, blue = 0] = pairs.map((pair) => Number.parseInt(pair, 16));
  return 0.3 * red + 0.59 * green + 0.11 * blue < 128;
}

/** Text on a shape with an explicit fill must contrast with that fill, not with the page. */
function withReadableText(svg: string): string {
  return svg.replace(/<g [^<>]*class="(?:node|cluster)"[\s\S]*?<\/g>/g, (group) => {
    const fill = SHAPE_FILL.exec(group)?.[1];
    if (fill === undefined) return group;
    return group.replace(/(<text[^<>]* fill=")(?:currentColor|var\(--_text\))/g, `$1${isDark(fill) ? '#fff' : '#000'}`);
  });
}

/** Replaces Graphviz's black on white with the page's colours. */
export function fromGraphviz(svg: string): string {
  return svg
    .slice(svg.indexOf('<svg'))
    .replace(/<title>[^<]*<\/title>\n?|<!--[\s\S]*?-->\n?|<polygon fill="white" stroke="none"[^<>]*>\n?/g, '')
    .replace(/<text(?![^<>]* fill=)/g, '<text fill="black"')
    .replace(/(fill|stroke)="black"/g, '$1="currentColor"')
    .replace(/ font-family="Times[^"]*"/g, ' font-family="Times,Liberation Serif,serif"');
}

/** Sanitizes an SVG for inlining, and makes its ids unique. Throws if it contains more than shapes and text. */
export function asDiagram(svg: string, suffix: string, label: string): string {
  const used = new Set(svg.match(/(?<=(?:url\(|href=")#)[\w.:-]+/g));
  const safe = withReadableText(svg).replace(WELL_FORMED_TAG, (tag, name: string) => {
    if (!ELEMENTS.test(name)) throw new Error(`it would hold a <${name}>`);
    return tag.replace(/\s+([\w:-]+)="([^"]*)"/g, (attribute, key: string, value: string) => {
      if (key === 'id') return used.has(value) ? ` id="${value}-${suffix}"` : '';
      if (/^on|^data-/i.test(key) || (/href$/i.test(key) && !/^(?:https?:\/\/|mailto:|[/#])/.test(value))) return '';
      return attribute.replace(/(?<=(?:url\(|href=")#)[\w.:-]+/g, (id) =>
        svg.includes(` id="${id}"`) ? `${id}-${suffix}` : id,
      );
    });
  });
  if (safe.replace(WELL_FORMED_TAG, '').includes('<')) throw new Error('a name in it holds markup');
  const role = safe.includes('<a ') ? 'group' : 'img';
  return `<div class="diagram" role="${role}" aria-label="${escapeHtml(label)}">${safe.trim()}</div>\n`;
}
