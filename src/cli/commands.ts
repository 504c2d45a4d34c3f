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
  ['--content <folder>', 'The content folder (default: docs, content or posts, or else the site folder)'],
  ['--theme <folder>', 'The theme: a folder or an installed package'],
] as const;

const NO_SCRIPTS_FLAG = [
  '--no-scripts',
  'Do not run any scripts, helpers or plugins of the site or its theme',
] as const;

const READING_FLAGS = [
  ...FOLDER_FLAGS,
  ['--base-path <path>', 'The URL path that the site is hosted under, such as /blog/'],
  ['--relative', 'Make links relative, so that the site opens from file://'],
  ['--author <name>', 'The default author, for pages that do not set an author'],
  ['--drafts', 'Include drafts'],
  ['--future', 'Include future posts'],
  ['--now <date>', 'Use this date as the current time, to decide which posts are in the future'],
  ['--no-cache', 'Do not read or write the cache in .gen/'],
  NO_SCRIPTS_FLAG,
] as const;

const LANGUAGE_FLAG = ['--language <code>', "The language to use (default: the site's first language)"] as const;

/** The flags that every command takes. */
export const COMMON_FLAGS = [
  ['-q, --quiet', 'Print only results, warnings and errors'],
  ['--verbose', 'Print all problems with their codes, and more detail'],
] as const;

/** Every command, in the order in which the help lists them. */
export const COMMANDS: readonly Command[] = [
  {
    usage: 'build [site]',
    alias: 'b',
    description: 'Build the site into dist/',
    flags: [
      ['-o, --out <folder>', 'The output folder (default: dist)'],
      ...READING_FLAGS,
      ['-w, --watch', 'Rebuild whenever a file changes'],
      ['--strict', 'Fail on warnings too'],
      ['--pedantic', 'Fail on warnings and hints too'],
      ['--no-minify', 'Do not minify HTML, CSS and JavaScript'],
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
      ['-p, --port <port>', 'The port (default: 3000, or the next free one)'],
      ['--host <address>', 'The address to listen on (default: 127.0.0.1)'],
      ['--open', 'Open the site in a browser'],
      ...READING_FLAGS,
    ],
    examples: ['gen serve --open', 'gen serve my-site -p 8080'],
    load: () => import('./serve.ts'),
  },
  {
    usage: 'create <title>',
    alias: 'c',
    description: 'Create a new post or page, and print its path',
    flags: [
      ['-d, --dir <folder>', 'A folder inside the content folder (default: the option newPosts)'],
      ['--page', 'Create a page without a date, instead of a post'],
      ['--kind <name>', 'Use the template templates/create/<name>.md.hbs'],
      ['--date <date>', 'The date of the post (default: today)'],
      ['--tags <tags>', 'Tags, separated by commas'],
      ['--parents <pages>', 'Parent pages, separated by commas'],
      ['--draft', 'Mark the post or page as a draft'],
      LANGUAGE_FLAG,
      ['--folder', 'Create a folder with an index.md, to keep images next to the text'],
      ['-e, --edit', 'Open the new file in $VISUAL or $EDITOR'],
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
    description: 'Move a page, folder or file, update the links to it, and add redirects',
    flags: [['--dry-run', 'Print the edits without making them'], ...FOLDER_FLAGS, NO_SCRIPTS_FLAG],
    examples: ['gen mv docs/setup.md docs/guide/install.md', 'gen mv docs/blog docs/news --dry-run'],
    load: () => import('./mv.ts'),
  },
  {
    usage: 'init [dir]',
    alias: 'i',
    description: 'Create a new site with sample content',
    flags: [
      ['--title <title>', "The site's title"],
      ['--skeleton', 'Create only a home page and three minimal templates'],
      ['--example <name>', 'Start from an example theme: magazine, manual, catalogue or portfolio'],
    ],
    examples: ['gen init my-site', 'gen init --example magazine', 'gen init --title "Field notes" --skeleton'],
    load: () => import('./init.ts'),
  },
  {
    usage: 'import [site]',
    description: "Write a meta.yaml from another generator's settings",
    flags: [
      ['--against <old>', 'Take the URLs and the list of public pages from the old output folder or sitemap'],
      ['--force', 'Use the old build even if few pages match it'],
      ['--from <generator>', 'The generator to import from, if the folder contains several sites'],
      ['--dry-run', 'Print the meta.yaml without writing it. If the file exists, print the differences'],
    ],
    examples: ['gen import', 'gen import --against public', 'gen import my-site --dry-run'],
    load: () => import('./import.ts'),
  },
  {
    usage: 'eject [file]',
    description: 'Copy the current theme, or one of its files, into theme/',
    flags: [],
    examples: ['gen eject', 'gen eject footer', 'gen eject main.css'],
    load: () => import('./eject.ts'),
  },
  {
    usage: 'check [site]',
    description: 'Check the site for problems, without writing the output',
    flags: [
      [
        '--against <old>',
        'Report lost URLs and newly public pages, compared with a sitemap, URL list or output folder',
      ],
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
    description: 'Print the page tree as templates see it',
    flags: [
      ['--select <css>', 'Print only the nodes that match a CSS selector'],
      ['--json', 'Print the nodes as a flat JSON array'],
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
      ['--format <format>', 'The output format: dot, mermaid, json or svg (default: dot)'],
      ['--links', 'Include the links between pages'],
      LANGUAGE_FLAG,
      ...READING_FLAGS,
    ],
    examples: ['gen graph --format svg > site.svg', 'gen graph --format mermaid --links'],
    load: () => import('./graph.ts'),
  },
  {
    usage: 'eval <template>',
    description: 'Render a Handlebars snippet for a page, and print the result',
    flags: [
      ['--page <reference>', 'The path, URL or title of the page (default: the home page)'],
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
      ['--branch <name>', "The branch to serve (default: the repository's default branch)"],
      ['-p, --port <port>', 'The port (default: 3000)'],
      ['--host <address>', 'The address to listen on (default: 0.0.0.0)'],
      ['--scripts', "Run the site's *.gen.js, helpers.js and markdown.js"],
    ],
    examples: ['gen host my-site', 'GEN_WEBHOOK_SECRET=… gen host --repo https://example.com/me/site.git'],
    load: () => import('./host.ts'),
  },
];
