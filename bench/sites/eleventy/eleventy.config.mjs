import hljs from 'highlight.js';
import { minify } from 'html-minifier-terser';

export default function (config) {
  const folderOf = (url) => url.split('/')[1];
  const postsOf = (api) => api.getFilteredByGlob('./content/**/*.md');
  const neighbours = new Map();
  const highlight = (code, language) =>
    hljs.getLanguage(language) ? hljs.highlight(code, { language, ignoreIllegals: true }).value : '';

  config.amendLibrary('md', (md) => md.set({ highlight, linkify: true }));
  config.addGlobalData('layout', 'base.njk');
  config.addGlobalData(
    'permalink',
    () =>
      ({ page }) =>
        `${page.filePathStem.replace('/content', '')}/`,
  );
  config.addFilter('folder', folderOf);
  config.addFilter('day', (date) => date.toISOString().slice(0, 10));
  config.addFilter('neighbour', (url, step) => neighbours.get(url)?.[step + 1]);
  config.addCollection('menu', (api) => [...new Set(postsOf(api).map(({ url }) => folderOf(url)))]);
  config.addCollection('lists', (api) => {
    const lists = new Map();
    const posts = postsOf(api);
    for (const [index, post] of posts.entries()) {
      neighbours.set(post.url, [posts[index - 1], post, posts[index + 1]]);
      for (const path of [folderOf(post.url), ...post.data.tags.map((tag) => `tags/${tag}`)]) {
        if (!lists.has(path)) lists.set(path, { path, items: [] });
        lists.get(path).items.push(post);
      }
    }
    return [...lists.values()];
  });
  config.addTransform('minify', (html) =>
    minify(html, { collapseWhitespace: true, removeComments: true }).catch(() => html),
  );
  return { markdownTemplateEngine: false };
}
