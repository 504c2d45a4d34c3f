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

  // Only Pagefind's own <mark> is taken as markup. All else in an excerpt is the text of a page.
  function excerptOf({ excerpt }) {
    const parts = excerpt.split(/<\/?mark>/).map((part, index) => {
      const text = part.replaceAll('&lt;', '<').replaceAll('&gt;', '>');
      return index % 2 === 0 ? text : Object.assign(document.createElement('mark'), { textContent: text });
    });
    const paragraph = document.createElement('small');
    paragraph.append(...parts);
    return paragraph;
  }

  function linkTo(page) {
    const link = Object.assign(document.createElement('a'), { href: page.url, textContent: page.meta.title });
    link.append(excerptOf(page));
    return link;
  }

  async function search() {
    const query = input.value.trim();
    if (query === '') return results.replaceChildren();
    const found = await (await load()).search(query);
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
    results.querySelector('a')?.click();
  });
  document.addEventListener('click', ({ target }) => form.contains(target) || results.replaceChildren());
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.target.closest('input, textarea, select, [contenteditable]')) return;
    event.preventDefault();
    input.focus();
  });
  form.hidden = false;
})();
