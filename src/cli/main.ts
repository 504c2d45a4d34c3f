import { version } from '../base/package.ts';
import { errorsIn, messageOf, SiteError } from '../base/problems.ts';
import { codeOf, explain } from '../base/system-errors.ts';
import { type Flags, UsageError } from './flags.ts';
import { HeapTooSmall, rerunWithLargerHeap } from './memory.ts';
import { printProblems, problemCounts } from './report.ts';
import { print, printError } from './terminal.ts';

function report(thrown: unknown, flags: Flags): number {
  if (thrown instanceof UsageError) {
    printError(`gen: ${thrown.message} See "gen --help".`);
    return 2;
  }
  if (thrown instanceof SiteError) {
    printProblems(thrown.problems, flags);
    const errors = errorsIn(thrown.problems).length;
    const found = problemCounts(thrown.problems).join(', ');
    const cause = errors > 0 ? found : `${found}, because of ${flags.pedantic ? '--pedantic' : '--strict'}`;
    if (!flags.quiet) printError(`Stopped by ${cause}.`);
  } else if (codeOf(thrown)?.match(/^E[A-Z]+$/)) {
    printError(`${(thrown as { path?: string }).path ?? 'gen'}: ${explain(thrown)}`);
  } else if (flags.verbose && thrown instanceof Error) {
    for (const line of String(thrown.stack).split('\n')) printError(line);
  } else {
    printError(
      `gen: ${messageOf(thrown)}. This is a bug in gen. Run the command again with --verbose, and report the output.`,
    );
  }
  return 1;
}

/** Runs a command line, and returns its exit code. */
export async function main(args: readonly string[]): Promise<number> {
  let flags: Flags = {};
  try {
    if (args.includes('--version') || args.includes('-v')) {
      print(version());
      return 0;
    }
    const parsed = (await import('./arguments.ts')).readArguments(args);
    if (!parsed) return 0;
    flags = parsed.flags;
    return await (await parsed.command.load()).run(parsed.argument, flags, parsed.second);
  } catch (thrown) {
    if (thrown instanceof HeapTooSmall) return rerunWithLargerHeap(thrown);
    return report(thrown, flags);
  }
}
