// The search box stays hidden without JavaScript, and from file://, where a browser cannot fetch the index.
(() => {
  const form = document.querySelector('form.search');
  if (!form || location.protocol === 'file:') return;
  const root = new URL('..', document.currentScript.src);
  const input = form.elements.q;
  const results = form.querySelector('.results');
  let pagefind;

  function load() {
    pagefind ??= import(new URL('pagefind/pagefind.js', root)).then(async (library) => {
      await library.options({ baseUrl: root.pathname, excerptLength: 20 });
      return library;
    });
    return pagefind;
  }

  // gen indexes Chinese, Japanese and Thai with spaces between the words, in a site of any other language.
  const UNSPACED = String.raw`[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Thai}\uff01-\uff1f]`;
  const withoutSpaces = (text) =>
    text.replace(new RegExp(`(?<=${UNSPACED}(?:</mark>)?) (?=(?:<mark>)?${UNSPACED})`, 'gu'), '');
  const wordsOf = (run) =>
    Array.from(new Intl.Segmenter('zh', { granularity: 'word' }).segment(run), (each) => each.segment);
  const withSpaces = (query) =>
    Intl.Segmenter && !/^(?:zh|ja|th)\b/i.test(document.documentElement.lang)
      ? query.replace(new RegExp(`${UNSPACED}+`, 'gu'), (run) => ` ${wordsOf(run).join(' ')} `)
      : query;

  // Only Pagefind's own <mark> is taken as markup. All else in an excerpt is the text of a page.
  function excerptOf({ excerpt }) {
    const parts = withoutSpaces(excerpt)
      .split(/<\/?mark>/)
      .map((part, index) => {
        const text = part.replaceAll('&lt;', '<').replaceAll('&gt;', '>');
        return index % 2 === 0 ? text : Object.assign(document.createElement('mark'), { textContent: text });
      });
    const paragraph = document.createElement('small');
    paragraph.append(...parts);
    return paragraph;
  }

  /** The section with the most words of the query. Of those, one whose title or heading has a word comes first. */
  function bestSectionOf({ sub_results: sections }) {
    const scoreOf = ({ excerpt, weighted_locations: matches }) =>
      1000 * new Set(excerpt.toLowerCase().match(/(?<=<mark>)[^<]{1,3}/g)).size +
      Math.max(...matches.map(({ weight }) => weight));
    return sections.reduce((best, each) => (scoreOf(each) > scoreOf(best) ? each : best), sections[0]);
  }

  function linkTo(page) {
    const section = bestSectionOf(page);
    const title = section?.anchor ? `${page.meta.title} › ${withoutSpaces(section.title)}` : page.meta.title;
    const link = Object.assign(document.createElement('a'), { href: (section ?? page).url, textContent: title });
    link.append(excerptOf(section ?? page));
    return link;
  }

  async function search() {
    const query = input.value.trim();
    if (query === '') return results.replaceChildren();
    const found = await (await load()).search(withSpaces(query));
    const pages = await Promise.all(found.results.slice(0, 8).map((result) => result.data()));
    if (query !== input.value.trim()) return;
    const none = Object.assign(document.createElement('p'), { textContent: form.dataset.none });
    results.replaceChildren(...(pages.length > 0 ? pages.map(linkTo) : [none]));
  }

  function moveFocus(event) {
    const stops = [input, ...results.querySelectorAll('a')];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      stops[stops.indexOf(document.activeElement) + step]?.focus();
    } else if (event.key === 'Escape') {
      input.focus();
      results.replaceChildren();
    }
  }

  input.addEventListener('focus', load);
  input.addEventListener('input', search);
  form.addEventListener('keydown', moveFocus);
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    search().then(() => results.querySelector('a')?.click());
  });
  document.addEventListener('click', ({ target }) => {
    // A result may lead to a heading of this very page, and would then cover it.
    if (!form.contains(target) || target.closest('a')?.pathname === location.pathname)
      setTimeout(() => results.replaceChildren());
  });
  document.addEventListener('keydown', (event) => {
    const isSlash = event.key === '/' && !event.target.closest('input, textarea, select, [contenteditable]');
    if (!isSlash && !(event.key === 'k' && (event.ctrlKey || event.metaKey))) return;
    event.preventDefault();
    input.focus();
  });
  form.hidden = false;
})();
