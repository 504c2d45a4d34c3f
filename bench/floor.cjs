// The floor for a cold build: stock markdown-it and highlight.js over the Markdown of a folder. It writes nothing.
const { readdirSync, readFileSync } = require('node:fs');
const hljs = require('highlight.js');
const markdownIt = require('markdown-it');

const highlight = (code, language) => (hljs.getLanguage(language) ? hljs.highlight(code, { language }).value : '');
const md = markdownIt({ html: true, linkify: true, highlight });
for (const path of readdirSync('.', { recursive: true })) {
  if (path.endsWith('.md')) md.render(readFileSync(path, 'utf8'));
}
