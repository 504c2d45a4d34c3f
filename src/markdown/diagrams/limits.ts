import { codeOf } from '../../base/system-errors.ts';
import { runStoppable } from '../../base/vm.ts';

/** Layout time grows with the edges that cross, so a large tree is quick and a small dense graph is not. */
const MAX_EXTRA_EDGES = 150;
const TIMEOUT_SECONDS = 5;

/** Whether a graph would take too long to lay out. Unlike a timeout, this decides the same on every machine. */
export function exceedsSize(nodes: number, edges: number): boolean {
  return edges > nodes + MAX_EXTRA_EDGES;
}

/** Throws if a graph exceeds that size. */
export function checkSize(nodes: number, edges: number): void {
  if (exceedsSize(nodes, edges))
    throw new Error(
      `it has ${edges} edges for ${nodes} nodes, and the limit is ${MAX_EXTRA_EDGES} more edges than nodes`,
    );
}

/** Thrown for a layout that ran too long. It may succeed another time, so the result is not cached. */
export class LayoutTimeout extends Error {}

const timedOut = new Set<string>();

/** Runs a layout under a time limit, for the slow cases that `checkSize` cannot foresee. */
export function withTimeLimit(source: string, layOut: () => string, onTimeout = (): void => {}): string {
  try {
    if (!timedOut.has(source)) return runStoppable(layOut, { timeout: TIMEOUT_SECONDS * 1000 });
  } catch (thrown) {
    if (codeOf(thrown) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw thrown;
    timedOut.add(source);
    onTimeout();
  }
  throw new LayoutTimeout(`its layout took longer than the limit of ${TIMEOUT_SECONDS} seconds`);
}
