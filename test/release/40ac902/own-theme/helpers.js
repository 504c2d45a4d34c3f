// Later releases have helpers and properties of these names. The theme's own must go on winning.
export function cover() {
  return `own cover of ${this.title}`;
}
export const concat = (...values) => `own concat ${values.slice(0, -1).join('+')}`;
export const t = (key, { hash }) => `own t ${key} ${hash.name}`;
export function path() {
  return `own path ${this.slug}`;
}
export const lower = (text) => `own lower ${text}`;
export const picture = (text) => `<own picture ${text}>`;
export const language = () => 'own language';

export function twice(options) {
  return options.fn(this) + options.fn(this.root) + options.inverse(this) + options.name + options.data.page.slug;
}

export default {
  methods: (node) =>
    [node.query(':post').length, node.queryOne('file'), node.closest('dir'), node.matches(':root')].join('|'),
};
