import { mkdirSync, readdirSync, rmSync, utimesSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hashOf } from '../../base/hash.ts';
import { retryIfLocked } from '../../base/retry.ts';
import { codeOf } from '../../base/system-errors.ts';
import { WORK_FOLDER_PREFIX } from '../../source/files/listing.ts';
import { statsOf } from '../../source/files/read.ts';

const HEARTBEAT_INTERVAL = 1000;
/** Timeouts are needed since a process on another machine cannot be checked, and process ids are reused. */
const ABANDONED_AFTER = 30_000;
const STUCK_AFTER = 600_000;

const ownNames = new Set<string>();

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (thrown) {
    return codeOf(thrown) === 'EPERM';
  }
}

function isInUse(out: string, name: string, machine: string): boolean {
  if (ownNames.has(name)) return true;
  const [owner, pid] = name.slice(WORK_FOLDER_PREFIX.length).split('-');
  if (!/^[1-9]\d*$/.test(pid ?? '')) return false;
  const idleTime = Date.now() - (statsOf(join(out, name))?.mtimeMs ?? 0);
  if (owner !== machine) return idleTime < ABANDONED_AFTER;
  return Number(pid) !== process.pid && isRunning(Number(pid)) && idleTime < STUCK_AFTER;
}

/** A temporary folder in the output folder, in which a build stages its files. It also serves as the lock. */
export class WorkFolder {
  readonly location: string;
  readonly #name: string;
  #lastHeartbeat = Date.now();

  private constructor(out: string, name: string) {
    this.location = join(out, name);
    this.#name = name;
    mkdirSync(this.location, { recursive: true });
    ownNames.add(name);
  }

  /** Waits until no other build has a work folder, creates one, and removes those that killed builds left. */
  static async claim(out: string, onWait: () => void): Promise<WorkFolder> {
    const machine = hashOf(hostname(), 6);
    const name = `${WORK_FOLDER_PREFIX}${machine}-${process.pid}-${Math.random().toString(36).slice(2, 8)}`;
    for (;;) {
      // A build creates its folder before it looks for others, so of two that start together, one sees the other.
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

  /** Updates the folder's mtime, to show other builds that this one is still running. */
  heartbeat(): void {
    if (Date.now() - this.#lastHeartbeat < HEARTBEAT_INTERVAL) return;
    this.#lastHeartbeat = Date.now();
    utimesSync(this.location, new Date(), new Date());
  }

  release(): void {
    retryIfLocked(() => rmSync(this.location, { recursive: true, force: true }));
    ownNames.delete(this.#name);
  }
}
