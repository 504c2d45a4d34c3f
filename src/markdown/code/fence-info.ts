/** The parsed info string of a code fence. */
export interface FenceInfo {
  language: string | null;
  title: string | null;
  /** The highlighted line ranges, 1-based and inclusive. */
  marked: [first: number, last: number][];
  /** The number of the first line, if lines are numbered. */
  firstNumber: number | null;
}

const TITLE = /(?<![\w-])(?:title|filename|file|name)=(?:"([^"]*)"|'([^']*)'|([^\s,}]+))|(?<!=)\[([^[\]]+)\]/;
const MARKED = /(?:hl_lines|mark|highlight|lines)=(?:"([^"]*)"|\[([^\]]*)\]|([\d -]+))|\{([\d, -]+)\}/;
const NUMBERED = /(?:linenos|linenums|showLineNumbers|(?<!no-)line-numbers|numberLines)(?:=(?:"([^"]*)"|([^\s,}]+)))?/i;

/** Parses `py title="a.py" {1,3-4} linenos` and its variants. A comma ends the language too: `rust,ignore`. */
export function readFenceInfo(typed: string): FenceInfo {
  const info = typed.slice(0, 1000);
  const word = /^[\s{]*\.?([^\s,{}[]+)/.exec(info)?.[1];
  const [language = null, ...rest] =
    word === undefined || /^[\w-]+=/.test(word) || /^\{[\d, -]+\}/.test(info) ? [] : word.split(':');
  if (language === info) return { language, title: null, marked: [], firstNumber: null };
  const title = TITLE.exec(info);
  const options = title ? info.replace(title[0], '') : info;
  const numbered = NUMBERED.exec(options);
  const numbering = numbered?.[1] ?? numbered?.[2] ?? '';
  const lines = MARKED.exec(options)?.slice(1).join('') ?? '';
  return {
    language: language || null,
    title: title?.slice(1).join('') || rest.filter((part) => !part.includes('line-numbers')).join(':') || null,
    marked: [...lines.matchAll(/(\d+)(?:-(\d+))?/g)].map(([, first, last = first]) => [Number(first), Number(last)]),
    firstNumber:
      numbered && numbering !== 'false'
        ? Number(/(?:linenostart|startFrom)="?(\d+)/.exec(options)?.[1] ?? (Number.parseInt(numbering, 10) || 1))
        : null,
  };
}
