import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { IS_WINDOWS } from '../support/platform.js';
import { load, messages, page, titles, urls } from '../support/sites.js';

const child = (...parents) => page(`parents: ${JSON.stringify(parents)}`);
const trailsOf = (node) => node.graph.trails.map((trail) => trail.join(' '));

describe('references', () => {
  const targets = {
    'scifi.toml': 'name = "Science Fiction"\ntype = "Category"\nalias = ["SF"]',
    'mecha.toml': 'name = "Mecha"\ntype = "Category"\ndirname = "Category"',
    '2015-jan-25-shorts.md': '',
    'monthly-update/2019/nov-30.md': '',
    'late.md': page('date: 2020-05-01T23:00-05:00'),
    'guide/index.md': '# The guide',
    'guide/start.md': '# Getting started',
  };

  test.each([
    ['SF', '/science-fiction/'],
    ['science fiction', '/science-fiction/'],
    ['Category/Mecha', '/Category/mecha/'],
    ['2015/jan/25/shorts', '/shorts/'],
    ['2019-nov-30/monthly-update', '/monthly-update/2019/nov-30/'],
    ['2020/may/1/late', '/late/'],
    ['2020/may/02/late', '/late/'],
    ['[[Getting started]]', '/guide/start/'],
    ['../guide/index.md', '/guide/'],
    ['[[Getting started#Part|text]]', '/guide/start/'],
    ['guide/start', '/guide/start/'],
    ['/guide/start/', '/guide/start/'],
    ['..\\guide\\start.md', '/guide/start/'],
    ['INDEX', '/'],
  ])('%s is %s', async (reference, url) => {
    const site = await load({ ...targets, 'x/y.md': child(reference) });
    expect([urls(site.find('y').graph.parents), messages(site)]).toEqual([[url], []]);
  });

  test('parent may be a TOML list, or an unquoted wikilink', async () => {
    const site = await load({
      ...targets,
      'a.toml': 'name = "A"\ntype = "Post"\nparent = ["SF", "Category/Mecha"]',
      'b.md': page('parent: [[Mecha]]'),
    });
    expect([titles(site.find('a').graph.parents), titles(site.find('mecha').graph.children)]).toEqual([
      ['Science Fiction', 'Mecha'],
      ['A', 'B'],
    ]);
  });

  test('a path beats a name, and the nearest name wins', async () => {
    const site = await load({
      'x.md': '# Other',
      'a/p.md': '# x',
      'a/q.md': '# Same',
      'b/r.md': '# Same',
      'a/from.md': child('x', 'Same'),
    });
    expect(urls(site.find('from').graph.parents)).toEqual(['/x/', '/a/q/']);
  });

  test('a miss, a tie, a draft and the page itself are warnings with their lines', async () => {
    const site = await load({
      'scifi.md': '# SciFi',
      'a/n.md': '',
      'b/n.md': '',
      'd.md': page('draft: true'),
      'x.md': page('parents:\n  - Sci Fy\n  - "n"\n  - "d"\n  - x.md'),
    });
    expect(messages(site)).toEqual([
      'docs/x.md:3: parent "Sci Fy" matches no page. Did you mean "SciFi" (docs/scifi.md)?',
      'docs/x.md:4: parent "n" is ambiguous: it matches docs/a/n.md, docs/b/n.md. Write the path of the page that you mean.',
      expect.stringMatching(/^docs\/x.md:5: parent "d" refers to docs\/d.md, which is a draft/),
      'docs/x.md:6: parent "x.md" is this page itself. Remove this parent.',
    ]);
  });

  test('any text finds a node or null, and every page is found by its path and its URL', async () => {
    const site = await load({ ...targets, [IS_WINDOWS ? 'a b/C#%.md' : 'a b/C#?%.md']: '', 'constructor.md': '' });
    for (const node of site.root.descendants) {
      expect([site.find(node.sourcePath), site.find(node.url)].map(String)).toEqual([node.title, node.title]);
    }
    const soup = fc.string({
      unit: fc.constantFrom('/', '..', '[[', ']]', '|', '%', '\\', '@', 'guide', '2015-01-25', '__proto__', '\0', '#'),
    });
    fc.assert(
      fc.property(
        fc.oneof(soup, fc.string({ unit: 'binary' })),
        (text) => (site.find(text)?.root ?? site.root) === site.root,
      ),
      { numRuns: 1000 },
    );
  });
});

describe('edges', () => {
  test('ancestors, descendants and siblings come nearest first, and never hold the node', async () => {
    const site = await load({ 'a.md': child('c'), 'b.md': child('a'), 'c.md': child('b'), 'd.md': child('a', 'b') });
    const { graph, parent, url } = site.find('b');
    expect([graph.ancestors, graph.descendants, graph.siblings].map(titles)).toEqual([
      ['A', 'C'],
      ['C', 'D', 'A'],
      ['D'],
    ]);
    expect([parent.isRoot, url]).toEqual([true, '/b/']);
  });

  test('trails go through declared parents, shortest first, and through the folder only round a cycle', async () => {
    const site = await load({
      'f/a.md': '',
      'b.md': '',
      'g/c.md': child('a', 'b'),
      'x.md': child('y'),
      'y.md': child('x'),
      'g/z.md': child('x'),
    });
    expect([site.root, ...['c', 'z'].map((name) => site.find(name))].map(trailsOf)).toEqual([
      ['Home'],
      ['Home B C', 'Home F A C'],
      ['Home X Z', 'Home Y X Z'],
    ]);
  });

  test('a long chain and a complete graph neither overflow nor explode', async () => {
    const names = Array.from({ length: 60 }, (_, index) => `k${index}`);
    const script = `export default (dir, site) => { for (let n = 0; n < 10000; n++) site.addPage(dir, { name: 'c' + n, parents: n ? ['c' + (n - 1)] : [] }); }`;
    const site = await load({
      'chain.gen.js': script,
      ...Object.fromEntries(names.map((name) => [`${name}.md`, child(...names.filter((other) => other !== name))])),
    });
    const last = site.find('c9999').graph;
    expect([last.ancestors.length, last.trails[0].length, site.find('c0').graph.descendants.length]).toEqual([
      9999, 10_001, 9999,
    ]);
    expect(site.find('k7').graph.trails.map((trail) => trail.length)).toEqual([2, ...Array(9).fill(3)]);
  });

  test('related ranks edges, shared parents, links, rare tags, common tags and then siblings', async () => {
    const common = page('tags: [common]');
    const site = await load({
      'd/me.md': page('parents: [edge]\ntags: [common, rare]', '[[linked]]'),
      'd/near.md': '',
      'd/too-far.md': '',
      'a1.md': common,
      'a2.md': common,
      'b-rare.md': page('tags: [rare]'),
      'linked.md': '',
      'shares.md': child('edge'),
      'edge.md': '',
      'stranger.md': '',
    });
    expect(site.find('me').related.map((node) => node.name)).toEqual([
      'edge',
      'shares',
      'linked',
      'b-rare',
      'a1',
      'a2',
      'near',
      'too-far',
    ]);
  });
});

describe('selectors', () => {
  const files = {
    'blog/2024-01-01-a.md': page('tags: [Rust]\npinned: true\nid: x'),
    'blog/2023-01-01-b.md': page('tags: [rust, go]\npinned: false\nextra: { level: 2 }'),
    'blog/pic.png': '',
    'blog/list.json': '[]',
    'c.md': page('tags: [rust]'),
  };

  test.each([
    ['*', ['Blog', 'A', 'B', 'C']],
    ['#blog file.rust:not([pinned])', ['B']],
    [':post', ['A', 'B']],
    [':page', ['C']],
    [':root > *', ['Blog', 'C']],
    ['> file', ['C']],
    ['#a + file, dir ~ file', ['B', 'C']],
    ['[id=x]', ['A']],
    ['[date^="2024"]', ['A']],
    ['[extra\\.level=2]', ['B']],
    ['dir:has(> .go) > :last-child', ['B']],
    ['#blog asset', ['pic.png']],
    ['data, #c', ['list.json', 'C']],
    [':has(> asset)', ['Blog']],
    ['tag', ['go', 'rust']],
    ['archive:first-child', ['2024']],
  ])('%s', async (selector, expected) => expect(titles((await load(files)).root.query(selector))).toEqual(expected));

  test('nodes have the methods of the DOM, and a query runs once', async () => {
    const { root } = await load(files);
    const post = root.queryOne('.go');
    expect([
      post.closest('dir').title,
      post.closest('file').title,
      post.closest('.no'),
      post.matches('#blog > :post'),
    ]).toEqual(['Blog', 'B', null, true]);
    expect(titles(post.parent.query('dir file'))).toEqual(['A', 'B']);
    expect(new Set([root.query(':post'), root.query(':post')]).size).toBe(1);
  });

  test.each([['file['], [':nonesuch'], ['fiel'], ['dir >'], ['']])('%j is refused', async (selector) => {
    const { root } = await load(files);
    expect(() => root.query(selector)).toThrow(`invalid selector "${selector}"`);
  });
});

test('random trees and graphs keep their laws', async () => {
  const pageAt = fc.record({
    folder: fc.constantFrom('', 'a/', 'a/b/', 'a/b/c/', 'd/'),
    date: fc.constantFrom('', '2020-01-01-', '2021-06-01-'),
    tag: fc.constantFrom('x', 'y'),
    parents: fc.array(
      fc.oneof(
        fc.nat(14).map((number) => `p${number}`),
        fc.constantFrom('INDEX', '@/a', '@/a/b'),
      ),
      { maxLength: 3 },
    ),
  });
  const walk = (node) => node.children.flatMap((each) => [each, ...walk(each)]);
  await fc.assert(
    fc.asyncProperty(
      fc.array(pageAt, { minLength: 1, maxLength: 15, size: 'max' }),
      fc.nat(14),
      async (pages, folderParent) => {
        const files = pages.map(({ folder, date, tag, parents }, index) => [
          `${folder}${date}p${index}.md`,
          page(`tags: ${tag}\nparents: ${JSON.stringify(parents)}`),
        ]);
        const { root } = await load({ ...Object.fromEntries(files), 'a/_index.md': child(`p${folderParent}`) });
        const all = [root, ...walk(root)];
        expect(urls(root.descendants)).toEqual(urls(walk(root)));
        for (const [position, node] of all.entries()) {
          expect([node.previous?.url, node.next?.url]).toEqual([all[position - 1]?.url, all[position + 1]?.url]);
          for (const [index, each] of node.children.entries()) {
            expect([each.parent.url, each.previousSibling?.url, each.nextSibling?.url]).toEqual([
              node.url,
              node.children[index - 1]?.url,
              node.children[index + 1]?.url,
            ]);
          }
          expect(urls(node.graph.children).sort()).toEqual(
            urls(all.filter((other) => other.graph.parents.includes(node))).sort(),
          );
          const { trails } = node.graph;
          expect(trails.length >= 1 && trails.length <= 10).toBe(true);
          expect(new Set(trails.map((trail) => urls(trail).join())).size).toBe(trails.length);
          for (const [index, trail] of trails.entries()) {
            expect([trail[0].url, trail.at(-1).url, new Set(trail).size]).toEqual(['/', node.url, trail.length]);
            expect(trail.length).toBeGreaterThanOrEqual(trails[index - 1]?.length ?? 1);
            expect(
              trail.slice(1).every((step, above) => [step.parent, ...step.graph.parents].includes(trail[above])),
            ).toBe(true);
          }
          expect(node.related.includes(node) || node.related.length > 10).toBe(false);
        }
        const naive = {
          '#b .x': (node) => node.kind === 'x' && node.ancestors.some(({ slug }) => slug === 'b'),
          'dir > :post:not(.y)': (node) => node.isPost && node.kind !== 'y',
          'dir + file': (node) => node.type === 'file' && node.previousSibling?.type === 'dir',
          ':has(.y)': (node) => walk(node).some(({ kind }) => kind === 'y'),
          ':nth-child(2)': (node) => node.parent.children[1] === node,
        };
        for (const [selector, holds] of Object.entries(naive)) {
          expect(urls(root.query(selector)), selector).toEqual(urls(walk(root).filter(holds)));
        }
      },
    ),
    { numRuns: 60 },
  );
});
