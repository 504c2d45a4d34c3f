import { astro } from './generators/astro.ts';
import { docusaurus } from './generators/docusaurus.ts';
import { eleventy } from './generators/eleventy.ts';
import { hexo } from './generators/hexo.ts';
import { hugo } from './generators/hugo.ts';
import { jekyll } from './generators/jekyll.ts';
import { mdbook } from './generators/mdbook.ts';
import { mkdocs } from './generators/mkdocs.ts';
import { obsidian } from './generators/obsidian.ts';
import { pelican } from './generators/pelican.ts';
import { quartz } from './generators/quartz.ts';
import { vitepress } from './generators/vitepress.ts';
import { zola } from './generators/zola.ts';
import type { Importer } from './old-site.ts';

export const GENERATORS: readonly Importer[] = [
  hugo,
  jekyll,
  zola,
  mkdocs,
  mdbook,
  hexo,
  pelican,
  eleventy,
  vitepress,
  docusaurus,
  astro,
  quartz,
  obsidian,
];
