import type { Asset } from '../assets/assets.ts';
import type { Problem } from '../base/problems.ts';
import type { SourceFile } from '../source/files/read.ts';
import type { Entry } from '../tree/core/entry.ts';
import type { DeferredLink } from '../tree/core/tree.ts';

/** The files that some output needs, and that are not published otherwise. */
export class UsedFiles {
  /** The assets whose URL a template asked for, and those of them whose URL it printed. */
  readonly requestedAssets = new Set<Asset>();
  readonly linkedAssets = new Set<Asset>();
  readonly inlinedAssets = new Set<Asset>();
  /** The page outputs that a template asked for, by path, and those of them whose URL it printed. */
  readonly requestedOutputs = new Map<string, Entry>();
  readonly linkedOutputs = new Set<Entry>();
  /** The names of the resized images whose URL was printed. */
  readonly resizedImages = new Set<string>();
  /** The data files and `data:` images whose URL was printed, by path. */
  readonly linkedFiles = new Map<string, SourceFile>();

  add(other: UsedFiles): void {
    for (const asset of other.linkedAssets) this.linkedAssets.add(asset);
    for (const asset of other.requestedAssets) this.requestedAssets.add(asset);
    for (const asset of other.inlinedAssets) this.inlinedAssets.add(asset);
    for (const [path, output] of other.requestedOutputs) this.requestedOutputs.set(path, output);
    for (const output of other.linkedOutputs) this.linkedOutputs.add(output);
    for (const name of other.resizedImages) this.resizedImages.add(name);
    for (const [path, file] of other.linkedFiles) this.linkedFiles.set(path, file);
  }
}

/** All that rendering produces besides its output. Rendering changes nothing: the caller decides what to do with these. */
export class Effects {
  readonly files = new UsedFiles();
  readonly problems = new Set<Problem>();
  readonly deferredLinks: DeferredLink[] = [];
  /** The HTML that components have added to blocks with `contentFor`. The key makes repeated HTML count once. */
  readonly blocks = new Map<string, { name: string; html: string }>();

  get isEmpty(): boolean {
    const isUnused = Object.values(this.files).every(({ size }) => size === 0);
    return isUnused && this.problems.size === 0 && this.deferredLinks.length === 0 && this.blocks.size === 0;
  }

  add(other: Pick<Effects, 'files' | 'problems' | 'deferredLinks' | 'blocks'>): void {
    this.files.add(other.files);
    for (const problem of other.problems) this.problems.add(problem);
    for (const link of other.deferredLinks) this.deferredLinks.push(link);
    for (const [key, block] of other.blocks) this.blocks.set(key, block);
  }
}

/** The result of rendering. The output is null if a template failed, and the error is then among the problems. */
export interface Rendered<Output> {
  output: Output | null;
  effects: Effects;
}
