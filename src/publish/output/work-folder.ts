import { mkdirSync, readdirSync, rmSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hashOf } from '../../base/hash.ts';
import { patiently } from '../../base/patiently.ts';
import { codeOf } from '../../base/system-errors.ts';
import { WORK_FOLDER_PREFIX } from '../../source/files/listing.ts';
import { statsOf } from '../../source/files/read.ts';

const HEARTBEAT = 1000;
/** A process of another machine cannot be asked whether it lives, and a process id can be used again. */
const ABANDONED_AFTER = 30_000;
const STUCK_AFTER = 600_000;

const ownNames = new Set<string>();

function isRunning(id: number): boolean {
  try {
    return process.kill(id, 0);
  } catch (thrown) {
    return codeOf(thrown) === 'EPERM';
  }
}

function isInUse(out: string, name: string, machine: string): boolean {
  if (ownNames.has(name)) return true;
  const [owner, id] = name.slice(WORK_FOLDER_PREFIX.length).split('-');
  if (!/^[1-9]\d*$/.test(id ?? '')) return false;
  const silence = Date.now() - (statsOf(join(out, name))?.mtimeMs ?? 0);
  if (owner !== machine) return silence < ABANDONED_AFTER;
  return Number(id) !== process.pid && isRunning(Number(id)) && silence < STUCK_AFTER;
}

/** A folder inside the output folder in which a build prepares its files. To have one is to hold the lock. */
export class WorkFolder {
  readonly location: string;
  readonly #name: string;
  #lastBeat = Date.now();

  private constructor(out: string, name: string) {
    this.location = join(out, name);
    this.#name = name;
    mkdirSync(this.location, { recursive: true });
    ownNames.add(name);
  }

  /** Makes a work folder once no other build has one, and clears away those of builds that were killed. */
  static async claim(out: string, onWait: () => void): Promise<WorkFolder> {
    const machine = hashOf(hostname(), 6);
    const name = `${WORK_FOLDER_PREFIX}${machine}-${process.pid}-${Math.random().toString(36).slice(2, 8)}`;
    for (;;) {
      // Each build shows its claim before it looks for others, so of two that start together at least one sees
      // the other.
      const folder = new WorkFolder(out, name);
      const others = readdirSync(out).filter((other) => other.startsWith(WORK_FOLDER_PREFIX) && other !== name);
      if (!others.some((other) => isInUse(out, other, machine))) {
        for (const other of others) rmSync(join(out, other), { recursive: true, force: true });
        return folder;
      }
      folder.release();
      onWait();
      await sleep(30 + Math.random() * 120);
    }
  }

  /** Shows other builds that this one still runs. */
  beat(): void {
    if (Date.now() - this.#lastBeat < HEARTBEAT) return;
    this.#lastBeat = Date.now();
    utimesSync(this.location, new Date(), new Date());
  }

  release(): void {
    patiently(() => rmSync(this.location, { recursive: true, force: true }));
    ownNames.delete(this.#name);
  }
}
