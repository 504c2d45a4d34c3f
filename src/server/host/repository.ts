import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { failure, messageOf, NOWHERE } from '../../base/problems.ts';
import { codeOf } from '../../base/system-errors.ts';
import { decodePath } from '../../base/url-paths.ts';
import { identityOf } from '../../source/files/read.ts';

const TIMEOUT = 5 * 60_000;
const UPDATES_BETWEEN_CLEANUPS = 10;
const SITE_REF = 'refs/gen/site';
const SETTINGS = ['protocol.ext.allow=never', 'core.autocrlf=false', 'core.logAllRefUpdates=false'];

/** Masks the user name, password and query of a URL wherever they appear in a string. */
function withoutCredentials(text: string, url: string): string {
  const userInfo = /^[a-z+]+:\/\/(.*)@/i.exec(url)?.[1] ?? '';
  const colon = userInfo.indexOf(':');
  // A token is often given as the user name. A short name such as `git` is no secret, and is a common word.
  const query = /\?(.*)/.exec(url)?.[1] ?? '';
  const parts = [userInfo, userInfo.slice(colon + 1), userInfo.slice(0, Math.max(0, colon)), query];
  const secrets = parts.flatMap((part) => [part, decodePath(part)]).filter((part) => part.length > 3);
  const hidden = secrets
    .sort((left, right) => right.length - left.length)
    .reduce((rest, secret) => rest.replaceAll(secret, '***'), text);
  return hidden.replace(/\/\/[^/\s]*@/g, '//***@');
}

/** A private checkout of one branch. The git directory is outside the work tree, where the site cannot read it. */
export class Repository {
  readonly #url: string;
  readonly #branch: string | undefined;
  #folder = '';
  /** Distinguishes the folder from one that someone else created at the same path after a cleanup of temp files. */
  #identity: string | null = null;
  #updates = 0;
  /** Whether to fetch all commits, and not only the latest. */
  needsHistory = false;
  readonly #abort = new AbortController();

  constructor(url: string, branch: string | undefined) {
    this.#url = url;
    this.#branch = branch;
  }

  get workTree(): string {
    return join(this.#folder, 'site');
  }

  #isOurs(): boolean {
    return this.#identity !== null && identityOf(this.#folder) === this.#identity;
  }

  #git(...args: string[]): Promise<string> {
    const { GEN_WEBHOOK_SECRET: _secret, ...inherited } = process.env;
    const env = {
      ...inherited,
      GIT_DIR: join(this.#folder, 'git'),
      GIT_WORK_TREE: this.workTree,
      GIT_TERMINAL_PROMPT: '0',
      GIT_LFS_SKIP_SMUDGE: '1',
      LC_ALL: 'C',
    };
    const config = [...SETTINGS, `remote.origin.url=${this.#url}`].flatMap((setting) => ['-c', setting]);
    const options = { env, timeout: TIMEOUT, signal: this.#abort.signal };
    return new Promise((resolve, reject) => {
      execFile('git', [...config, ...args], options, (error, stdout, stderr) => {
        if (!error) return resolve(stdout.trim());
        const output = stderr.trim().replace(/\s+/g, ' ');
        const cause = codeOf(error) === 'ENOENT' ? 'it is not installed' : output || 'it did not finish';
        reject(failure('git-failed', NOWHERE, `git ${args[0]} failed: ${withoutCredentials(cause, this.#url)}`));
      });
    });
  }

  /** Creates an empty repository with the same object format (SHA-1 or SHA-256) as the remote. */
  async #init(ref: string): Promise<void> {
    this.#delete();
    mkdirSync(tmpdir(), { recursive: true });
    this.#folder = realpathSync(mkdtempSync(join(tmpdir(), 'gen-host-')));
    this.#identity = identityOf(this.#folder);
    mkdirSync(this.workTree);
    // Marks the repository's root, so that a site in a subfolder finds the `.gitignore` files above it.
    writeFileSync(join(this.workTree, '.git'), 'gitdir: ../git\n');
    const isSha256 = /^[\da-f]{64}\s/.test(await this.#git('ls-remote', '--', this.#url, ref));
    await this.#git('init', '--quiet', '--template=', ...(isSha256 ? ['--object-format=sha256'] : []));
  }

  /** Fetches Git LFS files, if there are any and git-lfs is installed. The build reports any remaining pointer. */
  async #fetchLargeFiles(): Promise<void> {
    const succeeds = (...args: string[]): Promise<boolean> =>
      this.#git(...args).then(
        () => true,
        () => false,
      );
    if (!(await succeeds('grep', '--quiet', 'filter=lfs', '--', ':(top,glob)**/.gitattributes'))) return;
    if (await succeeds('lfs', 'install', '--local', '--skip-repo')) await this.#git('lfs', 'pull', 'origin');
  }

  async #checkOut(ref: string): Promise<string> {
    const fetch = (...flags: string[]): Promise<string> =>
      this.#git('fetch', '--quiet', '--no-tags', ...flags, '--', this.#url, `+${ref}:${SITE_REF}`);
    // Git reads the largest depth as no limit, and unlike `--unshallow` it is valid for any repository.
    const depth = this.needsHistory ? 2 ** 31 - 1 : 1;
    // Git's dumb HTTP protocol does not support shallow fetches.
    await fetch(`--depth=${depth}`).catch((thrown) =>
      /shallow/.test(messageOf(thrown)) ? fetch() : Promise.reject(thrown),
    );
    await this.#git('checkout', '--quiet', '--force', '--detach', SITE_REF);
    await this.#git('clean', '--quiet', '-ffdx', '--', ':/');
    await this.#fetchLargeFiles();
    // Old commits would otherwise pile up for as long as the server runs.
    if (++this.#updates % UPDATES_BETWEEN_CLEANUPS === 0) await this.#git('gc', '--quiet', '--prune=now');
    return this.#git('rev-parse', 'HEAD');
  }

  /** Checks out the branch's latest commit, even after a force-push, and returns its hash. */
  async update(): Promise<string> {
    const ref = this.#branch === undefined ? 'HEAD' : `refs/heads/${this.#branch}`;
    // The system may have deleted some or all of the temp files. If so, start again from an empty repository.
    const commit = this.#isOurs() ? await this.#checkOut(ref).catch(() => null) : null;
    if (commit !== null) return commit;
    this.#abort.signal.throwIfAborted();
    await this.#init(ref);
    return this.#checkOut(ref);
  }

  #delete(): void {
    if (this.#isOurs()) rmSync(this.#folder, { recursive: true, force: true, maxRetries: 3 });
  }

  /** Stops git, and deletes the copy. */
  remove(): void {
    this.#abort.abort();
    this.#delete();
  }
}
