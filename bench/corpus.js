// The pages that every tool is given: generated from a seed, or made from a folder of real Markdown.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const WORDS = `the of a to and in is that it for with as on by this be are from or an can which when not will one all we
  page tree node build theme graph value link folder change release compiler feature module thread memory cache index
  stable simple quickly because between without against measure improve explain support version library pattern`.split(
  /\s+/,
);

const CODE = {
  js: (name, number) =>
    `export async function ${name}(items) {\n  // Keep the first ${number}.\n  const kept = items.filter((item) => item.size < ${number});\n  return { name: '${name}', kept };\n}`,
  rust: (name, number) =>
    `fn ${name}(items: &[u32]) -> Option<u32> {\n    let total: u32 = items.iter().sum();\n    println!("${name}: {total}");\n    total.checked_div(${number})\n}`,
  python: (name, number) =>
    `def ${name}(items):\n    """Keep the first ${number}."""\n    return [item for item in items if len(item) < ${number}]`,
};

/** Gives whole numbers below a limit, the same for each seed. */
export function createRandom(seed) {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

function createWriter(random) {
  const word = () => WORDS[random(WORDS.length)];
  const words = (count) => Array.from({ length: count }, word).join(' ');
  const ornaments = [
    () => `*${words(2)}*`,
    () => `**${word()}**`,
    () => `\`${word()}()\``,
    () => `[${words(2)}](https://example.org/${word()}/${random(1000)})`,
  ];
  const sentence = () =>
    `The ${words(4 + random(6))} ${random(2) ? ornaments[random(4)]() : word()} ${words(2 + random(6))}.`;
  const paragraph = () => Array.from({ length: 2 + random(3) }, sentence).join('\n');
  const code = () => {
    const language = Object.keys(CODE)[random(3)];
    return `\`\`\`${language}\n${CODE[language](`${word()}_${random(10_000)}`, random(10_000))}\n\`\`\``;
  };
  const list = () => Array.from({ length: 3 }, () => `- ${sentence()}`).join('\n');
  const section = () =>
    [`## On ${words(3)}`, paragraph(), paragraph(), random(3) ? list() : code(), paragraph()].join('\n\n');
  return {
    words,
    post: () => [paragraph(), code(), ...Array.from({ length: 7 }, section)].join('\n\n'),
    note: () => [paragraph(), code()].join('\n\n'),
  };
}

function describePages(count, folders, bodyOf) {
  const random = createRandom(1);
  const writer = createWriter(random);
  return Array.from({ length: count }, (_, index) => ({
    folder: `part-${index % folders}`,
    name: `page-${index}`,
    title: `On ${writer.words(3)} ${index}`,
    date: new Date(Date.UTC(2010, 0, 1 + random(5000))).toISOString().slice(0, 10),
    tags: [`topic-${random(10)}`, `subject-${random(40)}`],
    body: bodyOf(writer, index),
  }));
}

/** Posts of about 8 kB, or notes of about 400 bytes. */
export function generatePages(kind, count, folders = 10) {
  return describePages(count, folders, (writer) => writer[kind]());
}

/** The texts of a folder, each `copies` times and each copy different. What only one tool can read is made plain. */
export function pagesFrom(folder, copies) {
  const bodies = readdirSync(folder, { recursive: true })
    .filter((path) => /\.(?:md|markdown)$/.test(path) && !/(?:^|[\\/])(?:_index|README)\./.test(path))
    .sort()
    .map((path) => readFileSync(join(folder, path), 'utf8'))
    .map((text) =>
      text
        .replace(/^(---|\+\+\+)\n[\s\S]*?\n\1\n/, '')
        .replace(/\{(?=[{%#])/g, '{ ')
        .replace(/@\/(?=\w)/g, 'https://example.org/')
        .replaceAll(']()', '](#)'),
    );
  return describePages(
    bodies.length * copies,
    10,
    (_, index) => `Copy ${index}.\n\n${bodies[index % bodies.length].replace(/^```\w.*\n/gm, `$&copy_${index}\n`)}`,
  );
}

/** Copies of the posts of a folder. Without a folder, 751 posts are generated for each copy. */
export function postsOf(from, copies) {
  return from ? pagesFrom(from, copies) : generatePages('post', 751 * copies);
}
