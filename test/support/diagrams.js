// Random Mermaid diagrams. Most choices are ordinary, and the rest lie at or beyond the edge of gen's grammars.

const NAMES = ['A', 'B', 'C', 'db', 'api_2', 'Z9'];
const ODD_NAMES =
  'x o v end endpoint a-b a-end default graphs 1 1a 2end class classy style_1 _a 中文 é a.b click TD call-me note as title loop Alt root state a-o direction'.split(
    ' ',
  );
const WORDS = [
  'Start',
  'Check it',
  'Done?',
  'v1.2',
  'a, b',
  '你好',
  "it's",
  '50%',
  'a/b',
  'snake_case',
  'x = 1',
  'Go!',
];
const ODD_WORDS = [
  ...[
    'f(x)',
    'a[0]',
    '{a}',
    'a|b',
    'a;b',
    'a & b',
    'a<br>b',
    'a<br/>b',
    '*a*',
    '_a_',
    'a_ b',
    '`a`',
    '1. One',
    '- a',
    '+',
    '#1',
  ],
  ...[
    'a: b',
    'a - b',
    'a--b',
    'a.-b',
    '/a/',
    '<b>a</b>',
    'a < b',
    '&amp;',
    'fa:fa-car',
    'end',
    'a  b',
    '🚀 Go',
    '@a',
    'a@b.c',
    '-',
  ],
  ...[
    'wrap: a',
    'direction LR',
    '%% a',
    '[a](b)',
    '![a]',
    'https://a.b',
    '“a”',
    '（a）',
    'a\\nb',
    'style a:b',
    '(a)',
    '=',
    'a -',
    ':a',
  ],
];
const SHAPES = ['[ ]', '[ ]', '( )', '{ }', '([ ])', '(( ))', '[[ ]]', '[( )]', '{{ }}', '((( )))'];
const ODD_SHAPES = ['> ]', '[/ /]', '[/ \\]', '(- -)', '[ )'];
const ARROWS = ['-->', '-->', '-->', '---', '-.->', '==>', '--->', '-.-', '===', '-..->'];
const ODD_ARROWS = ['--o', '--x', '<-->', '~~~', '--', '->', 'o--o'];
const STYLES = ['fill:#f9f', 'fill:#123456,stroke:#333,stroke-width:2px', 'color:white,fill:black'];

function chooser(random) {
  const either = (usual, odd) => random.pick(random(14) === 0 ? odd : usual);
  return {
    either,
    name: () => either(NAMES, ODD_NAMES),
    words: () => either(WORDS, ODD_WORDS),
    space: () => random.pick(['', ' ', ' ']),
    some: (most, make) => Array.from({ length: 1 + random(most) }, make).flat(),
  };
}

function flowchart(random) {
  const { either, name, words, space, some } = chooser(random);
  const label = () => (random(3) === 0 ? `"${words()}"` : words());
  const node = () =>
    name() + (random(2) ? '' : either(SHAPES, ODD_SHAPES).replace(' ', label)) + (random(12) ? '' : ':::hot');
  const nodes = () => (random(9) ? node() : `${node()} & ${node()}`);
  const arrow = () =>
    random.pick([
      () => either(ARROWS, ODD_ARROWS),
      () => either(ARROWS, ODD_ARROWS),
      () => `${either(ARROWS, ODD_ARROWS)}${space()}|${label()}|`,
      () => random.pick(['-- _ -->', '-. _ .->', '== _ ==>', '-- _ ---']).replace('_', label),
    ])();
  const title = () => random.pick([words, label, () => `S${random(9)}${space()}[${label()}]`, name])();
  const statement = (depth) => {
    const kind = random(12);
    if (kind < 2 && depth < 2) return [`subgraph ${title()}`, ...some(2, () => statement(depth + 1)), 'end'];
    if (kind === 2) return node();
    return nodes() + some(2, () => space() + arrow() + space() + nodes()).join('');
  };
  const extra = () =>
    either(
      [`classDef hot ${random.pick(STYLES)}`, `style A ${random.pick(STYLES)}`, 'class B hot', '%% A comment'],
      ['classDef default fill:#f9f', 'linkStyle 0 stroke:#f00', 'direction LR', 'click A "/"', '%%'],
    );
  const lines = [...some(3, () => statement(0)), ...(random(3) ? [] : some(2, extra))];
  const header = either(
    ['graph TD', 'flowchart LR', 'graph BT', 'flowchart RL', 'flowchart TB'],
    ['graph', 'flowchart lr'],
  );
  return [header, ...lines].join(random.pick(['\n', '\n  ', '\n', ';\n', '; ']));
}

function stateDiagram(random) {
  const { either, name, words, space, some } = chooser(random);
  const state = () => (random(5) ? name() : '[*]');
  const transition = () =>
    `${state()}${space()}-->${space()}${state()}${random(2) ? '' : `${space()}:${space()}${words()}`}`;
  const line = () => either([transition, transition, () => `${name()} : ${words()}`], [name, () => 'direction LR'])();
  return [random.pick(['stateDiagram', 'stateDiagram-v2']), ...some(5, line)].join('\n');
}

function sequenceDiagram(random) {
  const { either, name, words, space, some } = chooser(random);
  const arrow = () => either(['->>', '-->>', '-)', '--)'], ['->', '-->', '-x', '<<->>', '->>+']);
  const message = () => `${name()}${space()}${arrow()}${space()}${name()}:${space()}${words()}`;
  const note = () =>
    `${random.pick(['Note', 'note'])} ${random.pick(['left of', 'right of', 'over'])} ${name()}: ${words()}`;
  const body = () => some(2, () => either([message], [note, frame])());
  const frame = () => {
    const [kind, divider] = random.pick([['loop'], ['opt'], ['break'], ['critical'], ['alt', 'else'], ['par', 'and']]);
    return [
      `${kind} ${random(5) ? words() : ''}`,
      ...body(),
      ...(divider ? [`${divider} ${words()}`, ...body()] : []),
      'end',
    ];
  };
  const participant = () => `${random.pick(['participant', 'actor'])} ${name()}${random(2) ? '' : ` as ${words()}`}`;
  const step = () =>
    either([message, message, message, note, frame], [participant, () => 'activate A', () => 'autonumber'])();
  return ['sequenceDiagram', ...(random(2) ? [] : some(2, participant)), ...some(4, step)].join('\n');
}

export const RANDOM_DIAGRAMS = { flowchart, stateDiagram, sequenceDiagram };
