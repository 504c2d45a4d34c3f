import fc from 'fast-check';
import Handlebars from 'handlebars';
import { expect, test } from 'vitest';
import { formatDate, formatWithLuxon } from '../../src/render/helpers/dates.ts';
import { parseDate } from '../../src/source/dates.ts';
import { BARE_THEME, page, publish } from '../support/sites.js';

test('dates are formatted as Luxon formats them', () => {
  for (let month = 1; month <= 12; month++) {
    const date = parseDate(`2024-${month}-${month + 4} 23:30 -0800`);
    for (const format of ['long', 'short', 'yyyy-MM-dd']) {
      expect(formatDate(date, format, 'en')).toBe(formatWithLuxon(date, format, 'en'));
    }
  }
});

/** Random templates over Handlebars's own features. They leave out where gen differs on purpose: `../` in includes. */
function templates(isInclude) {
  const names = ['this.a', 'a', 'b', 'zero', 'none', 'text', 'list', 'empty', 'map', 'map.a', 'list.[0].a'];
  const outer = isInclude ? [] : ['../a', '../../text', '../list', 'x', 'x.a', 'y'];
  const path = fc.constantFrom(...names, ...outer, '@index', '@key', '@first', '@last', '@../index', '@root.title');
  const value = fc.oneof(
    path,
    path,
    fc.constantFrom('true', 'false', '""', '"<s>"', '(lookup map "a")', '(lookup list 1)'),
  );
  const space = fc.constantFrom('', '', ' ', '\n', '\n  ');
  const trim = fc.constantFrom('', '', '', '~');
  const includes = isInclude
    ? []
    : ['{{> part}}', '{{> part map}}', '{{> part map b="given"}}', '{{#> frame}}{{a}}{{/frame}}'];
  return fc.letrec((tie) => ({
    body: fc.array(tie('part'), { maxLength: 3 }).map((parts) => parts.join('')),
    part: fc.oneof(
      { maxDepth: 4, depthSize: 'xlarge' },
      fc.tuple(trim, path, space).map(([cut, name, gap]) => `{{${cut}${name}}}${gap}`),
      path.map((name) => `[{{{${name}}}}]`),
      fc.constantFrom('<i>', '{{! note }}', ' ', ...includes),
      { weight: 4, arbitrary: tie('block') },
    ),
    block: fc
      .tuple(
        fc.constantFrom('if', 'if', 'unless', 'each', 'with'),
        value,
        fc.boolean(),
        trim,
        space,
        tie('body'),
        tie('rest'),
      )
      .map(([name, tested, hasNames, cut, gap, body, rest]) => {
        const names = hasNames && !isInclude ? { each: ' as |x y|', with: ' as |x|' }[name] : '';
        return `{{#${name} ${tested}${names ?? ''}${cut}}}${gap}${body}${gap}${rest}{{${cut}/${name}}}${gap}`;
      }),
    rest: fc.oneof(
      fc.constant(''),
      tie('body').map((body) => `{{else}}${body}`),
      fc.tuple(value, tie('body')).map(([tested, body]) => `{{else if ${tested}}}${body}`),
    ),
  })).body;
}

test('templates render what plain Handlebars renders', async () => {
  const leaf = { a: '<A&>', b: false, zero: 0, none: null, text: 'it"s', empty: [] };
  const data = {
    ...leaf,
    list: [
      { ...leaf, a: 1, list: [leaf] },
      { ...leaf, a: '', b: true },
    ],
    map: { a: leaf.a, map: leaf },
  };
  const frame = '<{{#if a}}{{> @partial-block}}{{/if}}>';
  const inline = fc.constantFrom('', '', '{{#*inline "part"}}{{#if a}}inline {{a}}{{/if}}{{/inline}}');
  const cases = fc
    .sample(fc.tuple(inline, templates(false), templates(true)), 1500)
    .map(([own, body, part], index) => ({
      layout: `${own}{{#with data.tested}}${body}{{/with}}`.replace(/(> |")part\b/g, `$1part${index}`),
      part,
    }));
  const files = cases.flatMap(({ layout, part }, index) => [
    [`p${index}.md`, page(`title: T\nlayout: l${index}`)],
    [`/theme/templates/layouts/l${index}.hbs`, layout],
    [`/theme/templates/includes/part${index}.hbs`, part],
  ]);
  const site = { ...BARE_THEME, '/theme/templates/includes/frame.hbs': frame, 'tested.json': JSON.stringify(data) };
  const { files: built } = await publish({ ...site, ...Object.fromEntries(files) }, { minify: false, cache: false });
  const compile = (source) => Handlebars.compile(source, { preventIndent: true });
  for (const [index, { layout, part }] of cases.entries()) {
    const partials = { frame: compile(frame), [`part${index}`]: compile(part) };
    const plain = compile(layout)(
      { title: 'T', data: { tested: data } },
      { partials, allowProtoMethodsByDefault: false },
    );
    expect(built[`p${index}/index.html`], `${layout}\n${part}`).toBe(plain);
  }
  expect(new Set(Object.values(built)).size).toBeGreaterThan(400);
});
