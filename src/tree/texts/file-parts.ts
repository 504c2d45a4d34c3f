import { type Data, textOf } from '../../source/fields.ts';

const REGION_MARK = /\bANCHOR(_END)?:\s*([\w-]+)|#\s?(end)?region\b *([\w-]*)|--8<-- \[(?:start|(end)):([\w-]+)\]/;

function markIn(line: string): { name: string; isEnd: boolean } | null {
  const match = REGION_MARK.exec(line);
  return match && { name: match[2] ?? match[4] ?? match[6] ?? '', isEnd: Boolean(match[1] ?? match[3] ?? match[5]) };
}

function regionIn(lines: readonly string[], name: string): string[] | null {
  const marks = lines.map(markIn);
  const start = marks.findIndex((mark) => mark?.name === name && !mark.isEnd);
  if (start < 0) return null;
  const endsAs = (wanted: string): number =>
    marks.findIndex((mark, index) => index > start && mark?.isEnd && mark.name === wanted);
  const end = [endsAs(name), endsAs(''), lines.length].find((index) => index >= 0);
  return lines.slice(start + 1, end).filter((_, index) => !marks[start + 1 + index]);
}

/** The part of a file that the arguments `lines` or `region` name, without the marks of regions. Null if it has no such part. */
export function partOfFile(text: string, args: Data): string | null {
  const lines = text.replace(/\n$/, '').split('\n');
  const [region, range] = [textOf(args.region), textOf(args.lines)];
  if (region !== null) return regionIn(lines, region)?.join('\n') ?? null;
  if (range === null) return lines.filter((line) => !/\bANCHOR(?:_END)?:/.test(line)).join('\n');
  const [, first, last = first] = /^(\d*)(?:[-:](\d*))?$/.exec(range) ?? [];
  const part = first === undefined ? [] : lines.slice(Math.max(0, Number(first) - 1), Number(last) || undefined);
  return part.length > 0 ? part.join('\n') : null;
}
