import { type CAC, cac } from 'cac';
import { withSlashes } from '../base/locations.ts';
import { didYouMean } from '../base/suggest.ts';
import { COMMANDS, COMMON_FLAGS, type Command } from './commands.ts';
import { type Flags, UsageError } from './flags.ts';

// cac turns `007` into 7 and `1.10` into 1.1. Appending this marker, which no argument can contain, prevents it.
const STRING_MARKER = '\0';
const PATH_FLAGS = ['out', 'content', 'theme', 'page', 'against'];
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

function withMarker(argument: string): string {
  const isCoerced = /^(?:true|false)$/.test(argument) || !Number.isNaN(Number(argument.replace(/^-[^=]*=/, '')));
  return isCoerced ? argument + STRING_MARKER : argument;
}

function withoutMarker(value: unknown): unknown {
  return typeof value === 'string' ? value.replace(STRING_MARKER, '') : value;
}

function checkFlags(command: Command, argv: readonly string[]): void {
  const known = [...command.flags, ...COMMON_FLAGS].flatMap(([flag]) => flag.match(/--[\w-]+/g) ?? []);
  const end = argv.includes('--') ? argv.indexOf('--') : argv.length;
  for (const flag of argv.slice(0, end).flatMap((argument) => argument.match(/^--[^=]+/) ?? [])) {
    if (!known.includes(flag)) {
      throw new UsageError(`"gen ${nameOf(command)}" has no flag ${flag}.${didYouMean(flag, known)}`);
    }
  }
}

/** Parses a command line. Returns null if it only asked for help, which has then been printed. */
export function readArguments(
  argv: readonly string[],
): { command: Command; argument?: string; second?: string; flags: Flags } | null {
  const parser = createParser();
  const asksForHelp = argv.length === 0 || argv[0] === 'help';
  const marked = (asksForHelp ? [...argv.slice(1), '--help'] : argv).map(withMarker);
  const { args, options } = parser.parse(['node', 'gen', ...marked], { run: false });
  if (options.help) return null;

  const matched = parser.matchedCommand;
  const command = COMMANDS.find((each) => nameOf(each) === matched?.name);
  if (!matched || !command) {
    const name = withoutMarker(args[0]) as string | undefined;
    if (name === undefined) throw new UsageError('no command was given.');
    throw new UsageError(`there is no command "${name}".${didYouMean(name, COMMANDS.map(nameOf))}`);
  }
  checkFlags(command, argv);
  try {
    matched.checkUnknownOptions();
    matched.checkOptionValue();
  } catch (thrown) {
    throw new UsageError(`${(thrown as Error).message.replace(/^U/, 'u').replaceAll('`', '"')}.`);
  }
  const given = [...args, ...options['--']].map(withoutMarker) as string[];
  const [[argument, second], extra] = [given, given[matched.args.length]];
  if (extra !== undefined) {
    throw new UsageError(`unexpected argument "${extra}". If an argument contains spaces, put it in quotes.`);
  }

  const flags = Object.entries(options).map(([name, value]) => {
    const values = [value].flat().map(withoutMarker);
    const last = values.at(-1);
    if (PATH_FLAGS.includes(name) && typeof last === 'string') return [name, withSlashes(last)];
    return [name, LIST_FLAGS.includes(name) ? values.join(',') : last];
  });
  const isPath = argument !== undefined && /\[(?:site|dir)\]/.test(command.usage);
  return { command, argument: isPath ? withSlashes(argument) : argument, second, flags: Object.fromEntries(flags) };
}
