// A trace finds where each element of a previewed page came from. In traced HTML, a numbered mark stands before each
// start tag. It is outside the tag, so that code which looks for `<table>` or `<pre` still finds it.

/** Unicode reserves these for a program's own use. The two before them are in the placeholders of calls. */
const MARK = '\ufdd2(\\d+)\ufdd3';
const START_TAG = new RegExp(`(?:${MARK})?<(?![/!?\\s])`, 'g');
const MARKED_TAG = new RegExp(`${MARK}(<[a-z][\\w:.-]*)?`, 'gi');

/** The pattern of a mark that may be there. */
export const OPTIONAL_MARK = '(?:\ufdd2\\d+\ufdd3)?';

/** Marks each start tag. `numberOf` gets the number of the mark that the tag already has, and its offset. */
export function markTags(html: string, numberOf: (old: number | null, offset: number) => number): string {
  return html.replace(
    START_TAG,
    (_, old: string | undefined, offset: number) =>
      `\ufdd2${numberOf(old === undefined ? null : Number(old), offset)}\ufdd3<`,
  );
}

/** Where the tag at an offset starts, with its mark. */
export function startOfMarkedTag(html: string, offset: number): number {
  return html[offset - 1] === '\ufdd3' ? html.lastIndexOf('\ufdd2', offset) : offset;
}

/** Turns each mark into an attribute of its tag. It has no quotes, since the tag may be text inside another attribute. */
export function marksAsAttributes(html: string, name: string): string {
  return html.replace(MARKED_TAG, (_, number: string, tag: string | undefined) =>
    tag ? `${tag} ${name}=${number} ` : '',
  );
}
