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
  /** A page's name for `gen eval`, and a switch for `gen create`. */
  page?: string | boolean;
  kind?: string;
  language?: string;
  format?: string;
  links?: boolean;
  repo?: string;
  branch?: string;
  against?: string;
  from?: string;
  dryRun?: boolean;
}

/** Runs a command on its arguments, and returns the exit code. */
export type Run = (argument: string | undefined, flags: Flags, second?: string) => Promise<number>;

/** Thrown for an invalid command line. The exit code is 2. */
export class UsageError extends Error {}

/** Looks for a folder in the site first, and then in the working directory. */
function resolveFolder(site: string, typed: string | undefined): string | undefined {
  return typed !== undefined && !existsSync(resolve(site, typed)) && existsSync(typed) ? resolve(typed) : typed;
}

/** The flags that control how a site is loaded. One that is absent leaves its option as set in `meta.yaml`. */
export function loadOptionsOf(site: string, flags: Flags): LoadOptions {
  const { basePath, relative, author, drafts, future, now, cache, scripts } = flags;
  return {
    content: resolveFolder(site, flags.content),
    theme: resolveFolder(site, flags.theme),
    out: flags.out === undefined ? undefined : resolve(flags.out),
    minify: flags.minify === false ? false : undefined,
    ...{ basePath, relative, author, drafts, future, now, cache, scripts },
  };
}

/** The value of `--port`, if it was given. */
export function portOf({ port }: Flags): number | undefined {
  if (port === undefined) return undefined;
  if (/^\d+$/.test(port) && Number(port) < 65_536) return Number(port);
  throw new UsageError(`--port must be a number from 0 to 65535, not "${port}".`);
}

/** The language code that `--language` selects, or else the site's default. */
export function languageFrom({ language: typed }: Flags, { language, languages }: Config): string {
  const code = typed === undefined ? language : languageCodeOf(typed);
  const codes = languages.map((each) => each.code);
  if (code !== null && (code === language || codes.includes(code))) return code;
  const known =
    codes.length > 0 ? `Available languages: ${codes.join(', ')}.` : 'Declare it in the option "languages".';
  throw new UsageError(`the site has no language "${typed}". ${known}`);
}
