// A program that uses every export of the library, and prints what it gets.
import { relative } from 'node:path';
import { build, formatProblem, loadSite, SiteError } from 'gen-ssg';

const show = (name, value) => console.log(`${name}: ${JSON.stringify(value)}`);
const faultsIn = (problems) =>
  problems.filter(({ severity }) => severity !== 'hint').map(({ severity, path, line }) => [severity, path, line]);
const now = new Date('2025-01-01');

const site = await loadSite('.', { now, cache: false });
const sail = site.find('A new sail');
show('site', [site.root, site.meta, site.skipped, faultsIn(site.problems)]);
show('find', [site.find('knots.md', site.find('guide/rules')), site.find('none')]);
show('methods', [site.root.query('.gear'), site.root.queryOne('asset'), sail.closest('dir'), sail.matches('.gear')]);
show('values', [`${sail}`, `${sail.date}`, sail.date, sail.graph, sail.data, sail.html, site.find('Knots').toc]);
show('frozen', [site, sail, sail.tags, sail.data].map(Object.isFrozen));

const OPTIONS = {
  content: 'docs/log',
  theme: 'theme',
  out: 'public',
  basePath: '/other/',
  relative: true,
  permalinks: '/:year/:month/:mon/:day/:title.html',
  timezone: 'Asia/Tokyo',
  ignore: ['calm.md'],
  pageSize: 1,
  folderTags: true,
  html: false,
  minify: false,
  highlight: false,
  search: false,
  graph: true,
  author: 'A guest',
  drafts: true,
  future: true,
  now: '2024-03-01',
  cache: false,
  scripts: false,
};
const other = await loadSite('.', OPTIONS);
for (const { url, date, tags, author, isDraft, isFuture } of other.root.posts) {
  show('with options', [url, date.iso, tags.join(), author, isDraft, isFuture]);
}

const steps = new Set();
const options = { now, out: 'public', strict: true, force: true, onWait() {}, onProgress: (step) => steps.add(step) };
for (const drafts of [true, false]) {
  const { site: built, out, pages, written, deleted, problems } = await build('.', { ...options, drafts });
  show('build', [built.root.title, relative('.', out), pages, written, deleted, faultsIn(problems), [...steps]]);
}

await build('.', { theme: 'absent', content: 'absent' }).catch((error) => {
  show('error', [error instanceof SiteError, error instanceof Error, error.name, faultsIn(error.problems)]);
});
show('formatProblem', formatProblem({ severity: 'warning', path: 'docs/a.md', line: 3, message: 'is wrong.' }));
