// Joins the declarations that `index.ts` reaches into one file. The others would ask a user's tsc for the types of
// Node and of gen's dependencies.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** tsc starts each statement at the start of a line, and indents the rest. */
const STATEMENT =
  /^(\/\*\*(?:(?!\*\/)[\s\S])*\*\/\s)?(?:export )?((?:declare \w+|interface|type) (\w+).*(?:\r?\n[ }\])].*)*)/gm;
const IMPORT = /^(?:import|export)(?: type)? \{([^}]*)\} from '(.*)';/gm;

function namesIn(list) {
  return list.match(/(?!type\b)\b\w+/g) ?? [];
}

function readModule(file) {
  const code = readFileSync(file, 'utf8');
  const imports = [...code.matchAll(IMPORT)].flatMap(([, list, from]) =>
    namesIn(list).map((name) => [
      name,
      from.startsWith('.') ? join(dirname(file), from.replace(/\.ts$/, '.d.ts')) : null,
    ]),
  );
  const declarations = [...code.matchAll(STATEMENT)].map(([, comment = '', text, name]) => [name, comment + text]);
  return { imports: new Map(imports), declarations: new Map(declarations) };
}

/** The text of one `.d.ts` file with all that `entry` exports. It throws if that needs a package's types. */
export function bundleDeclarations(entry) {
  const found = new Map();
  const add = (name, file) => {
    const { imports, declarations } = readModule(file);
    if (imports.get(name) === null) throw new Error(`the exported types use "${name}" of a package, in ${file}`);
    if (imports.has(name)) return add(name, imports.get(name));
    if (found.has(name) || !declarations.has(name)) return;
    found.set(name, declarations.get(name));
    const code = declarations.get(name).replace(/\/\*\*[\s\S]*?\*\//g, '');
    for (const used of code.match(/\b[A-Z]\w*|(?<=typeof )\w+/g) ?? []) add(used, file);
  };
  const exported = [...readModule(entry).imports.keys()];
  for (const name of exported) add(name, entry);
  // A class that is only exported as a type has no value at run time.
  const statements = readFileSync(entry, 'utf8').replace(/ from '.*';/g, ';');
  return `${[...found.values()].join('\n')}\n${statements}`;
}
