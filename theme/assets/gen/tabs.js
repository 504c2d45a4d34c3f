// Opens the tabs and collapsed blocks around the element that a link leads to.
(() => {
  function reveal(hash) {
    const id = hash.slice(1);
    const target = document.getElementById(id) ?? document.getElementById(decodeURIComponent(id));
    if (!target?.closest('.tab-panel')) return;
    for (let element = target; element; element = element.parentElement) {
      if (element.matches('details')) element.open = true;
      const button = element.matches('.tab') && element.querySelector(':scope > label input');
      if (button) button.checked = true;
    }
    target.scrollIntoView();
  }

  addEventListener('hashchange', () => reveal(location.hash));
  // A second click on the same link does not change the hash.
  document.addEventListener(
    'click',
    ({ target }) => target.closest('a')?.href === location.href && reveal(location.hash),
  );
  reveal(location.hash);
})();
