import type { Construct } from '../construct.ts';
import { EMBEDDED_IMAGE } from '../passes/slots.ts';

/** Allows two more kinds of link and image target: an image in a `data:` URL, and a path with backslashes. */
export const linkTargets: Construct = {
  startsAt: {},
  use(md) {
    const validateLink = md.validateLink.bind(md);
    md.validateLink = (url) => EMBEDDED_IMAGE.test(url) || validateLink(url);

    // In `..\..\a.md`, Markdown would read `\.` as an escaped dot.
    const { parseLinkDestination } = md.helpers;
    md.helpers.parseLinkDestination = (text, start, end) => {
      const result = parseLinkDestination(text, start, end);
      if (result.ok && text.startsWith('..\\.', start))
        result.str = text.slice(start, result.pos).replaceAll('\\', '/');
      return result;
    };
  },
};
