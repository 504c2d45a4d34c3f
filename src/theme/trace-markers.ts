import { countLineEnds } from '../source/files/decode.ts';
import { INTERNAL_HELPERS, internalBlock, type Syntax, type Vocabulary } from './rewrite.ts';

function traced(statement: Syntax): Syntax {
  return internalBlock(INTERNAL_HELPERS.trace, [], [statement], statement.loc);
}

/** One statement for each line of some text. */
function linesOf({ value = '', loc }: Syntax): Syntax[] {
  return [...value.matchAll(/[^\n]*\n|[^\n]+/g)].map(({ 0: text, index }) => {
    const start = { line: (loc?.start.line ?? 1) + countLineEnds(value, 0, index), column: 0 };
    const line = { type: 'ContentStatement', value: text, original: text, loc: { start, end: start } };
    return text.includes('<') ? traced(line) : line;
  });
}

/** Wraps all that can print a tag in an internal block helper, which adds its line to the origin of each tag. */
export function markForTrace(program: Syntax | undefined, vocabulary: Vocabulary): void {
  if (!program?.body) return;
  program.body = program.body.flatMap((statement) => {
    const { type, path } = statement;
    if (type === 'ContentStatement') return linesOf(statement);
    for (const inner of [statement.program, statement.inverse]) markForTrace(inner, vocabulary);
    const name = String(path?.original);
    // Any other block only prints what is inside it.
    const printsTags = type === 'BlockStatement' && (name === 'block' || vocabulary.bareHelpers.has(name));
    return printsTags || type === 'MustacheStatement' || type.startsWith('Partial') ? traced(statement) : statement;
  });
}
