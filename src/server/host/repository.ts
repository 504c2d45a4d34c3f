import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { failure, messageOf, NOWHERE } from '../../base/problems.ts';
import { codeOf } from '../../base/system-errors.ts';
import { decodePath } from '../../base/url-paths.ts';

const TIME_LIMIT = 5 * 60_000;
const UPDATES_BETWEEN_CLEANUPS = 10;
const SITE_REF = 'refs/gen/site';

/** Hides the user name, password and query of a URL wherever they stand in a text. */
export function withoutCredentials(text: string, url: string): string {
  const userInfo = /^[a-z+]+:\/\/(.*)@/i.exec(url)?.[1] ?? '';
  const colon = userInfo.indexOf(':');
  // A token often stands alone, in place of the name. A short name such as `git` is no secret, and is a common word.
  const parts = [
    userInfo,
    userInfo.slice(colon + 1),
    userInfo.slice(0, Math.max(0, colon)),
    /\?(.*)/.exec(url)?.[1] ?? '',
  ];
  const secrets = parts.flatMap((part) => [part, decodePath(part)]).filter((part) => part.length > 3);
  const hidden = secrets
    .sort((left, right) => right.length - left.length)
    .reduce((rest, secret) => rest.replaceAll(secret, '***'), text);
  return hidden.replace(/\/\/[^/\s]*@/g, '//***@');
}

/**
 * A private copy of one branch of a git repository. Git's own files lie beside the work tree, out of the site's reach.
 */
export class Repository {
  readonly workTree: string;
  readonly #url: string;
  readonly #branch: string | undefined;
  readonly #folder = realpathSync(mkdtempSync(join(tmpdir(), 'gen-host-')));
  #updates = 0;
  readonly #abort = new AbortController();

  constructor(url: string, branch: string | undefined) {
    this.#url = url;
    this.#branch = branch;
    this.workTree = join(this.#folder, 'site');
    mkdirSync(this.workTree);
  }

  #git(...values: string[]): Promise<string> {
    const { GEN_WEBHOOK_SECRET: _secret, ...inherited } = process.env;
    const env = {
      ...inherited,
      GIT_DIR: join(this.#folder, 'git'),
      GIT_WORK_TREE: this.workTree,
      GIT_TERMINAL_PROMPT: '0',
      LC_ALL: 'C',
    };
    return new Promise((resolve, reject) => {
      const options = { env, timeout: TIME_LIMIT, signal: this.#abort.signal };
      execFile(
        'git',
        ['-c', 'protocol.ext.allow=never', '-c', 'core.autocrlf=false', '-c', 'core.logAllRefUpdates=false', ...values],
        options,
        (error, stdout, stderr) => {
          if (!error) return resolve(stdout.trim());
          const cause =
            codeOf(error) === 'ENOENT'
              ? 'it is not installed'
              : stderr.trim().replace(/\s+/g, ' ') || 'it did not finish';
          reject(failure(NOWHERE, `git ${values[0]} failed: ${withoutCredentials(cause, this.#url)}`));
        },
      );
    });
  }

  /** Makes the work tree what the branch is now, also after a force-push, and gives the commit. */
  async update(): Promise<string> {
    const refspec = `+${this.#branch === undefined ? 'HEAD' : `refs/heads/${this.#branch}`}:${SITE_REF}`;
    const fetch = (...flags: string[]): Promise<string> =>
      this.#git('fetch', '--quiet', '--no-tags', ...flags, '--', this.#url, refspec);
    await this.#git('init', '--quiet', '--template=');
    // A plain web server cannot give a shallow copy.
    await fetch('--depth=1').catch((thrown) => (/shallow/.test(messageOf(thrown)) ? fetch() : Promise.reject(thrown)));
    await this.#git('checkout', '--quiet', '--force', '--detach', SITE_REF);
    await this.#git('clean', '--quiet', '-ffdx', '--', ':/');
    // Old commits would otherwise pile up for as long as the server runs.
    if (++this.#updates % UPDATES_BETWEEN_CLEANUPS === 0) await this.#git('gc', '--quiet', '--prune=now');
    return this.#git('rev-parse', 'HEAD');
  }

  /** Stops git, and deletes the copy. */
  remove(): void {
    this.#abort.abort();
    rmSync(this.#folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
