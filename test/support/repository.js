import { execFileSync } from 'node:child_process';
import { makeSite, write } from './sites.js';

/** A site in a git repository, with one commit on `main`. */
export function makeRepository(files, ...initFlags) {
  const folder = makeSite(files);
  const git = (...args) =>
    execFileSync(
      'git',
      ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false', ...args],
      { cwd: folder, encoding: 'utf8' },
    ).trim();
  const commit = (changed = {}, ...flags) => {
    write(folder, changed);
    git('add', '-A');
    git('commit', '-qm', 'Change', ...flags);
    return git('rev-parse', 'HEAD');
  };
  git('init', '-qb', 'main', ...initFlags);
  commit();
  return { folder, git, commit };
}
