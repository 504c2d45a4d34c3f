import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { page, readFolder, write } from './sites.js';

const FOLDERS = ['', 'blog/', 'notes/', 'notes/deep/'];

/** Makes one random change to a site's pages, theme, data or options. The site always still builds. */
export function editAtRandom(site, random, step) {
  const pages = Object.keys(readFolder(join(site, 'docs'))).filter((path) => /p\d+\.md$/.test(path));
  const newPath = () =>
    `${random.pick(FOLDERS)}${random.pick(['', `202${random(4)}-01-1${random(9)}-`, '2999-01-01-'])}p${step}.md`;
  const calls = () => [
    `![[p${random(step + 1)}]]`,
    `![[p${random(step + 1)}#H${random(3)}]]`,
    '{{< pages select="file" limit=3 >}}',
    '::: box A\n[[toc]]\n:::',
    '<<< @/code/a.js',
    '=== "A"\n    $x^2$\n',
  ];
  const text = () =>
    page(
      `title: T${random(1000)}\ntags: [t${random(4)}]\nparents: [p${random(step + 1)}]\ndraft: ${random(6) === 0}`,
      `See [[p${random(step + 1)}]] <b>${step}</b>.\n\n## H${random(3)}\n\n\`\`\`${random.pick(['js', 'html', 'css'])}\n<style>a { top: 0 }</style>\n\`\`\`\n\n${random.pick(calls())}\n`,
    );
  const create = () => write(site, { [newPath()]: text() });
  const move = (from, to) => {
    mkdirSync(dirname(join(site, 'docs', to)), { recursive: true });
    if (existsSync(join(site, 'docs', from))) renameSync(join(site, 'docs', from), join(site, 'docs', to));
  };
  if (pages.length < 4) return create();
  return random.pick([
    create,
    create,
    () => write(site, { [random.pick(pages)]: text() }),
    () => write(site, { [random.pick(pages)]: text() }),
    () => move(random.pick(pages), newPath()),
    () => move('notes', `moved${step}/notes`),
    () => rmSync(join(site, 'docs', random.pick(pages))),
    () => write(site, { [`${random.pick(FOLDERS)}_data.yaml`]: `author: A${step}` }),
    () => write(site, { '/code/a.js': `let step = ${step};` }),
    () =>
      write(site, {
        '/theme/templates/components/box.hbs': `<aside>${step} {{length root.descendants}} {{@body}}</aside>`,
      }),
    () => write(site, { '/theme/templates/markdown/heading.hbs': `<h2 id="{{@args.id}}">${step} {{@body}}</h2>` }),
    () => write(site, { 'menu.json': `{"label": "L${step}"}` }),
    () => write(site, { '/theme/templates/includes/footer.hbs': `<footer>${step} {{data.menu.label}}</footer>` }),
    () =>
      write(site, {
        '/meta.yaml': `title: S${step}\ngen:\n  html: ${random(2) === 0}\n  highlight: ${random(2) === 0}\n  pageSize: ${2 + random(3)}`,
      }),
  ])();
}
