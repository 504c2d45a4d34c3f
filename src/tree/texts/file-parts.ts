import { type Data, textOf } from '../../source/fields.ts';

const REGION_MARKER = /\bANCHOR(_END)?:\s*([\w-]+)|#\s?(end)?region\b *([\w-]*)|--8<-- \[(?:start|(end)):([\w-]+)\]/;
const MAX_RANGES = 20;

function markerIn(line: string): { name: string; isEnd: boolean } | null {
  const match = REGION_MARKER.exec(line);
  return match && { name: match[2] ?? match[4] ?? match[6] ?? '', isEnd: Boolean(match[1] ?? match[3] ?? match[5]) };
}

function regionIn(lines: readonly string[], name: string): string[] | null {
  const markers = lines.map(markerIn);
  const start = markers.findIndex((marker) => marker?.name === name && !marker.isEnd);
  if (start < 0) return null;
  const endsAs = (wanted: string): number =>
    markers.findIndex((marker, index) => index > start && marker?.isEnd && marker.name === wanted);
  const end = [endsAs(name), endsAs(''), lines.length].find((index) => index >= 0);
  return lines.slice(start + 1, end).filter((_, index) => !markers[start + 1 + index]);
}

/** The part of a file that `lines` or `region` selects, without region markers. Null if there is no such part. */
export function partOfFile(text: string, args: Data): string | null {
  const lines = text.replace(/\n$/, '').split('\n');
  const [region, range] = [textOf(args.region), textOf(args.lines)];
  if (region !== null) return regionIn(lines, region)?.join('\n') ?? null;
  if (range === null) return lines.filter((line) => !/\bANCHOR(?:_END)?:/.test(line)).join('\n');
  const parts = range.split(',', MAX_RANGES + 1).map((each) => {
    const [, first, last = first] = /^(\d*)(?:[-:](\d*))?$/.exec(each.trim()) ?? [];
    return first === undefined ? [] : lines.slice(Math.max(0, Number(first) - 1), Number(last) || undefined);
  });
  return parts.length <= MAX_RANGES && parts.every((part) => part.length > 0) ? parts.flat().join('\n') : null;
}
