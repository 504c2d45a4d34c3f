import { resolve } from 'node:path';
import { API } from 'typescript/sync';

/** Calls `read` with TypeScript's checker, and a function that finds the type that a source file exports by a name. */
export function withChecker(read) {
  const api = new API({ cwd: process.cwd() });
  try {
    const [{ checker }] = api.createSnapshot({ openProjects: [resolve('tsconfig.json')] }).getProjects();
    const exportOf = (file, name) =>
      checker.getMemberInModuleExports(checker.getSymbolOfSourceFile(resolve(file)), name);
    return read(checker, (file, name) => checker.getDeclaredTypeOfSymbol(exportOf(file, name)));
  } finally {
    api.close();
  }
}
