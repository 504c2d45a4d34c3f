import { join } from 'node:path';
import { Problems } from '../base/problems.ts';
import { type Data, isData } from '../source/fields.ts';
import { readSettings } from '../source/formats/data-file.ts';
import { readYamlFields } from '../source/formats/yaml.ts';

/** One line for each leaf value, such as `gen > content: "docs"`. */
function linesOf(data: Data, prefix = ''): string[] {
  return Object.entries(data).flatMap(([key, value]) =>
    isData(value) ? linesOf(value, `${prefix}${key} > `) : `${prefix}${key}: ${JSON.stringify(value)}`,
  );
}

/** A diff from a site's config file to some YAML: removed values start with `-`, and added ones with `+`. */
export function differences(site: string, name: string, text: string): string[] {
  const problems = new Problems();
  const { data } = readSettings({ path: name, label: name, location: join(site, name) }, problems);
  problems.assertNone();
  const [before, after] = [new Set(linesOf(data)), new Set(linesOf((readYamlFields(text, []) ?? {}) as Data))];
  return [
    ...[...before].filter((line) => !after.has(line)).map((line) => `- ${line}`),
    ...[...after].filter((line) => !before.has(line)).map((line) => `+ ${line}`),
  ];
}
