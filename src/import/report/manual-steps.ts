import { addTo, compareText } from '../../base/collections.ts';
import { formatProblem, type Problem } from '../../base/problems.ts';
import { encodePath } from '../../base/url-paths.ts';
import { labelOfEntry } from '../../tree/core/entry.ts';
import type { FittedSite } from '../fit/fit-site.ts';
import type { Comparison } from '../old-build/comparison.ts';
import { targetsIn } from '../paths.ts';
import { Settings } from '../settings.ts';
import type { Survey } from '../survey.ts';
import { contentSteps } from './content-steps.ts';
import { lostUrlSteps, publicationSteps } from './publication-steps.ts';
import { type Step, stepOf } from './step.ts';
import { failuresOf } from './summary.ts';

/** Without an old menu to compare with, a few pages at the top of a site are taken to be its menu. */
const MAX_USUAL_PAGES = 4;
/** The hints that another step covers, or that only the trial build's options cause. */
const OMITTED_HINTS = ['unknown-component', 'gps-position'];

/** A step for each kind of problem that a build reports, with its first message and the number of places. */
function problemSteps(fitted: FittedSite): Step[] {
  const first = new Set(failuresOf(fitted));
  const unread = new Set([...fitted.unreadPages.keys()].map(({ path }) => fitted.survey.project.labelOf(path)));
  const byCode = new Map<string, Problem[]>();
  for (const problem of fitted.problems)
    if (!first.has(problem) && !OMITTED_HINTS.includes(problem.code) && !unread.has(problem.path ?? ''))
      addTo(byCode, `${problem.severity} "${problem.code}"`, problem);
  return [...byCode]
    .sort(([left], [right]) => compareText(right, left))
    .map(([kind, [example, ...others]]) => ({
      subject: others.length > 0 ? `The ${kind} in ${others.length + 1} places, for example` : `The ${kind}`,
      names: [formatProblem(example as Problem)],
      remedy: '',
    }));
}

/** gen lists every page at the top of a site, while the old theme only listed those in its menu. */
function newInMenus({ old, tree, pages }: Survey): string[] {
  if (!old.hasStorageFolders || old.nav?.(pages, null).length) return [];
  const inMenu = targetsIn(new Settings(tree.config.meta.menu), ['url']);
  const listed = tree.root.children.filter(
    ({ type, inNav, facts, address, page }) =>
      type === 'file' && inNav && !facts.isPost && !page?.data.menu && !inMenu.includes(encodePath(address.path)),
  );
  return inMenu.length > 0 || listed.length > MAX_USUAL_PAGES ? listed.map(labelOfEntry) : [];
}

/** Each thing that the owner must migrate or check by hand. */
export function manualStepsOf(fitted: FittedSite, comparison: Comparison | null): Step[] {
  const { survey, unreadPages, notInNav } = fitted;
  const { old, project, tree } = survey;
  const templates = (old.templates ?? [])
    .filter((path) => path !== '' && project.has(path))
    .map((path) => project.labelOf(path) + (project.list(path).length > 0 ? '/' : ''));
  const languages = comparison?.build.languages ?? [];
  const replaced = [...fitted.plan.unread]
    .filter(([page, [url = '']]) => !unreadPages.has(page) && /\/$|\.html$/.test(url) && !url.startsWith('/404'))
    .map(([{ path }, [url]]) => `${project.labelOf(path)} (${url})`);
  const taxonomies = (old.taxonomies ?? []).filter((name) => name !== 'tags' && !tree.config.taxonomies.includes(name));
  return [
    ...publicationSteps(fitted, comparison),
    ...lostUrlSteps(fitted, comparison),
    ...stepOf(
      [...unreadPages].map(([{ path }, url]) => `${project.labelOf(path)} (${url})`),
      'Pages that gen cannot read',
      'Rewrite each page in Markdown with its old URL as "permalink", and remove its line from "redirects". Recreate any other file as a theme output.',
    ),
    ...stepOf(
      replaced,
      'Old templates whose URL now has a generated list page',
      'If a template had text of its own, move that text into a Markdown page.',
    ),
    ...contentSteps(survey),
    {
      subject: templates.length > 0 ? 'Old templates, which were not converted' : 'The old theme was not converted',
      names: templates,
      remedy:
        'gen uses its built-in theme. Run "gen eject" to get a copy that you can edit, for example to add comments or analytics.',
    },
    ...(old.meta.title ? [] : [{ subject: "The site's title was not found", remedy: 'Check "title" in meta.yaml.' }]),
    ...stepOf(
      old.plugins ?? [],
      'Plugins, which gen does not run',
      'Check whether you need a component or a script to replace each plugin.',
    ),
    ...stepOf(
      taxonomies,
      'Taxonomies that were not imported',
      'Give each taxonomy a one-word name, and list it in the option "taxonomies".',
    ),
    ...stepOf(
      notInNav,
      'Menu or sidebar entries that match no page',
      'These entries are left out. Add each entry when its page exists.',
    ),
    ...stepOf(
      newInMenus(survey),
      'Pages that are now in the navigation',
      'To remove a page from the navigation, set "nav: false" in its front matter.',
    ),
    ...stepOf(
      languages.length > 1 && tree.trees.length === 1 ? languages : [],
      'Languages of the old site, which gen treats as one language',
      'List the languages in the option "languages".',
    ),
    ...[...project.notUnderstood].flatMap(([label, keys]) =>
      stepOf(
        [...keys],
        `Settings in ${label} that are computed by code, which gen did not run`,
        'Check whether anything is missing from meta.yaml.',
      ),
    ),
    ...(old.notes?.(survey.pages) ?? []).flatMap((note) => (note ? { subject: note, remedy: '' } : [])),
    ...problemSteps(fitted),
  ];
}
