// A small site of each generator that `gen import` reads. Paths are from the site folder.
import { page } from '../../support/sites.js';

export const OLD_SITES = {
  hugo: {
    '/hugo.toml':
      'baseURL = "https://example.com/"\ntitle = "Old Hugo"\n[permalinks]\nposts = "/:year/:month/:slug/"\n[[menu.main]]\nname = "Farm"\nurl = "/farm/"\n',
    '/content/farm.md': page('title: Farm\naliases: [/yard/]'),
    '/content/posts/first.md': page('title: First frost\ndate: 2024-02-03\nslug: frost\ntags: [cold]'),
    '/content/posts/plan.md': page('title: Plan\ndraft: true'),
    '/static/note.txt': 'A note.',
  },
  jekyll: {
    '/_config.yml': 'title: Old Jekyll\nurl: https://example.com\npermalink: /:categories/:year/:title.html\n',
    '/farm.md': page('title: Farm\npermalink: /yard/'),
    '/_posts/2024-02-03-frost.md': page('title: First frost\ncategories: [weather]'),
    '/_drafts/plan.md': page('title: Plan'),
  },
  zola: {
    '/config.toml':
      'base_url = "https://example.com"\ntitle = "Old Zola"\ngenerate_feeds = true\ntaxonomies = [{ name = "tags" }]\n',
    '/content/blog/_index.md': '+++\ntitle = "Blog"\n+++\n',
    '/content/blog/2024-02-03-frost.md': '+++\ntitle = "First frost"\n[taxonomies]\ntags = ["cold"]\n+++\n',
  },
  mkdocs: {
    '/mkdocs.yml': 'site_name: Old MkDocs\nuse_directory_urls: false\nnav: [index.md, Tools.md, Farm_Map.md]\n',
    '/docs/index.md': '# Start',
    '/docs/Farm_Map.md': '# Map',
    '/docs/Tools.md': '# Tools',
  },
  mdbook: {
    '/book.toml': '[book]\ntitle = "Old mdBook"\n[output.html.redirect]\n"/spades.html" = "tools.html"\n',
    '/src/SUMMARY.md': '# Summary\n\n- [Tools](tools.md)\n- [Farm](farm.md)\n',
    '/src/farm.md': '# Farm',
    '/src/tools.md': '# Tools',
  },
  hexo: {
    '/_config.yml': 'title: Old Hexo\nurl: https://example.com\npermalink: :year/:month/:day/:title/\n',
    '/package.json': '{ "hexo": { "version": "7.0.0" }, "dependencies": { "hexo": "7.0.0" } }',
    '/source/_posts/frost.md': page('title: First frost\ndate: 2024-02-03 10:00:00\ntags: [cold]'),
  },
  pelican: {
    '/pelicanconf.py':
      "SITENAME = 'Old Pelican'\nPATH = 'content'\nARTICLE_URL = 'posts/{slug}/'\nARTICLE_SAVE_AS = 'posts/{slug}/index.html'\n",
    '/content/frost.md': 'Title: First frost\nDate: 2024-02-03\nCategory: Weather\n\nCold.\n',
    '/content/pages/farm.md': 'Title: Farm\n\nSmall.\n',
  },
  eleventy: {
    '/eleventy.config.js': "export default function () {\n  return { dir: { input: 'src' } };\n}\n",
    '/src/index.md': '# Start',
    '/src/posts/posts.json': '{ "permalink": "/blog/{{ page.fileSlug }}/" }',
    '/src/posts/frost.md': page('title: First frost\ndate: 2024-02-03'),
  },
  vitepress: {
    '/docs/.vitepress/config.js': "export default { title: 'Old VitePress', rewrites: { 'farm.md': 'yard.md' } };\n",
    '/docs/index.md': '# Start',
    '/docs/farm.md': '# Farm',
    '/docs/public/note.txt': 'A note.',
  },
  docusaurus: {
    '/docusaurus.config.js':
      "export default { title: 'Old Docusaurus', url: 'https://example.com', baseUrl: '/', presets: [['classic', {}]] };\n",
    '/docs/01-tools.md': '# Tools',
    '/docs/02-farm.md': page('slug: /yard', '# Farm'),
    '/blog/2024-02-03-frost.md': page('title: First frost'),
  },
  obsidian: {
    '/.obsidian/app.json': '{ "userIgnoreFilters": ["Inbox/"] }',
    '/Farm map.md': 'See [[Tools]]. #land',
    '/Tools.md': 'Spades.',
    '/Inbox/Plan.md': 'Excluded.',
  },
};
