import { PNG, page } from './sites.js';

/** A site with much that is only published if some output uses it, and a layout that never prints its page's text. */
export const BUSY_SITE = {
  'index.md': '# Start\n\nThe salaries are in /staff/pay.yaml. [Books](books/list.json) [More](/page/2/)',
  'index.de.md': '# Anfang',
  'staff/pay.yaml': 'ada: 1',
  'staff/index.md': page('sort: wordCount', '{{< family >}}'),
  'staff/ada.md': page('cover: ada.png\nparents: [Start]\ntags: [people]', 'One two. ![](ada.png) {{< family >}}'),
  'staff/bo.md': page('size: 3\ntags: [people]', '![[ada]] {{< include /snippets/note.md >}}'),
  'staff/ada.png': PNG,
  'books/list.json': '[1]',
  'books/unlinked.json': '[2]',
  'books/silent.md': page('layout: silent', '{{< thumb >}}'),
  'books/cover.png': PNG,
  'books/add.gen.js': "export default (dir, site) => { site.addPage(dir, { title: 'Made', markdown: '[[ada]]' }); };",
  '2024-01-01-a.md': 'Old[^1]\n\n[^1]: Note',
  '2024-02-01-b.md': page('aliases: [/was/]', '## Part'),
  '2024-03-01-c.md': page('draft: true', '![](/assets/launch.png)'),
  '/snippets/note.md': 'A [note](/staff/).',
  '/assets/launch.png': PNG,
  '/assets/extra.ts': 'export const extra: number = 1;',
  '/meta.yaml': 'url: https://example.com/base/\ngen: { languages: [en, de], pageSize: 1, content: docs }',
  '/theme/templates/components/family.hbs': '{{length root.descendants}} {{#each siblings}}{{title}}{{/each}}',
  '/theme/templates/components/thumb.hbs':
    '<img src="{{resize "cover.png" 2}}"><script src="{{asset "extra.ts"}}"></script>',
  '/theme/templates/layouts/silent.hbs': '{{title}}',
};
