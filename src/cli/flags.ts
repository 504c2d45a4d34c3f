import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { languageCodeOf } from '../source/languages.ts';
import type { Config, LoadOptions } from '../source/options/config.ts';

/** The flags of all commands, as they were typed. */
export interface Flags {
  quiet?: boolean;
  verbose?: boolean;
  out?: string;
  content?: string;
  theme?: string;
  basePath?: string;
  relative?: boolean;
  author?: string;
  drafts?: boolean;
  future?: boolean;
  now?: string;
  strict?: boolean;
  pedantic?: boolean;
  minify?: boolean;
  cache?: boolean;
  scripts?: boolean;
  force?: boolean;
  watch?: boolean;
  port?: string;
  host?: string;
  open?: boolean;
  dir?: string;
  date?: string;
  tags?: string;
  parents?: string;
  draft?: boolean;
  folder?: boolean;
  edit?: boolean;
  title?: string;
  skeleton?: boolean;
  example?: string;
  json?: boolean;
  select?: string;
  page?: string;
  language?: string;
  format?: string;
  links?: boolean;
  repo?: string;
  branch?: string;
  against?: string;
  from?: string;
  dryRun?: boolean;
}

/** Runs a command on its one argument, and gives the exit code. */
export type Run = (argument: string | undefined, flags: Flags) => Promise<number>;

/** Thrown for a command line that is wrong. It exits with 2. */
export class UsageError extends Error {}

/** A folder is looked for in the site first, and then from where gen was started. */
function folderFrom(site: string, typed: string | undefined): string | undefined {
  return typed !== undefined && !existsSync(resolve(site, typed)) && existsSync(typed) ? resolve(typed) : typed;
}

/** The flags that decide how a site is read. One that was not typed leaves its option as `meta.yaml` has it. */
export function loadOptionsOf(site: string, flags: Flags): LoadOptions {
  const { basePath, relative, author, drafts, future, now, cache, scripts } = flags;
  return {
    content: folderFrom(site, flags.content),
    theme: folderFrom(site, flags.theme),
    out: flags.out === undefined ? undefined : resolve(flags.out),
    minify: flags.minify === false ? false : undefined,
    ...{ basePath, relative, author, drafts, future, now, cache, scripts },
  };
}

/** The port that `--port` names, if it was given. */
export function portOf({ port }: Flags): number | undefined {
  if (port === undefined) return undefined;
  if (/^\d+$/.test(port) && Number(port) < 65_536) return Number(port);
  throw new UsageError(`--port must be a number from 0 to 65535, not "${port}".`);
}

/** The code of the language that `--language` names, or else of the first. */
export function languageFrom({ language: typed }: Flags, { language, languages }: Config): string {
  const code = typed === undefined ? language : languageCodeOf(typed);
  if (code === language || languages.some((each) => each.code === code)) return code as string;
  const known =
    languages.length > 0
      ? `It has ${languages.map((each) => each.code).join(', ')}.`
      : 'Declare it in the option "languages".';
  throw new UsageError(`the site has no language "${typed}". ${known}`);
}
