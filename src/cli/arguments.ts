import { type CAC, cac } from 'cac';
import { didYouMean } from '../base/suggest.ts';
import { COMMANDS, COMMON_FLAGS, type Command } from './commands.ts';
import { type Flags, UsageError } from './flags.ts';

// cac turns `007` into 7 and `1.10` into 1.1. A value that ends in this mark stays as typed, and no argument can
// hold it.
const KEEP = '\0';
const LIST_FLAGS = ['tags', 'parents'];

function nameOf({ usage }: Command): string {
  return usage.replace(/ .*/, '');
}

function createParser(): CAC {
  const parser = cac('gen');
  for (const { usage, alias, description, flags, examples } of COMMANDS) {
    const command = parser.command(usage, description);
    if (alias) command.alias(alias);
    for (const [flag, text] of flags) command.option(flag, text);
    for (const example of examples) command.example(`  ${example}`);
  }
  for (const [flag, text] of COMMON_FLAGS) parser.option(flag, text);
  parser.option('-v, --version', 'Print the version');
  parser.example('  gen init my-site\n  gen serve my-site\n  gen build my-site\n  gen build --help');
  return parser.help((sections) =>
    sections
      .filter(({ title }) => !title?.startsWith('For more info'))
      .map(({ title, body }) => ({ title, body: body.replace(/ (?:\(default: true\))?$/gm, '') })),
  );
}

function asTyped(value: unknown): unknown {
  return typeof value === 'string' ? value.replace(KEEP, '') : value;
}

function checkFlags(command: Command, typed: readonly string[]): void {
  const known = [...command.flags, ...COMMON_FLAGS].flatMap(([flag]) => flag.match(/--[\w-]+/g) ?? []);
  const end = typed.includes('--') ? typed.indexOf('--') : typed.length;
  for (const flag of typed.slice(0, end).flatMap((argument) => argument.match(/^--[^=]+/) ?? [])) {
    if (!known.includes(flag)) {
      throw new UsageError(`"gen ${nameOf(command)}" has no flag ${flag}.${didYouMean(flag, known)}`);
    }
  }
}

/** Reads a command line. Null if all that it asked for was help, which has been printed. */
export function readArguments(
  typed: readonly string[],
): { command: Command; argument: string | undefined; flags: Flags } | null {
  const parser = createParser();
  const asksForHelp = typed.length === 0 || typed[0] === 'help';
  const isNumeric = (argument: string): boolean =>
    /^(?:true|false)$/.test(argument) || !Number.isNaN(Number(argument.replace(/^-[^=]*=/, '')));
  const guarded = (asksForHelp ? [...typed.slice(1), '--help'] : typed).map((argument) =>
    isNumeric(argument) ? argument + KEEP : argument,
  );
  const { args, options } = parser.parse(['node', 'gen', ...guarded], { run: false });
  if (options.help) return null;

  const matched = parser.matchedCommand;
  const command = COMMANDS.find((each) => nameOf(each) === matched?.name);
  if (!matched || !command) {
    const name = asTyped(args[0]) as string | undefined;
    throw new UsageError(
      name === undefined
        ? 'a command is missing.'
        : `there is no command "${name}".${didYouMean(name, COMMANDS.map(nameOf))}`,
    );
  }
  checkFlags(command, typed);
  try {
    matched.checkUnknownOptions();
    matched.checkOptionValue();
  } catch (thrown) {
    throw new UsageError(`${(thrown as Error).message.replace(/^U/, 'u').replaceAll('`', '"')}.`);
  }
  const [argument, surplus] = [...args, ...options['--']].map(asTyped) as string[];
  if (surplus !== undefined) {
    throw new UsageError(`"${surplus}" is one argument too many. Put quotes around words that belong together.`);
  }

  const flags = Object.entries(options).map(([name, value]) => {
    const values = [value].flat().map(asTyped);
    return [name, LIST_FLAGS.includes(name) ? values.join(',') : values.at(-1)];
  });
  return { command, argument, flags: Object.fromEntries(flags) };
}
