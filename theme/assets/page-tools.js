// The switch for light and dark, dropdowns, copy buttons, the place in the table of contents, and previews of links.
// Every page reads without them.
(() => {
  const root = document.documentElement;
  const words = document.currentScript.dataset;
  const siteRoot = new URL('..', document.currentScript.src);
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  // A copy of main.css may have no styles for all this.
  if (!getComputedStyle(root).getPropertyValue('--has-tools')) return;

  function switchSchemes(button) {
    const system = matchMedia('(prefers-color-scheme: dark)');
    button.addEventListener('click', () => {
      const wasDark = root.dataset.scheme ? root.dataset.scheme === 'dark' : system.matches;
      // A choice that equals the system's is no choice, so the page follows that again.
      root.dataset.scheme = wasDark !== system.matches ? '' : wasDark ? 'light' : 'dark';
      try {
        localStorage.scheme = root.dataset.scheme;
      } catch {
        // Without storage the choice lasts for this page.
      }
    });
    button.hidden = false;
  }

  function addCopyButton(pre) {
    const button = make('button', { className: 'copy', type: 'button', textContent: words.copy, ariaLive: 'polite' });
    button.addEventListener('click', async () => {
      const code = pre.cloneNode(true);
      for (const line of code.querySelectorAll('.line.removed')) line.remove();
      await navigator.clipboard.writeText(code.textContent.replace(/\n$/, ''));
      button.textContent = words.copied;
      setTimeout(() => button.replaceChildren(words.copy), 1500);
    });
    const holder = make('div', { className: 'copy-holder' });
    holder.append(button);
    (pre.closest('.scroll') ?? pre).before(holder);
  }

  function followReader(links) {
    const headings = links.map((link) => document.getElementById(decodeURIComponent(link.hash.slice(1))));
    const mark = () => {
      const isAtEnd = scrollY > 0 && innerHeight + scrollY >= root.scrollHeight - 2;
      const line = isAtEnd ? innerHeight : innerHeight / 4;
      const current = headings.findLastIndex(
        (heading) => heading?.offsetParent && heading.getBoundingClientRect().top < line,
      );
      for (const [index, link] of links.entries()) link.ariaCurrent = index === current ? 'location' : null;
    };
    addEventListener('scroll', mark, { passive: true });
    mark();
  }

  /** The title and first words of a page, or of the part of it that a link names. No markup is taken from it. */
  async function summaryOf({ href, hash }) {
    const response = await fetch(href);
    if (!response.ok || !response.headers.get('content-type')?.includes('html')) return [];
    const page = new DOMParser().parseFromString(await response.text(), 'text/html');
    const part = hash && page.getElementById(decodeURIComponent(hash.slice(1)));
    const heading = part?.matches?.('h1, h2, h3, h4, h5, h6') ? part : null;
    const paragraph = heading ? heading.nextElementSibling : page.querySelector('.prose p');
    const title = (heading ?? page.querySelector('h1'))?.textContent;
    const text =
      paragraph?.textContent.trim() ||
      [...page.querySelectorAll('.cards > li > a')].map((each) => each.textContent).join(' · ');
    // Only a cover of this site is shown, and it has been resized.
    const path = /assets\/resized\/.*/.exec(page.querySelector('[property="og:image"]')?.content)?.[0];
    const cover = path && !heading ? [make('img', { src: new URL(path, siteRoot), alt: '' })] : [];
    return title ? [...cover, make('b', { textContent: title }), make('p', { textContent: text.slice(0, 400) })] : [];
  }

  function previewLinks() {
    const card = make('div', { className: 'preview', id: 'link:preview', role: 'tooltip', hidden: true });
    let link;
    let timer;
    const show = async (wanted) => {
      const parts = await summaryOf(wanted).catch(() => []);
      if (wanted !== link || parts.length === 0) return;
      card.replaceChildren(...parts);
      card.hidden = false;
      link.setAttribute('aria-describedby', card.id);
      const { left, top, bottom } = link.getClientRects()[0];
      const fitsBelow = bottom + card.offsetHeight + 16 < innerHeight;
      const origin = card.offsetParent.getBoundingClientRect();
      card.style.left = `${Math.max(8, Math.min(left, root.clientWidth - card.offsetWidth - 8)) - origin.left}px`;
      card.style.top = `${(fitsBelow ? bottom + 6 : top - card.offsetHeight - 6) - origin.top}px`;
    };
    const hide = () => {
      link?.removeAttribute('aria-describedby');
      card.hidden = true;
    };
    const point = ({ target, pointerType }) => {
      clearTimeout(timer);
      if (card.contains(target) || pointerType === 'touch') return;
      const found = target.closest('.prose a, .around a');
      const isPage =
        found?.origin === location.origin &&
        found.pathname !== location.pathname &&
        /(?:\/|\.html?)$/.test(found.pathname);
      if (found === link && !card.hidden) return;
      timer = setTimeout(() => {
        hide();
        link = isPage ? found : null;
        if (link) show(link);
      }, 250);
    };
    (document.querySelector('main') ?? document.body).append(card);
    for (const type of ['pointerover', 'focusin']) document.addEventListener(type, point);
    document.addEventListener('keydown', ({ key }) => key === 'Escape' && hide());
  }

  function closeOnLeaving(dropdown) {
    const closeIfOutside = ({ target }) => dropdown.contains(target) || dropdown.removeAttribute('open');
    document.addEventListener('click', closeIfOutside);
    document.addEventListener('focusin', closeIfOutside);
    dropdown.addEventListener('keydown', ({ key }) => {
      if (key !== 'Escape') return;
      dropdown.open = false;
      dropdown.firstElementChild.focus();
    });
  }

  document.querySelectorAll('.top details').forEach(closeOnLeaving);
  document.querySelectorAll('button.scheme').forEach(switchSchemes);
  if (navigator.clipboard) document.querySelectorAll('.prose pre').forEach(addCopyButton);
  followReader([...document.querySelectorAll('.toc a')]);
  if (location.protocol !== 'file:') previewLinks();
})();
