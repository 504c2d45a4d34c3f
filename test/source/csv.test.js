import { describe, expect, test } from 'vitest';
import { readTable } from '../../src/source/formats/csv.ts';

function read(content, path = 'a.csv') {
  const notes = [];
  const table = readTable(path, Buffer.from(content), notes);
  return { ...table, notes: notes.map(({ severity, line, message }) => `${severity} ${line}: ${message}`) };
}

const ROWS = [
  { name: 'Zoë', price: '1,50' },
  { name: 'Bo', price: '007' },
];

describe('a table is read', () => {
  test.each([
    ['with commas', 'name,price\nZoë,"1,50"\nBo,007'],
    ['with semicolons and decimal commas', 'name;price\nZoë;1,50\nBo;007\n'],
    ['with a space after each comma', 'name, price\nZoë, "1,50"\nBo, 007'],
    ['with tabs', 'name\tprice\nZoë\t1,50\nBo\t007\n'],
    ['with a byte order mark and CRLF', '\ufeff"name";"price"\r\nZoë;1,50\r\nBo;007\r\n'],
    ['in UTF-16', Buffer.from('\ufeffname\tprice\r\nZoë\t1,50\r\nBo\t007', 'utf16le')],
    ['with the line that names the delimiter', 'sep=|\nname|price\nZoë|1,50\nBo|007'],
    ['with blank rows', '\n;\nname;price\n\nZoë;1,50\n ; \nBo;007\n;\n'],
    ['below a title', 'Prices, 2024\nname;price\nZoë;1,50\nBo;007'],
    ['below two padded titles', 'Prices;\nIn euros;\n;\nname;price\nZoë;1,50\nBo;007'],
    ['between empty columns', ';Prices;;\n; name ;price;\n;Zoë;1,50;\n;Bo;007'],
  ])('%s', (_, content) => {
    expect(read(content)).toMatchObject({ rows: ROWS, notes: [] });
  });

  test('in Windows-1252, with a hint', () => {
    const { rows, notes } = read(Buffer.from('name;price\nZo\xeb;\x805', 'latin1'));
    expect({ rows, notes }).toEqual({
      rows: [{ name: 'Zoë', price: '€5' }],
      notes: [expect.stringMatching(/^hint 2/)],
    });
  });

  test.each([
    ['name\na;b\nc\nd', [{ name: 'a;b' }, { name: 'c' }, { name: 'd' }]],
    [
      'a,b\nx;y,1\nz;w,2',
      [
        { a: 'x;y', b: '1' },
        { a: 'z;w', b: '2' },
      ],
    ],
    ['Exported,2024\nBy,me\n\na,b,c\n1,2,3', [{ a: '1', b: '2', c: '3' }]],
    [
      'a,b,c\n1,,\n\n4,5,6\n7,8,9',
      [
        { a: '1', b: '', c: '' },
        { a: '4', b: '5', c: '6' },
        { a: '7', b: '8', c: '9' },
      ],
    ],
    ['a,b\n 1 ,"say ""hi""\nnow"', [{ a: ' 1 ', b: 'say "hi"\nnow' }]],
    ['a\tb\n"Big" cat\t5"', [{ a: '"Big" cat', b: '5"' }]],
    ['Projects, as of March\n\ntitle,client\nA,B', [{ title: 'A', client: 'B' }]],
    ['name, first;price, eur\nA, b;1,20', [{ 'name, first': 'A, b', 'price, eur': '1,20' }]],
    ['a,b\n', []],
    ['', []],
  ])('%j', (content, rows) => {
    expect(read(content)).toMatchObject({ rows, notes: [] });
  });

  test('with the line of each row', () => {
    expect(read('sep=,\nTitle\n\na,b\n"1\n2",3\n\n4,5').lines).toEqual([5, 8]);
  });

  test('a .tsv file is split at tabs, unless it has none', () => {
    expect(read('a,b,c\td\n1,2,3\t4', 'a.tsv').rows).toEqual([{ 'a,b,c': '1,2,3', d: '4' }]);
    expect(read('a,b\n1,2', 'a.tsv').rows).toEqual([{ a: '1', b: '2' }]);
  });

  test('a column may be called __proto__', () => {
    expect(Object.entries(read('__proto__,b\n1,2').rows[0])).toEqual([
      ['__proto__', '1'],
      ['b', '2'],
    ]);
  });
});

test.each([
  ['a,b\n"1\n1",2\n3,4,5\n6,7', /^error 4: this row has 3 values, but the header in line 1 has 2/],
  ['a;b;c\n1;2;3\n4;5', /^error 3: this row has 2 values/],
  ['a;b\n1\n2', /^error 2: this row has 1 value,/],
  ['name,\nAda,note\nBob,', /^warning 1: column 2 has no name/],
  ['name\nLovelace, Ada\nBob, B\nC, D', /^error 2: this row has 2 values, but the header in line 1 has 1/],
  ['title\nAda\nBob\nSmith,John\nZed', /^error 4: this row has 2 values, but the header in line 1 has 1/],
  ['a\n1,2', /^error 2: this row has 2 values/],
  ['a,b\n1,2\n3,"4\n5,6', /^error 3: a value in this row has no closing quote/],
  ['a,b,a\n1,2,3', /^error 1: two columns have the name "a"/],
  ['Who,,Cost\nname,town,price\nA,B,1', /^warning 1: column 2 has no name/],
  [',b\n0,x\n1,y', /^hint 1: column 1 has no name/],
])('%j is reported', (content, pattern) => {
  expect(read(content).notes[0]).toMatch(pattern);
});
