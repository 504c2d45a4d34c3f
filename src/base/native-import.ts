/**
 * `import()`, which code that runs from stored bytecode cannot call by itself. This is compiled to a file of its own.
 */
export function nativeImport(name: string): Promise<unknown> {
  return import(name);
}
