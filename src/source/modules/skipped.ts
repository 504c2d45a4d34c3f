import { at, type Problems } from '../../base/problems.ts';
import type { SourceFile } from '../files/read.ts';
import type { Config } from '../options/config.ts';

/** Reports code of the site that was not run. `gen host` skips it by default, so there it is a warning. */
export function reportSkipped({ label }: SourceFile, message: string, { isHosted }: Config, problems: Problems): void {
  const remedy = isHosted
    ? 'Pass --scripts to run scripts.'
    : 'To run scripts, remove --no-scripts, or pass --scripts to "gen lsp".';
  problems[isHosted ? 'warn' : 'hint']('skipped-script', at(label), `${message} ${remedy}`);
}
