import { escapeHtml } from '../html/html-text.ts';

const ELEMENTS =
  /^(?:svg|style|defs|marker|g|a|title|text|tspan|textPath|path|polygon|polyline|line|rect|circle|ellipse|linearGradient|radialGradient|stop|clipPath)$/;
const WELL_FORMED_TAG = /<\/?(\w+)((?:\s+[\w:-]+="[^"<>]*")*)\s*\/?>/g;
const DARK_COLOURS =
  /^(?:black|navy|blue|purple|maroon|brown|green|teal|indigo|dimgr[ae]y|midnightblue|dark(?!gr[ae]y|orange|khaki|salmon|seagreen|turquoise)\w+)$/;
const SHAPE_FILL = /<(?:rect|polygon|ellipse|circle|path)\b[^<>]* fill="(?!none|var|transparent|currentColor)([^"]+)"/;
const MIN_SCALE = 0.8;
/** In each SVG, so that a wide diagram scrolls in any theme. */
const SCROLLING = '<style>:where(.diagram){overflow-x:auto}</style>';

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

/** Whether a graph has a background or a filled cluster, which other shapes are drawn over, or dark lines or text. */
function needsWhiteBackground(svg: string): boolean {
  const background = svg.replace(/<g [^<>]*class="(?:node|edge)"[\s\S]*?<\/g>/g, '');
  const colours = svg.match(/(?<= stroke="|<text[^<>]{0,300} fill=")[^"]+/g) ?? [];
  return SHAPE_FILL.test(background) || colours.some(isDark);
}

/** Replaces Graphviz's black on white with the page's colours. A graph whose own colours assume white keeps both. */
export function fromGraphviz(svg: string): string {
  const plain = svg
    .slice(svg.indexOf('<svg'))
    .replace(/<title>[^<]*<\/title>\n?|<!--[\s\S]*?-->\n?|<polygon fill="white" stroke="none"[^<>]*>\n?/g, '')
    .replace(/<text(?![^<>]* fill=)/g, '<text fill="black"')
    .replace(/(fill|stroke)="black"/g, '$1="currentColor"')
    .replace(/ font-family="Times[^"]*"/g, ' font-family="Times,Liberation Serif,serif"');
  return needsWhiteBackground(plain) ? plain.replace('<svg', '<svg style="color:#000;background:#fff"') : plain;
}

/** Lets a theme shrink a wide diagram only while its text stays readable. */
function withMinimumWidth(svg: string): string {
  return svg.replace(/^<svg[^<>]*>/, (tag) => {
    const [, width = 0, unit] = /\swidth="([\d.]+)(pt)?"/.exec(tag) ?? [];
    const style = `min-width:${Math.round(Number(width) * MIN_SCALE)}${unit ?? 'px'};`;
    const styled = tag.includes(' style="') ? tag : tag.replace(/>$/, ' style="">');
    return styled.replace(' style="', ` style="${style}`) + SCROLLING;
  });
}

/** Sanitizes an SVG for inlining, and makes its ids unique. Throws if it contains more than shapes and text. */
export function asDiagram(svg: string, suffix: string, label: string): string {
  const used = new Set(svg.match(/(?<=(?:url\(|href=")#)[\w.:-]+/g));
  const safe = withReadableText(svg).replace(WELL_FORMED_TAG, (tag, name: string) => {
    if (!ELEMENTS.test(name)) throw new Error(`its SVG would contain a <${name}> element, which is not allowed`);
    return tag.replace(/\s+([\w:-]+)="([^"]*)"/g, (attribute, key: string, value: string) => {
      if (key === 'id') return used.has(value) ? ` id="${value}-${suffix}"` : '';
      if (/^on|^data-/i.test(key) || (/href$/i.test(key) && !/^(?:https?:\/\/|mailto:|[/#])/.test(value))) return '';
      return attribute.replace(/(?<=(?:url\(|href=")#)[\w.:-]+/g, (id) =>
        svg.includes(` id="${id}"`) ? `${id}-${suffix}` : id,
      );
    });
  });
  if (safe.replace(WELL_FORMED_TAG, '').includes('<')) throw new Error('a name in it contains markup');
  const role = safe.includes('<a ') ? 'group' : 'img';
  return `<div class="diagram" role="${role}" aria-label="${escapeHtml(label)}">${withMinimumWidth(safe.trim())}</div>\n`;
}

/** A Mermaid diagram that the reader's browser draws. Until then, and without JavaScript, it shows its source. */
export function asBrowserDiagram(source: string, label: string | null): string {
  const title = label === null ? '' : ` data-title="${escapeHtml(label)}"`;
  return `<div class="diagram"${title}><pre class="diagram-source">${escapeHtml(source)}</pre></div>\n`;
}
