import { escapeXml } from '../markdown/html/xml.ts';

/** What a template gives, which decides how its values are escaped. */
export type Format = 'html' | 'xml' | 'json' | 'text';

/** The format of an output, by its name. */
export function formatOfOutput(name: string): Format {
  if (/\.html?$/i.test(name)) return 'html';
  if (/\.(?:xml|rss|atom|opml|svg|xslt?|xhtml|gpx|kml|rdf)$/i.test(name)) return 'xml';
  return /\.(?:json|jsonld|geojson|webmanifest|m?js)$/i.test(name) ? 'json' : 'text';
}

/** An XML template without the CDATA round its values. Those are escaped, and CDATA would keep a reader from undoing that. */
export function withoutCdata(source: string): string {
  return source.replace(/<!\[CDATA\[([\s\S]*?)\]\]>/g, (section, inside: string) =>
    !inside.includes('{{') || inside.includes('{{{')
      ? section
      : inside.replace(/(\{\{[\s\S]*?\}\})|[&<>]/g, (part, tag?: string) => tag ?? escapeXml(part)),
  );
}
