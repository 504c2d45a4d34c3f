import { yamlText } from '../yaml-text.ts';

/** A new post or page, as given on the command line. */
export interface NewPost {
  title: string;
  /** The name of its template in `templates/create/`. Empty for `create.md.hbs`. */
  kind: string;
  /** Its path in the content folder. */
  path: string;
  /** The front matter that its flags ask for. */
  fields: Record<string, string | true | string[]>;
}

/** Formats fields as lines of YAML or TOML. */
export function linesOf(fields: NewPost['fields'], isToml = false): string[] {
  return Object.entries(fields).map(([key, value]) => {
    if (isToml) return `${key} = ${JSON.stringify(value)}`;
    return `${key}: ${Array.isArray(value) ? `[${value.map(yamlText).join(', ')}]` : value}`;
  });
}

/** Prepends front matter to a body, unless there are no fields. */
export function withFrontMatter(fields: NewPost['fields'], text: string): string {
  const lines = linesOf(fields);
  return lines.length === 0 ? text : `---\n${lines.join('\n')}\n---\n\n${text}`;
}

/** The text of a new post if the theme has no template for it. */
export function plainTextOf({ title, fields }: NewPost): string {
  // `Vec<T>` would be read as HTML, a last ` #` as the end of the heading, and `%%` as a comment.
  const heading = title.includes('`') ? title : title.replace(/<(?=\S)|(?<= )#+$|%%/g, '\\$&');
  return withFrontMatter(fields, `# ${heading}\n\n`);
}
