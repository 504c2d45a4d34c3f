import { ImageStore } from '../../assets/image-store.ts';
import { at, type Note, type Problem, Problems } from '../../base/problems.ts';
import { scriptedPage } from '../../load/script-site.ts';
import { EMPTY_DOCUMENT } from '../../markdown/document.ts';
import { Renderer } from '../../render/renderer.ts';
import { commaListOf } from '../../source/fields.ts';
import { Disk } from '../../source/files/disk.ts';
import { ResultCache } from '../../source/files/result-cache.ts';
import { TableReader } from '../../source/files/table-reader.ts';
import { splitFrontMatter } from '../../source/front-matter/split.ts';
import type { Config } from '../../source/options/config.ts';
import { readTheme } from '../../theme/read-theme.ts';
import type { TemplateFile } from '../../theme/theme-files.ts';
import { readUiStrings } from '../../theme/ui-strings.ts';
import { buildTrees } from '../../tree/building/build-tree.ts';
import { NO_RECORDS } from '../../tree/core/records.ts';
import { yamlText } from '../yaml-text.ts';
import { linesOf, type NewPost, withFrontMatter } from './post.ts';

// Renders a new post from a template of the theme. This is a separate bundle, because it needs most of gen.

/** Renders the template with the new post as its node, in a site that has only that page. */
async function render(config: Config, post: NewPost, problems: Problems): Promise<string> {
  const disk = new Disk();
  const theme = await readTheme(config, disk, problems);
  const file = theme.createTemplates.get(post.kind) as TemplateFile;
  const page = scriptedPage(post.path, { title: post.title, ...post.fields }, '', EMPTY_DOCUMENT, () => at(file.label));
  const records = { ...NO_RECORDS, pages: [page], uiStrings: readUiStrings(theme, config, problems) };
  const tree = buildTrees([{ config: { ...config, drafts: true, future: true }, records }]);
  const entry = tree.pages.find((each) => each.page === page) ?? tree.root;
  const sources = {
    theme,
    imageStore: new ImageStore(config, disk),
    markdownCache: new ResultCache(config, 'markdown-'),
    tables: new TableReader(disk),
    readIncluded: () => null,
  };
  const { output, effects } = new Renderer(tree, sources, problems).renderText(file, entry, 'text');
  problems.addAll(effects.problems);
  return output ?? '';
}

/** A template may print the title with or without quotes. Either way it must parse as one string. */
function withQuotedTitle(line: string, title: string): string {
  const [, key, quote = '', value = ''] = /^([\w-]+ *[:=] +)(["']?)(.*)\2 *$/.exec(line) ?? [];
  const isSafe = yamlText(title) === title || quote + value + quote === JSON.stringify(title);
  return key === undefined || isSafe || !value.includes(title) ? line : key + JSON.stringify(value);
}

/** Adds the values of the flags to the front matter, whether or not the template prints them. */
function withFields(text: string, { title, fields }: NewPost): string {
  const [, fence, block = '', rest = ''] = /^\s*(---|\+\+\+)[ \t]*\n(.*?\n|)\1[ \t]*(?:\n|$)(.*)/s.exec(text) ?? [];
  if (fence === undefined) return withFrontMatter(fields, text);
  let lines = block
    .split('\n')
    .slice(0, -1)
    .map((line) => withQuotedTitle(line, title));
  const { data } = splitFrontMatter([fence, ...lines, fence, ''].join('\n'), []);
  for (const [key, value] of Object.entries(fields)) {
    const merged = Array.isArray(value) ? [...new Set([...commaListOf(data[key]), ...value])] : value;
    const start = lines.findIndex((line) => new RegExp(`^${key} *[:=]`, 'i').test(line));
    const end = lines.findIndex((line, index) => index > start && !/^(?:[ \t]|- |\])/.test(line));
    const written = linesOf({ [key]: merged }, fence === '+++');
    // In TOML a key at the end would belong to the last table.
    if (start < 0) lines = fence === '+++' ? [...written, ...lines] : [...lines, ...written];
    else lines = lines.toSpliced(start, (end < 0 ? lines.length : end) - start, ...written);
  }
  return [fence, ...lines, fence, rest].join('\n');
}

/** The initial text of a new post, from the site's theme. It is not usable if any of the problems is an error. */
export async function themedTextOf(config: Config, post: NewPost): Promise<{ text: string; problems: Problem[] }> {
  const problems = new Problems();
  let text = '';
  try {
    text = withFields(await render(config, post, problems), post);
    const notes: Note[] = [];
    splitFrontMatter(text, notes);
    const place = at(`templates/create${post.kind && `/${post.kind}`}.md.hbs`);
    for (const note of notes)
      problems.add({ ...note, ...place, message: `in the output of this template, ${note.message}` });
  } catch (thrown) {
    problems.absorb(thrown);
  }
  return { text, problems: problems.list };
}
