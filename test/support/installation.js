import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { makeSite, PROJECT } from './sites.js';

/** The command of the gen that is installed in a site, from that site. */
export const INSTALLED_GEN = 'node_modules/gen-ssg/lib/gen.cjs';

/** A site with a copy of gen installed in it. Its dependencies are links, but for those `copied` and those it is `without`. */
export function siteWithGen(files, { without = [], copied = [] } = {}) {
  const site = makeSite(files);
  const modules = join(site, 'node_modules');
  mkdirSync(modules, { recursive: true });
  for (const part of ['package.json', 'meta.schema.json', 'lib', 'theme']) {
    cpSync(join(PROJECT, part), join(modules, 'gen-ssg', part), { recursive: true });
  }
  for (const name of readdirSync(join(PROJECT, 'node_modules')).filter((each) => !without.includes(each))) {
    const [from, to] = [join(PROJECT, 'node_modules', name), join(modules, name)];
    if (copied.includes(name)) cpSync(from, to, { recursive: true });
    else symlinkSync(from, to, 'junction');
  }
  return site;
}

/** Runs the gen that is installed in a site. */
export function genIn(site, args) {
  const options = { cwd: site, encoding: 'utf8', env: { ...process.env, NODE_PATH: '' } };
  return spawnSync(process.execPath, [INSTALLED_GEN, ...args], options);
}
