import { parse } from 'parse5';

/** Every node of a page, as a browser would parse it. */
export function nodesOf(html) {
  const walk = (node) => [node, ...(node.childNodes ?? []).flatMap(walk)];
  return walk(parse(html));
}

export const attribute = (node, name) => node.attrs?.find((each) => each.name === name)?.value;

/** The links of a built site that lead to no file or anchor of it, when it is served from `root`. */
export function deadLinks(files, root) {
  const dead = [];
  for (const [file, html] of Object.entries(files).filter(([name]) => name.endsWith('.html'))) {
    for (const link of nodesOf(html)
      .flatMap((node) => [attribute(node, 'href'), attribute(node, 'src')])
      .filter(Boolean)) {
      const url = new URL(link, root + file.split('/').map(encodeURIComponent).join('/'));
      if (/^https?:/.test(link) && !link.startsWith(new URL(root).origin)) continue;
      let target = decodeURIComponent(url.pathname.slice(new URL(root).pathname.length));
      // Only a web server finds a folder's index.
      if (url.protocol !== 'file:' && url.pathname.endsWith('/')) target += 'index.html';
      const hasAnchor = url.hash === '' || files[target]?.includes(`id="${decodeURIComponent(url.hash.slice(1))}"`);
      if (!url.href.startsWith(root) || !(target in files) || !hasAnchor) dead.push(`${file}: ${link}`);
    }
  }
  return dead;
}
