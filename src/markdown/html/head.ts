/** Adds tags to a page's `<head>`: at its end, or with `isFirst` before its styles, so that those take precedence. */
export function withHeadTags(html: string, tags: string, isFirst = false): string {
  // Without a `<head>`, a browser puts the first elements there.
  const start =
    /^\s*(?:<!doctype[^<>]*>\s*)?(?:<html\b[^<>]*>\s*)?(?:<head(?:\s[^<>]*)?>)?(?:\s*<meta\b[^<>]*>)*/i.exec(
      html,
    )?.[0] ?? '';
  const offset = isFirst ? start.length : (/<\/head\s*>/i.exec(html)?.index ?? start.length);
  return html.slice(0, offset) + tags + html.slice(offset);
}
