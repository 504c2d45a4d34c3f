// Small sites with awkward names. Paths start at the site folder.

const yaml = (frontMatter = '', text = 'Text') => `---\n${frontMatter}\n---\n${text}\n`;
const toml = (frontMatter = '') => `+++\n${frontMatter}\n+++\nText\n`;

export const SITES = {
  hugo: {
    'hugo.toml': `baseURL = "https://example.com/"
title = "Hugo site"
[permalinks]
posts = "/:year/:month/:slug/"
notes = "/:sections/:filename/"
[taxonomies]
tag = "tags"
author = "authors"
[languages.en]
weight = 1
[languages.de]
weight = 2
title = "Seite"`,
    'content/_index.md': yaml('title: Start'),
    'content/posts/a.md': yaml(
      'title: "Hello, World: it\'s C++ 2.0!"\ndate: 2020-01-05\ntags: [Go_Lang, C++, "Café au lait"]\nauthors: [Ada L.]',
    ),
    'content/posts/a.de.md': yaml('title: Grüße\ndate: 2020-01-05\ntags: [Köln]'),
    'content/posts/b.md': yaml(
      'title: Other\nslug: My_Slug\ndate: 2021-12-31T23:30:00-05:00\naliases: [old-b, /was/b.html]',
    ),
    'content/posts/c/index.md': yaml('title: A bundle\ndate: 2021-03-03'),
    'content/posts/c/part.md': yaml('title: Only a part'),
    'content/posts/d.md': yaml('title: Own\ndate: 2021-03-04\nurl: somewhere/else'),
    'content/posts/e.md': yaml('title: Plain one\ndate: 2021-03-05'),
    'content/blog/2019-02-03-with_date.md': yaml('title: Dated name'),
    'content/My Docs/_index.md': yaml('title: Docs'),
    'content/My Docs/Read Me.md': yaml('title: Spaces'),
    'content/My Docs/README.md': yaml('title: No index'),
    'content/notes/deep/n_1.md': yaml('title: Note'),
    'content/tags/c++/_index.md': yaml('title: C plus plus'),
  },
  zola: {
    'config.toml': `base_url = "https://example.com"
title = "Zola site"
generate_feeds = true
taxonomies = [{ name = "tags", feed = true }, { name = "Book Series" }]
[languages.fr]
title = "Site"
generate_feeds = true`,
    'content/_index.md': toml(),
    'content/_index.fr.md': toml(),
    'content/My_Blog/_index.md': toml('title = "Blog"\ngenerate_feeds = true\nsort_by = "date"'),
    'content/My_Blog/2020-01-05_Hello World.md': toml('title = "A"\n[taxonomies]\ntags = ["C++", "Café"]'),
    'content/My_Blog/2020-01-06-v1+2-élan.md': toml('title = "B"\naliases = ["old/b", "was.html"]'),
    'content/My_Blog/2020-01-07-bundle/index.md': toml('title = "C"\nslug = "Привет мир"'),
    'content/My_Blog/你好.md': toml('title = "D"\ndate = 2020-02-02'),
    'content/about.md': toml('title = "About"\npath = "Who/Me"'),
    'content/about.fr.md': toml('title = "À propos"\ndate = 2020-02-02'),
  },
  jekyll: {
    '_config.yml': `title: Jekyll site
url: https://example.com
timezone: America/New_York
plugins: [jekyll-feed]
exclude: [private, "*.txt"]
include: [_pages]
collections:
  guides: { output: true, permalink: "/learn/:path/" }
  people: { output: false }
defaults:
  - scope: { path: "news" }
    values: { permalink: "/n/:short_year/:slug/" }`,
    'index.md': yaml('title: Start'),
    'About_Us.md': yaml('title: About'),
    '_pages/cv.md': yaml('title: CV\npermalink: /cv/'),
    '_posts/2020-01-05-Hello_World.markdown': yaml('title: A\ncategories: Jekyll update'),
    '_posts/2020-01-06-second.md': yaml('title: B\ndate: 2020-01-06 23:30:00 -0800'),
    '_posts/2020-01-07-third one.md': yaml('title: C\ncategory: Web Dev'),
    '_posts/2020-01-08-fourth.md': yaml('title: D\ncategories: [a, b]\nslug: Other'),
    '_posts/2020-01-09-fifth.md': yaml('title: E\npermalink: /:year/:title/'),
    '_posts/2020-01-10-sixth.md': yaml('title: F\ndate: 2020-01-10 02:00:00'),
    '_posts/2020-01-11-seventh.md': yaml('title: G\ncategories: notes'),
    '_posts/no-date.md': yaml('title: SECRET'),
    'news/_posts/2021-05-06-Big_News.md': yaml('title: News'),
    'travel/_posts/2021-05-07-alps.md': yaml('title: Alps'),
    '_guides/First_Steps.md': yaml('title: Guide'),
    '_people/ada.md': yaml('title: SECRET'),
    '_notes/a.md': yaml('title: SECRET'),
    'private/a.md': yaml('title: SECRET'),
    'passwords.txt': 'SECRET',
    'static/map.svg': '<svg/>',
  },
  mkdocs: {
    'mkdocs.yml': `site_name: MkDocs site
use_directory_urls: false
nav:
  - Home: index.md
  - Zebra: Z_Last.md
  - Guide:
      - User_Guide/README.md
      - Two: User_Guide/two.md
      - One: User_Guide/One Thing.md
  - about.md`,
    'docs/index.md': '# Start',
    'docs/about.md': '# About',
    'docs/Z_Last.md': '# Zebra',
    'docs/User_Guide/README.md': '# Guide',
    'docs/User_Guide/two.md': yaml('title: Two\nslug: unread'),
    'docs/User_Guide/One Thing.md': '# One',
    'docs/blog/2020-01-05-post.md': '# Post',
    'docs/blog.md': '# Blog',
  },
  mdbook: {
    'book.toml':
      '[book]\ntitle = "mdBook site"\n[output.html.redirect]\n"/old/a.html" = "../z_first.html#top"\n"/gone.html" = "https://example.com/x"',
    'src/SUMMARY.md':
      '[Start](README.md)\n- [Z](./z_first.md)\n- [Part](Part_2/index.md)\n  - [B](Part_2/b%20c.md)\n  - [A](Part_2/a.md)\n- [Soon]()\n<!-- - [No](unlisted.md) -->',
    'src/README.md': '# Start',
    'src/z_first.md': '# Zebra\n\n{{#include snippet.md}}',
    'src/snippet.md': 'Shared',
    'src/Part_2/index.md': '# Part',
    'src/Part_2/a.md': '# A',
    'src/Part_2/b c.md': '# B',
    'src/unlisted.md': 'SECRET',
    'theme/index.hbs': '{{ content }}',
    'theme/helpers.js': 'throw new Error("SECRET")',
  },
  hexo: {
    '_config.yml':
      'title: Hexo site\nurl: https://example.com\nsource_dir: source\npermalink: :category/:year/:i_month/:title/\ncategory_map: { 日记: diary }\nfeed: { path: atom.xml }',
    'source/_posts/Hello World.md': yaml(
      'title: A\ndate: 2020-01-05 10:00:00\ntags: [Node.js, Café]\ncategories: [Web Dev, CSS]',
    ),
    'source/_posts/2020/with_score.md': yaml('title: B\ndate: 2020-11-06 23:30:00\ncategories: 日记\nslug: unread'),
    'source/_posts/c.md': yaml('title: C\ndate: 2021-02-03\npermalink: own/c.html'),
    'source/_posts/v1.2.md': yaml('title: D\ndate: 2021-02-04'),
    'source/_posts/_hidden.md': yaml('title: SECRET'),
    'source/about/index.md': yaml('title: About'),
    'source/Some_Page.md': yaml('title: Page'),
  },
  pelican: {
    'pelicanconf.py': `import os
AUTHOR = u'Ada L.'
SITENAME = 'Pelican' " site"  # joined
PATH = 'content'
TIMEZONE = 'UTC'
ARTICLE_URL = ARTICLE_SAVE_AS = 'posts/{date:%Y}/{date:%b}/{slug}.html'
TAG_FEED_ATOM = 'feeds/tag-{slug}.xml'
AUTHOR_FEED_RSS = None
STATIC_PATHS = ['extra']
EXTRA_PATH_METADATA = {
    'extra/keys.txt': {'path': 'keys.txt'},
}`,
    'content/a.md':
      "Title: It's Élan_Vital, Привет!\nDate: 2020-01-05\nTags: C++, Web Dev\nCategory: My Work\n\n[b]({filename}/Travel/b.md)",
    'content/a-fr.md': 'Title: Bonjour\nDate: 2020-01-05\nSlug: hello\nLang: fr\nCategory: My Work\n\nText',
    'content/Travel/b.md': 'Title: Second\nDate: 2020-02-06 10:00\nSlug: Own_Slug\nAuthor: Grace H\n\nText',
    'content/c.md': 'Title: Third one\nDate: 2020-03-06\n\nText',
    'content/pages/about.md': 'Title: About me\n\nText',
    'content/pages/cv.md': 'Title: CV\nURL: cv/\nsave_as: cv/index.html\n\nText',
    'content/extra/keys.txt': 'Keys',
  },
  eleventy: {
    'eleventy.config.js': `module.exports = function (config) {
  config.addPassthroughCopy({ public: '/' });
  config.ignores.add('src/private');
  return { dir: { input: 'src' } };
};`,
    'public/logo.svg': '<svg/>',
    'src/_data/site.json': '{ "title": "Eleventy site" }',
    'src/index.md': '# Start',
    'src/About_Us.md': yaml('title: About\neleventyNavigation: { key: Us, order: 2 }'),
    'src/zoo.md': yaml('title: Zoo\neleventyNavigation: { key: Zoo, order: 1 }'),
    'src/notes/2020-01-05-dated.md': yaml('title: Dated'),
    'src/notes/trip/trip.md': yaml('title: Trip'),
    'src/notes/trip/README.md': yaml('title: Read me'),
    'src/posts/posts.json': '{ "permalink": "/{{ page.date | date: \'%Y/%m\' }}/{{ title | slugify }}/index.html" }',
    'src/posts/a.md': yaml('title: "Über iPhone\'s R&D, Café"\ndate: 2020-01-05\ntags: [Web Dev]'),
    'src/posts/b.md': yaml('title: Second\ndate: 2020-02-06'),
    'src/posts/2020-03-04-c.md': yaml('title: Third\npermalink: "/p/{{ page.fileSlug }}.html"'),
    'src/posts/2020-03-05-d.md': yaml('title: Fourth\npermalink: "{{ page.filePathStem }}.html"'),
    'src/parts/parts.11tydata.js': 'module.exports = { permalink: false };',
    'src/parts/a.md': 'SECRET',
    'src/private/a.md': 'SECRET',
    'src/tags.njk': yaml(
      'pagination: { data: collections, size: 1, alias: tag, filter: [all] }\npermalink: "/topic/{{ tag | slugify }}/"',
    ),
    'src/rss.njk': yaml('permalink: /rss.xml'),
  },
  vitepress: {
    'docs/.vitepress/config.mts': `import { defineConfig, type DefaultTheme } from 'vitepress';
import { guide } from './sidebar';
const name: string = 'VitePress';
export default defineConfig({
  title: \`\${name} site\`,
  description: describe(name),
  srcExclude: ['**/TODO.md'],
  rewrites: { 'packages/:pkg/src/:slug*': ':pkg/:slug*' },
  themeConfig: { nav: nav(), sidebar: { '/guide/': { base: '/guide/', items: [...guide] } } },
});
function nav(): DefaultTheme.NavItem[] {
  return [{ text: 'Guide', link: '/guide/' }];
}`,
    'docs/.vitepress/sidebar.ts':
      "export const guide = [{ text: 'Z', link: 'z_first' }, { items: [{ link: 'a.md' }] }];",
    'docs/index.md': '# Start',
    'docs/guide/index.md': '# Guide',
    'docs/guide/a.md': '# A',
    'docs/guide/z_first.md': '# Zebra',
    'docs/guide/TODO.md': 'SECRET',
    'docs/packages/core/src/api.md': '# API',
    'docs/public/logo.svg': '<svg/>',
  },
  docusaurus: {
    'website/docusaurus.config.js': `const config = {
  title: 'Docusaurus site',
  url: 'https://example.com',
  baseUrl: '/',
  presets: [['classic', { docs: { path: '../docs', sidebarPath: require.resolve('./sidebars.js') } }]],
  plugins: [['@docusaurus/plugin-client-redirects', { redirects: [{ from: ['/old'], to: '/docs/start' }] }]],
};
module.exports = config;`,
    'website/sidebars.js':
      "module.exports = { docs: ['zoo', 'start', { type: 'category', label: 'G', items: [{ type: 'autogenerated', dirName: '02-Guide' }] }] };",
    'docs/01-intro.md': yaml('id: start\ntitle: Intro'),
    'docs/zoo.mdx': '# Zebra',
    'docs/02-Guide/02-Guide.md': '# Guide',
    'docs/02-Guide/1.2-notes.md': yaml('title: Notes\nsidebar_position: 2'),
    'docs/02-Guide/b.md': yaml('title: B\nslug: /Top\nsidebar_position: 1'),
    'docs/02-Guide/c.md': yaml('title: C\nslug: ../up'),
    'docs/more/_category_.json': '{ "label": "Even more", "link": { "type": "generated-index" } }',
    'docs/more/a.md': '# A',
    'docs/_part.md': 'SECRET',
    'docs-old/a.txt': 'SECRET',
    'src/notes.md': 'SECRET',
    'website/README.md': 'SECRET',
    'website/blog/2020-01-05-Hello_World.md': yaml('title: A\ntags: [WebDev]'),
    'website/blog/2020-01-06-folder/index.md': yaml('title: B'),
    'website/blog/2020-01-07-c.md': yaml('title: C\nslug: own'),
    'website/src/pages/team.md': '# Team',
    'website/static/logo.svg': '<svg/>',
  },
  astro: {
    'astro.config.mjs': `import starlight from '@astrojs/starlight';
export default defineConfig({
  site: 'https://example.com',
  redirects: { '/start': '/guides/first-steps' },
  integrations: [starlight({
    title: 'Astro site',
    sidebar: [
      { label: 'Start', items: ['zoo', { label: 'First', slug: 'guides/first-steps' }, { label: 'Out', link: 'https://example.org' }] },
      { label: 'API', autogenerate: { directory: 'reference' } },
    ],
  })],
});`,
    'src/content.config.ts': 'export const collections = { docs: defineCollection({ loader: docsLoader() }) };',
    'src/content/docs/index.mdx': yaml('title: Start', '![Map](../../assets/map.svg)'),
    'src/content/docs/zoo.md': yaml('title: Zebra'),
    'src/content/docs/guides/First Steps.md': yaml('title: Steps'),
    'src/content/docs/reference/a.md': yaml('title: A\nslug: api/v1.a\nsidebar: { order: 2 }'),
    'src/content/docs/reference/b.md': yaml('title: B\nsidebar: { order: 1, label: Bee }'),
    'src/content/docs/reference/c.md': yaml('title: C\nsidebar: { hidden: true }'),
    'src/content/docs/_part.md': 'SECRET',
    'src/content/docs/plan.md': yaml('title: Plan\ndraft: true', 'SECRET ![Plan](~/assets/plan.svg)'),
    'src/assets/map.svg': '<svg/>',
    'src/assets/plan.svg': '<svg>SECRET</svg>',
    'public/logo.svg': '<svg/>',
  },
  quartz: {
    'quartz.config.ts': `import * as Plugin from './quartz/plugins';
const config: QuartzConfig = {
  configuration: { pageTitle: 'Quartz site', baseUrl: 'example.com', ignorePatterns: ['private', '**/*.secret.md'] },
  plugins: { transformers: [Plugin.FrontMatter()], filters: [Plugin.RemoveDrafts()] },
};
export default config;`,
    'content/index.md': yaml('title: Start', '[[Q & A]]'),
    'content/My Notes/First Note.md': yaml('tags: [Web Dev]\naliases: [Old name]'),
    'content/My Notes/Q & A.md': yaml('date: 2020-01-05\npermalink: qa'),
    'content/My Notes/a b.svg': '<svg/>',
    'content/My Notes/a.secret.md': 'SECRET',
    'content/private/a.md': 'SECRET',
    'docs/a.md': 'SECRET',
  },
  obsidian: {
    '.obsidian/app.json': '{ "userIgnoreFilters": ["Private/"] }',
    '.obsidian/templates.json': '{ "folder": "Templates" }',
    '.obsidian/publish.json': '{ "siteId": "1" }',
    'My Notes/First Note.md': 'One\nline more #idea',
    'My Notes/Other.md': yaml('permalink: other'),
    'Private/a.md': 'SECRET',
    'Templates/Daily.md': 'SECRET',
    'Plan.canvas': 'SECRET',
  },
};

/** What each generator writes for its site. Those of mdBook, Astro, Quartz and Obsidian follow their rules, and the rest are from builds. */
export const OLD_URLS = {
  hugo: `/ /2020/01/hello-world-its-c-2.0/ /2021/03/a-bundle/ /2021/03/plain-one/ /2021/12/my_slug/
    /2021/12/old-b/ /authors/ /authors/ada-l./ /authors/ada-l./index.xml /authors/index.xml /blog/
    /blog/2019-02-03-with_date/ /blog/index.xml /de/ /de/2020/01/grüße/ /de/authors/ /de/index.xml /de/posts/
    /de/posts/index.xml /de/tags/ /de/tags/index.xml /de/tags/köln/ /de/tags/köln/index.xml /en/ /index.xml /my-docs/
    /my-docs/index.xml /my-docs/read-me/ /my-docs/readme/ /notes/ /notes/index.xml /notes/n_1/ /posts/
    /posts/index.xml /somewhere/else/ /tags/ /tags/c++/ /tags/c++/index.xml /tags/café-au-lait/
    /tags/café-au-lait/index.xml /tags/go_lang/ /tags/go_lang/index.xml /tags/index.xml /was/b.html`,
  zola: `/ /My_Blog/ /My_Blog/hello-world/ /My_Blog/ni-hao/ /My_Blog/privet-mir/ /My_Blog/v1-2-elan/ /Who/Me/ /fr/
    /fr/about/ /old/b/ /tags/ /tags/c/ /tags/c/atom.xml /tags/cafe/ /tags/cafe/atom.xml /was.html`,
  jekyll: `/ /2020/01/07/second.html /2020/01/09/sixth.html /2020/fifth/ /About_Us.html /a/b/2020/01/08/Other.html
    /cv/ /jekyll/update/2020/01/05/Hello_World.html /learn/First_Steps/ /n/21/big-news/ /notes/2020/01/11/seventh.html
    /static/map.svg /travel/2021/05/07/alps.html /web%20dev/2020/01/07/third-one.html`,
  mkdocs: `/ /User_Guide/ /User_Guide/One%20Thing.html /User_Guide/two.html /Z_Last.html /about.html /blog.html
    /blog/2020-01-05-post.html`,
  hexo: `/ /Some_Page.html /Web-Dev/CSS/2020/1/Hello%20World/ /about/ /archives/ /archives/2020/
    /archives/2020/01/ /archives/2020/11/ /archives/2021/ /archives/2021/02/ /atom.xml /categories/Web-Dev/
    /categories/Web-Dev/CSS/ /categories/diary/ /diary/2020/11/2020/with_score/ /own/c.html /tags/Cafe/ /tags/Node-js/
    /uncategorized/2021/2/v1.2/`,
  pelican: `/ /archives.html /author/ada-l.html /author/grace-h.html /authors.html /categories.html
    /category/misc.html /category/my-work.html /category/travel.html /cv/ /feeds/ada-l.atom.xml /feeds/all-en.atom.xml
    /feeds/all.atom.xml /feeds/grace-h.atom.xml /feeds/misc.atom.xml /feeds/my-work.atom.xml /feeds/tag-c.xml
    /feeds/tag-web-dev.xml /feeds/travel.atom.xml /hello-fr.html /keys.txt /pages/about-me.html
    /posts/2020/Feb/Own_Slug.html /posts/2020/Jan/its-elan_vital-privet.html /posts/2020/Mar/third-one.html
    /tag/c.html /tag/web-dev.html /tags.html`,
  eleventy: `/ /2020/01/ueber-iphones-r-and-d-cafe/ /2020/02/second/ /About_Us/ /logo.svg /notes/2020-01-05-dated/
    /notes/trip/ /notes/trip/README/ /p/c.html /posts/d.html /rss.xml /topic/web-dev/ /zoo/`,
  mdbook: `/ /z_first.html /Part_2/ /Part_2/a.html /Part_2/b%20c.html /old/a.html /gone.html`,
  vitepress: `/ /guide/ /guide/a.html /guide/z_first.html /core/api.html /logo.svg`,
  docusaurus: `/docs/start /docs/zoo /docs/Guide /docs/Guide/1.2-notes /docs/Top /docs/up /docs/more/a
    /docs/category/even-more /blog /blog/2020/01/05/Hello_World /blog/2020/01/06/folder /blog/own /blog/tags
    /blog/tags/web-dev /blog/archive /blog/rss.xml /blog/atom.xml /team /old /logo.svg`,
  astro: `/ /zoo/ /guides/first-steps/ /api/v1.a/ /reference/b/ /reference/c/ /start /logo.svg`,
  quartz: `/ /index.xml /My-Notes/ /My-Notes/First-Note /My-Notes/First-Note.html /My-Notes/Q--and--A /My-Notes/a-b.svg
    /Old-name /qa /tags/ /tags/Web-Dev`,
  obsidian: `/My+Notes/First+Note /other`,
};
