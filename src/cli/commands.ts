import type { Run } from './flags.ts';

/** A CLI command. Its code is only loaded when it runs. */
export interface Command {
  usage: string;
  alias?: string;
  description: string;
  flags: readonly (readonly [flag: string, description: string])[];
  examples: readonly string[];
  load(): Promise<{ run: Run }>;
}

const FOLDER_FLAGS = [
  ['--content <folder>', 'The content folder (docs, content or posts, else the site folder)'],
  ['--theme <folder>', 'The theme: a folder or an installed package'],
] as const;

const NO_SCRIPTS_FLAG = ['--no-scripts', 'Run none of the code of the site and its theme'] as const;

const READING_FLAGS = [
  ...FOLDER_FLAGS,
  ['--base-path <path>', 'Where the site is hosted, such as /blog/'],
  ['--relative', 'Make links relative, so that the site opens from file://'],
  ['--author <name>', 'The author of pages that name none'],
  ['--drafts', 'Include drafts'],
  ['--future', 'Include future posts'],
  ['--now <date>', 'The moment that decides which posts lie in the future'],
  ['--no-cache', 'Neither read nor write .gen/'],
  NO_SCRIPTS_FLAG,
] as const;

const LANGUAGE_FLAG = ['--language <code>', "One of the site's languages (the first)"] as const;

/** The flags that every command takes. */
export const COMMON_FLAGS = [
  ['-q, --quiet', 'Print only results, warnings and errors'],
  ['--verbose', 'Print every problem of each kind, and more of what was done'],
] as const;

/** Every command, in the order in which the help lists them. */
export const COMMANDS: readonly Command[] = [
  {
    usage: 'build [site]',
    alias: 'b',
    description: 'Write the site to dist/',
    flags: [
      ['-o, --out <folder>', 'The output folder (dist)'],
      ...READING_FLAGS,
      ['-w, --watch', 'Build again on each save'],
      ['--strict', 'Fail on warnings too'],
      ['--pedantic', 'Fail on hints too'],
      ['--no-minify', 'Leave HTML, CSS and JavaScript as they are'],
      ['-f, --force', 'Overwrite files in the output folder that gen did not write'],
    ],
    examples: ['gen build', 'gen build my-site -o public --strict', 'gen build --base-path /blog/'],
    load: () => import('./build.ts'),
  },
  {
    usage: 'serve [site]',
    alias: 's',
    description: 'Preview the site, with drafts and live reload',
    flags: [
      ['-p, --port <port>', 'The port (3000, or the next free one)'],
      ['--host <address>', 'The address to listen on (127.0.0.1)'],
      ['--open', 'Open the site in a browser'],
      ...READING_FLAGS,
    ],
    examples: ['gen serve --open', 'gen serve my-site -p 8080'],
    load: () => import('./serve.ts'),
  },
  {
    usage: 'create <title>',
    alias: 'c',
    description: 'Start a new post or page, and print its path',
    flags: [
      ['-d, --dir <folder>', 'A folder below the content folder (the option newPosts)'],
      ['--page', 'Start a page, which has no date'],
      ['--kind <name>', 'Take its text from templates/create/<name>.md.hbs'],
      ['--date <date>', 'Its date (today)'],
      ['--tags <tags>', 'Its tags, with commas between them'],
      ['--parents <pages>', 'Its parents, with commas between them'],
      ['--draft', 'Mark it as a draft'],
      LANGUAGE_FLAG,
      ['--folder', 'Give it a folder of its own, for its pictures'],
      ['-e, --edit', 'Open it in $VISUAL or $EDITOR'],
    ],
    examples: [
      'gen create "Hello, world" --edit',
      'gen create "Rust 2" -d blog --tags rust,news --draft',
      'gen create About --page',
    ],
    load: () => import('./create.ts'),
  },
  {
    usage: 'mv <from> <to>',
    description: 'Move a page, folder or file, update what refers to it, and add redirects',
    flags: [['--dry-run', 'Change nothing, and print the edits'], ...FOLDER_FLAGS, NO_SCRIPTS_FLAG],
    examples: ['gen mv docs/setup.md docs/guide/install.md', 'gen mv docs/blog docs/news --dry-run'],
    load: () => import('./mv.ts'),
  },
  {
    usage: 'init [dir]',
    alias: 'i',
    description: 'Start a sample site',
    flags: [
      ['--title <title>', "The site's title"],
      ['--skeleton', 'Only a home page and three bare templates to build on'],
      ['--example <name>', 'Start from an example theme: magazine, manual, catalogue or portfolio'],
    ],
    examples: ['gen init my-site', 'gen init --example magazine', 'gen init --title "Field notes" --skeleton'],
    load: () => import('./init.ts'),
  },
  {
    usage: 'import [site]',
    description: "Write a meta.yaml from another generator's settings",
    flags: [
      ['--against <old>', 'The old output folder or its sitemap, as the truth about URLs and what was public'],
      ['--force', 'Use the old build even if few pages match it'],
      ['--from <generator>', 'The generator, where the folder holds more than one'],
      ['--dry-run', 'Write nothing, and print the file, or how it differs from the one that is there'],
    ],
    examples: ['gen import', 'gen import --against public', 'gen import my-site --dry-run'],
    load: () => import('./import.ts'),
  },
  {
    usage: 'eject [file]',
    description: 'Copy the theme in use, or one file of it, into theme/',
    flags: [],
    examples: ['gen eject', 'gen eject footer', 'gen eject main.css'],
    load: () => import('./eject.ts'),
  },
  {
    usage: 'check [site]',
    description: 'Find every problem, and write nothing',
    flags: [
      ['--against <old>', 'Compare with a sitemap, a list or an output folder: lost URLs, and newly public pages'],
      ['--json', 'Print the problems as JSON'],
      ['--pedantic', 'Fail on hints too'],
      ...READING_FLAGS,
    ],
    examples: [
      'gen check',
      'gen check --verbose',
      'gen check --against public/sitemap.xml',
      'gen check --drafts --json',
    ],
    load: () => import('./check.ts'),
  },
  {
    usage: 'tree [site]',
    description: 'Print the tree as templates see it',
    flags: [
      ['--select <css>', 'Only the nodes that match a selector'],
      ['--json', 'Print a flat array of nodes'],
      LANGUAGE_FLAG,
      ...READING_FLAGS,
    ],
    examples: ['gen tree', 'gen tree --select "#blog .rust" --json'],
    load: () => import('./tree.ts'),
  },
  {
    usage: 'graph [site]',
    description: 'Print the folders and declared parents as a graph',
    flags: [
      ['--format <format>', 'dot, mermaid, json or svg (dot)'],
      ['--links', 'Add the links between pages'],
      LANGUAGE_FLAG,
      ...READING_FLAGS,
    ],
    examples: ['gen graph --format svg > site.svg', 'gen graph --format mermaid --links'],
    load: () => import('./graph.ts'),
  },
  {
    usage: 'eval <template>',
    description: 'Print what a piece of Handlebars gives for a page',
    flags: [
      ['--page <reference>', 'The page: its path, URL or title (the home page)'],
      LANGUAGE_FLAG,
      ...READING_FLAGS,
    ],
    examples: [`gen eval '{{join root.posts}}'`, `gen eval '{{json data}}' --page blog/hello`],
    load: () => import('./eval.ts'),
  },
  {
    usage: 'lsp',
    description: 'Run the language server for an editor, on stdin and stdout',
    flags: [
      ['--scripts', "Run the site's *.gen.js, helpers.js and markdown.js"],
      ...FOLDER_FLAGS,
      ['--stdio', 'Has no effect. Some editors always pass it'],
    ],
    examples: ['gen lsp', 'gen lsp --scripts'],
    load: () => import('./lsp.ts'),
  },
  {
    usage: 'host [site]',
    description: 'Serve the site to the public, from a folder or a git repository',
    flags: [
      ['--repo <url>', 'The repository to clone. [site] is then a folder inside it'],
      ['--branch <name>', "Its branch (the repository's default)"],
      ['-p, --port <port>', 'The port (3000)'],
      ['--host <address>', 'The address to listen on (0.0.0.0)'],
      ['--scripts', "Run the site's *.gen.js and helpers.js"],
    ],
    examples: ['gen host my-site', 'GEN_WEBHOOK_SECRET=… gen host --repo https://example.com/me/site.git'],
    load: () => import('./host.ts'),
  },
];
