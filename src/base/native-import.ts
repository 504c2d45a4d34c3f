/** Bundled as a separate file, because code that runs from cached bytecode cannot call `import()`. */
export function nativeImport(name: string): Promise<unknown> {
  return import(name);
}
