// Loads the closed branches of a large side tree, and keeps its scroll position and opened branches between pages.
(() => {
  const side = document.querySelector('.side');
  const key = `side tree ${new URL('..', document.currentScript.src).pathname}`;
  const urlOf = (branch) => branch.previousElementSibling?.href;
  let state = { opened: [], top: 0 };
  try {
    state = JSON.parse(sessionStorage[key]);
  } catch {
    // This is the first page, or there is no storage.
  }

  /** Takes a branch from the page that it belongs to. If that fails, the link to that page stays. */
  async function load(branch) {
    const link = branch.querySelector(':scope > ul > li > [data-branch]');
    if (!link || location.protocol === 'file:') return;
    const page = new DOMParser().parseFromString(await (await fetch(link.href)).text(), 'text/html');
    const list = page.querySelector('.side [aria-current] + details > ul');
    if (!list) return;
    for (const each of list.querySelectorAll('a')) each.href = new URL(each.getAttribute('href'), link.href);
    link.closest('ul').replaceWith(list);
  }

  function restore() {
    for (const branch of side.querySelectorAll('details')) branch.open ||= state.opened.includes(urlOf(branch));
    side.scrollTop = state.top;
    const current = side.querySelector('[aria-current]');
    if (!current) return;
    const offset = () => current.getBoundingClientRect().top - side.getBoundingClientRect().top;
    // Other branches may be open now, so the link that was clicked is put back where it was.
    if (state.clicked === current.href) side.scrollTop += offset() - state.offset;
    const isVisible = offset() > -current.offsetHeight / 2 && offset() + current.offsetHeight / 2 < side.clientHeight;
    if (!isVisible) side.scrollTop += offset() - side.clientHeight / 3;
  }

  side.addEventListener('toggle', ({ target }) => target.open && load(target).catch(() => {}), true);
  side.addEventListener('click', ({ target }) => {
    const [link, branch] = [target.closest('a'), target.closest('summary')?.parentElement];
    if (link) {
      const offset = link.getBoundingClientRect().top - side.getBoundingClientRect().top;
      Object.assign(state, { clicked: link.href, offset });
    } else if (branch) {
      state.opened = state.opened.filter((url) => url !== urlOf(branch));
      if (!branch.open) state.opened.push(urlOf(branch));
    }
  });
  addEventListener('pagehide', () => {
    try {
      sessionStorage[key] = JSON.stringify({ ...state, top: side.scrollTop });
    } catch {
      // Without storage, each page starts anew.
    }
  });
  restore();
  state.clicked = null;
})();
