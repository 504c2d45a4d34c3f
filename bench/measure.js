import { spawn, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';

export const WORK = join(tmpdir(), 'gen-bench');

// Node reads extra certificates before it runs a line, which would be counted as start-up.
const { NODE_EXTRA_CA_CERTS: _certificates, ...ENV } = process.env;
const HAS_GNU_TIME = process.platform === 'linux' && existsSync('/usr/bin/time');

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];

export const isInstalled = (program) => !spawnSync(program, ['--help']).error;

/** Removes files, and waits for the disk, so that the next run does not pay for this. */
export function remove(folder, ...paths) {
  for (const path of paths) rmSync(join(folder, path), { recursive: true, force: true });
  spawnSync('sync');
}

/** Makes an empty folder in the work folder, and writes files into it. A file may come in parts. */
export function makeFolder(name, files = []) {
  const folder = join(WORK, name);
  remove(WORK, name);
  mkdirSync(folder, { recursive: true });
  for (const [path, text] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), Array.isArray(text) ? Buffer.concat(text) : text);
  }
  return folder;
}

/** Runs a whole process, and gives its seconds. With GNU time it also gives its CPU seconds and peak memory in MB. */
export function timeProcess(command, cwd, { env = {}, status = 0, withMemory = HAS_GNU_TIME } = {}) {
  const report = join(WORK, 'usage.txt');
  const [program, ...args] = withMemory ? ['/usr/bin/time', '-qf', '%M %U %S', '-o', report, ...command] : command;
  const started = performance.now();
  const result = spawnSync(program, args, { cwd, env: { ...ENV, ...env }, encoding: 'utf8', maxBuffer: 1 << 28 });
  const seconds = (performance.now() - started) / 1000;
  if (result.status !== status) {
    throw new Error(`${command.join(' ')} failed:\n${result.error ?? result.stderr.slice(-2000)}`);
  }
  const [kilobytes, user, system] = withMemory ? readFileSync(report, 'utf8').split(' ').map(Number) : [];
  return { seconds, cpu: user + system, megabytes: kilobytes / 1024 };
}

/** The medians of several runs, which stay in `runs` for `ratio`. */
export function summarize(runs) {
  const [seconds, cpu, megabytes] = ['seconds', 'cpu', 'megabytes'].map((key) => median(runs.map((run) => run[key])));
  return { seconds, cpu, megabytes, runs };
}

/** Runs several measurements in turn, `runs` times over, and gives the medians of each by its name. */
export function inTurn(runs, measurements) {
  const entries = Object.entries(measurements);
  const rounds = Array.from({ length: runs }, () => entries.map(([, measure]) => measure()));
  return Object.fromEntries(entries.map(([name], index) => [name, summarize(rounds.map((round) => round[index]))]));
}

/** Starts a program that goes on running. `nextLine` resolves with the next line that it prints and that matches. */
export function startProcess([program, ...args], cwd) {
  const child = spawn(program, args, { cwd, env: ENV, stdio: ['ignore', 'pipe', 'ignore'] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const nextLine = async (pattern) => {
    const { value, done } = await lines.next();
    if (done) throw new Error(`${program} ended.`);
    return pattern.test(value) ? value : nextLine(pattern);
  };
  return { child, nextLine };
}

/** Starts a server on loopback, and resolves once it has printed its address. */
export function startServer([program, ...args], cwd, env = {}) {
  const child = spawn(program, args, { cwd, env: { ...ENV, ...env } });
  let log = '';
  return new Promise((resolve, reject) => {
    child.stderr.resume();
    child.on('exit', () => reject(new Error(`${program} ended:\n${log}`)));
    child.stdout.on('data', (chunk) => {
      log += chunk;
      const port = /http:\/\/(?:127\.0\.0\.1|localhost):(\d+)/.exec(log)?.[1];
      if (port) resolve({ child, origin: `http://127.0.0.1:${port}` });
    });
  });
}

/** Prints a Markdown table, row by row as they are measured. */
export function startTable(title, headings) {
  const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);
  console.log(`\n## ${title}\n`);
  printRow(...headings);
  printRow(...headings.map(() => '---'));
  return printRow;
}

/** A result as `1.20 s (1.80 s), 140 MB`, with the CPU time in brackets. */
export function timeAndMemory(result) {
  if (!result) return '';
  const { seconds, cpu, megabytes } = result;
  return `${seconds.toFixed(2)} s${cpu ? ` (${cpu.toFixed(2)} s)` : ''}${megabytes ? `, ${Math.round(megabytes)} MB` : ''}`;
}

export const milliseconds = ({ seconds }) => `${Math.round(seconds * 1000)} ms`;

/** The median of the ratios within each round, so that a slow minute of the machine affects both sides. */
function ratioOf(result, base, key) {
  const [own, other] = result.runs && base.runs ? [result.runs, base.runs] : [[result], [base]];
  return median(own.map((run, index) => run[key] / other[index % other.length][key]));
}

/** The ratio of the wall times, with that of the CPU times in brackets. */
export function ratio(result, base) {
  if (!result || !base) return '';
  const cpu = ratioOf(result, base, 'cpu');
  return ratioOf(result, base, 'seconds').toFixed(2) + (cpu ? ` (${cpu.toFixed(2)})` : '');
}
