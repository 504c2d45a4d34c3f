import { join } from 'node:path';
import { Problems } from '../base/problems.ts';
import { type Data, isData } from '../source/fields.ts';
import { readSettings } from '../source/formats/data-file.ts';
import { readYamlFields } from '../source/formats/yaml.ts';

/** A line for each value, under the keys that lead to it. */
function linesOf(data: Data, above = ''): string[] {
  return Object.entries(data).flatMap(([key, value]) =>
    isData(value) ? linesOf(value, `${above}${key} > `) : `${above}${key}: ${JSON.stringify(value)}`,
  );
}

/** The values that only a site's settings file has, with `-`, and those that only some other YAML has, with `+`. */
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
