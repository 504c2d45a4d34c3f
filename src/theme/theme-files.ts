import { join } from 'node:path';
import type { AssetFile } from '../assets/jobs.ts';
import { realLocation } from '../base/locations.ts';
import { PACKAGE_FOLDER } from '../base/package.ts';
import type { SourceFile } from '../source/files/read.ts';
import type { Folder } from '../source/options/site-folders.ts';

/** The theme that comes with gen. */
export const BUILT_IN_THEME: Folder = {
  location: realLocation(join(PACKAGE_FOLDER, 'theme')),
  label: '(built-in theme)',
};

/** Matches the path, in `templates/`, of a template of `gen create`. Its group is the kind. */
export const CREATE_TEMPLATE = /^create(?:\/([^/]+))?\.md\.hbs$/;

/** A layout, a partial, a component or an output. */
export interface TemplateFile {
  label: string;
  source: string;
  isBuiltIn: boolean;
}

/** An export of a theme's `helpers.js`. */
export interface CustomHelper {
  file: SourceFile;
  run(this: unknown, ...values: unknown[]): unknown;
}

/** The site's themes, merged over the built-in theme file by file. */
export interface ThemeFiles {
  layouts: Map<string, TemplateFile>;
  /** The templates of `includes/`. */
  partials: Map<string, TemplateFile>;
  /** Includes the render hooks in `markdown/`, whose names start with `HOOK`. */
  components: Map<string, TemplateFile>;
  /** The templates of `outputs/`, by output file name. */
  outputs: Map<string, TemplateFile>;
  /** The templates of `page-outputs/`, by the name of the file that each makes beside a page. */
  pageOutputs: Map<string, TemplateFile>;
  /** The fonts for text in images, in order of precedence. */
  fonts: SourceFile[];
  /** The files of each theme's `static/`, by path. */
  staticFiles: Map<string, SourceFile>;
  /** Each `*.gen.js`, by name. */
  scripts: Map<string, SourceFile>;
  /** The files of `words/`, the lowest theme's first. */
  uiStrings: { file: SourceFile; isBuiltIn: boolean }[];
  /** Each `markdown.js`. */
  plugins: SourceFile[];
  /** Every template, including those that a higher theme overrides. */
  templates: TemplateFile[];
  assets: Map<string, AssetFile>;
  /** The templates of `gen create`, by kind. That of a post has an empty name. */
  createTemplates: Map<string, TemplateFile>;
  /** Each `helpers.js`, and the functions that they export, by name. */
  helperModules: SourceFile[];
  helpers: Map<string, CustomHelper>;
  /** Each `helpers.js` that was not loaded, because it failed or scripts are off. */
  skippedModules: { file: SourceFile; code: string }[];
}

/** The parts of a theme that map names to templates. */
const TEMPLATE_KINDS = ['layouts', 'partials', 'components', 'outputs', 'pageOutputs', 'createTemplates'] as const;

/** Exports whose names need not be in the module's own code, such as `export *` or a spread object. */
const COMPUTED_EXPORTS =
  /export\s*\*|(?:export default|exports\s*=)\s*[^\s{]|exports\s*[[,]|\.\.\.[\w$.]+\s*[,}(]|[{,]\s*\[.*\]\s*[:(]/;

/** Whether a name may be that of a helper which was not loaded. */
export function mayBeSkippedHelper({ skippedModules }: ThemeFiles, name: string): boolean {
  return skippedModules.some(({ code }) => code.includes(name) || COMPUTED_EXPORTS.test(code));
}

/** A theme in which one template is replaced by another with its label. */
export function withTemplate(theme: ThemeFiles, file: TemplateFile): ThemeFiles {
  const swap = (each: TemplateFile): TemplateFile => (each.label === file.label ? file : each);
  const replaced = Object.fromEntries(
    TEMPLATE_KINDS.map((kind) => [kind, new Map([...theme[kind]].map(([name, each]) => [name, swap(each)]))]),
  );
  return { ...theme, ...replaced, templates: theme.templates.map(swap) };
}

/** Whether the code of a custom helper contains a name, and so may read it. */
export function isInHelpers({ helpers }: ThemeFiles, name: string): boolean {
  return [...helpers.values()].some(({ run }) => String(run).includes(name));
}
