import { escapeXml } from '../markdown/html/xml.ts';

/** The output format of a template, which decides how values are escaped. */
export type Format = 'html' | 'xml' | 'json' | 'text';

export function formatOfOutput(name: string): Format {
  if (/\.html?$/i.test(name)) return 'html';
  if (/\.(?:xml|rss|atom|opml|svg|xslt?|xhtml|gpx|kml|rdf)$/i.test(name)) return 'xml';
  return /\.(?:json|jsonld|geojson|webmanifest|m?js)$/i.test(name) ? 'json' : 'text';
}

/** Removes CDATA around `{{values}}`. They are escaped, and inside CDATA a parser would not unescape them. */
export function withoutCdata(source: string): string {
  return source.replace(/<!\[CDATA\[([\s\S]*?)\]\]>/g, (section, inside: string) =>
    !inside.includes('{{') || inside.includes('{{{')
      ? section
      : inside.replace(/(\{\{[\s\S]*?\}\})|[&<>]/g, (part, tag?: string) => tag ?? escapeXml(part)),
  );
}

/** The image format of a page output whose template prints SVG. Null for any other. */
export function rasterFormatOf(name: string): 'png' | 'jpeg' | null {
  return /\.png$/i.test(name) ? 'png' : /\.jpe?g$/i.test(name) ? 'jpeg' : null;
}

export function formatOfPageOutput(name: string): Format {
  return rasterFormatOf(name) ? 'xml' : formatOfOutput(name);
}
