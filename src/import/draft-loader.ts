import { type Problem, Problems } from '../base/problems.ts';
import { readSources } from '../load/sources.ts';
import { type Snapshot, snapshotOf } from '../publish/snapshot.ts';
import type { Data } from '../source/fields.ts';
import { Disk } from '../source/files/disk.ts';
import { readYamlFields } from '../source/formats/yaml.ts';
import { readConfig } from '../source/options/config.ts';
import type { MetaDraft } from './initial-meta.ts';
import { metaText } from './meta-text.ts';
import type { OldSite } from './old-site.ts';
import type { Project } from './project.ts';
import { Survey } from './survey.ts';

/** What a build with the draft would give. */
export interface TrialBuild {
  survey: Survey;
  /** The names of its output files. */
  files: Set<string>;
  problems: Problem[];
}

/** Loads a site with a `meta.yaml` that is not written yet. Files are parsed once for all loads. */
export class DraftLoader {
  readonly #project: Project;
  readonly #heading: string;
  readonly #disk = new Disk();

  constructor(project: Project, heading: string) {
    this.#project = project;
    this.#heading = heading;
  }

  textOf({ meta, options }: MetaDraft): string {
    return metaText(this.#heading, meta, options);
  }

  async #snapshotOf(draft: MetaDraft): Promise<Snapshot> {
    const [text, problems] = [this.textOf(draft), new Problems()];
    const settings = { label: 'meta.yaml', text, data: (readYamlFields(text, []) ?? {}) as Data };
    // Resizing and minifying take most of a build's time, and change no URL that the old site had.
    const options = { settings, scripts: false, cache: false, images: false, minify: false } as const;
    const config = readConfig(this.#project.site, options, problems);
    return snapshotOf(config, await readSources(config, this.#disk, problems), problems);
  }

  async survey(draft: MetaDraft, old: OldSite): Promise<Survey> {
    return new Survey((await this.#snapshotOf(draft)).tree, old, this.#project);
  }

  /** Renders the site, and writes nothing. */
  async build(draft: MetaDraft, old: OldSite): Promise<TrialBuild> {
    const { tree, routes, problems } = await this.#snapshotOf(draft);
    const files = new Set<string>();
    await routes.renderWithoutFolders((file) => void files.add(file));
    return { survey: new Survey(tree, old, this.#project), files, problems: problems.list };
  }
}
