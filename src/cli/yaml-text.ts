/** A string as a YAML value, quoted if necessary. */
export function yamlText(text: string): string {
  const isPlain = /^[\p{L}][\p{L}\p{N} ./_-]*$/u.test(text) && !/^(?:null|true|false)$/i.test(text);
  return isPlain ? text : JSON.stringify(text);
}
