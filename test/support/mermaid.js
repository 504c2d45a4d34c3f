import { createRequire } from 'node:module';

/** Loads gen's copy of Mermaid into a tab. */
export async function loadMermaid(tab) {
  await tab.setContent('<div id="own"></div><div id="real"></div>');
  await tab.addScriptTag({ path: createRequire(import.meta.url).resolve('@mermaid-js/tiny') });
  await tab.evaluate(() => mermaid.initialize({ startOnLoad: false, securityLevel: 'strict' }));
}

/** Runs in the browser. It reads the ends of edges and the members of groups from where they are drawn. */
function describeOwn(svg) {
  const root = Object.assign(document.getElementById('own'), { innerHTML: svg });
  const all = (selector, from = root) => [...from.querySelectorAll(selector)];
  const textOf = (element) =>
    all(':scope > text', element)
      .flatMap((text) => (text.children.length > 0 ? [...text.children] : text))
      .map((line) => line.textContent)
      .join(' ');
  const holds = (outer, { x, y }, margin = 0) => {
    const box = (outer.matches('.node') ? outer : outer.firstElementChild).getBBox();
    return (
      Math.abs(x - box.x - box.width / 2) <= box.width / 2 + margin &&
      Math.abs(y - box.y - box.height / 2) <= box.height / 2 + margin
    );
  };
  const texts = all('.node, .subgraph, .edge-label').map(textOf).filter(Boolean);
  if (root.querySelector('.lifeline')) {
    const actors = all('.actor');
    const actorAt = (x) =>
      textOf(actors[all('.lifeline').findIndex((line) => Math.abs(line.x1.baseVal.value - x) < 1)]);
    const steps = all('.message').map((message) => {
      const line = message.firstElementChild;
      const [start, end] = [0, line.getTotalLength()].map((length) => line.getPointAtLength(length));
      const arrow = `${line.hasAttribute('stroke-dasharray') ? '--' : '-'}${line.getAttribute('marker-end').includes('open') ? ')' : '>>'}`;
      return [start.y, `${actorAt(start.x)} ${arrow} ${actorAt(end.x)}: ${textOf(message)}`];
    });
    for (const note of all('.note')) {
      const subject = textOf(actors.find(({ dataset }) => dataset.id === note.dataset.actors));
      steps.push([note.getBBox().y, `note ${note.dataset.position} ${subject}: ${textOf(note)}`]);
    }
    for (const frame of all('.block')) {
      const { y, height } = frame.firstElementChild.getBBox();
      steps.push([y, frame.querySelector('text').textContent], [y + height, 'end']);
      for (const line of all('line', frame)) {
        const label = line.nextElementSibling?.matches('text') ? ` ${line.nextElementSibling.textContent}` : '';
        steps.push([line.y1.baseVal.value, `divider${label}`]);
      }
    }
    return {
      actors: actors.map((actor) => `${actor.dataset.type} ${textOf(actor)}`),
      steps: steps.sort(([one], [other]) => one - other).map(([, step]) => step),
    };
  }
  const [nodes, groups] = [all('.node'), all('.subgraph')];
  const nameOf = (node) => textOf(node) || node.dataset.shape;
  const groupsAround = (element) =>
    groups
      .filter((group) => group !== element && holds(group, element.firstElementChild.getBBox()))
      .map(textOf)
      .sort();
  const fillOf = (node) => node.firstElementChild.getAttribute('fill').replace(/^var.*|^none$/, '');
  return {
    texts: texts.sort(),
    nodes: nodes.map((node) => `${nameOf(node)} ${node.dataset.shape} ${fillOf(node)} in ${groupsAround(node)}`).sort(),
    groups: groups.map((group) => `${textOf(group)} in ${groupsAround(group)}`).sort(),
    edges: all('.edge')
      .map((edge) => {
        const [from, to] = [edge.points[0], edge.points[edge.points.length - 1]].map((point) =>
          nodes.find((node) => holds(node, point, 3)),
        );
        const stroke = edge.hasAttribute('stroke-dasharray')
          ? 'dotted'
          : edge.getAttribute('stroke-width') > 1
            ? 'thick'
            : 'normal';
        const head = edge.hasAttribute('marker-end') ? 'arrow' : 'line';
        return `${from && nameOf(from)} ${stroke} ${head} ${to && nameOf(to)}: ${(edge.dataset.label ?? '').replaceAll('\n', ' ')}`;
      })
      .sort(),
  };
}

/** Runs in the browser. The structure comes from Mermaid's parser, and `texts` from what it draws. */
async function describeReal(source) {
  const root = document.getElementById('real');
  root.innerHTML = (await mermaid.render('drawn', source)).svg;
  const { db, type } = await mermaid.mermaidAPI.getDiagramFromText(source);
  const plain = (html) => {
    const element = Object.assign(document.createElement('p'), {
      innerHTML: String(html ?? '').replace(/<br ?\/?>/g, ' '),
    });
    return element.textContent.replace(/\s+/g, ' ').trim();
  };
  if (type === 'sequence') {
    const actors = db.getActors();
    const nameOf = (id) => plain(actors.get(id).description);
    const kinds = Object.fromEntries(Object.entries(db.LINETYPE).map(([name, number]) => [number, name]));
    const arrows = { SOLID: '->>', DOTTED: '-->>', SOLID_POINT: '-)', DOTTED_POINT: '--)' };
    const steps = db.getMessages().map(({ type, from, to, message, placement }) => {
      const [kind, text] = [kinds[type], plain(message)];
      if (kind === 'NOTE')
        return `note ${['left', 'right', 'over'][placement]} ${nameOf(from)}${from === to ? '' : to}: ${text}`;
      if (kind in arrows) return `${nameOf(from)} ${arrows[kind]} ${nameOf(to)}: ${text}`;
      const name = kind.endsWith('_END')
        ? 'end'
        : /_(?:ELSE|AND)$/.test(kind)
          ? 'divider'
          : kind.replace('_START', '').toLowerCase();
      return text ? `${name} [${text}]` : name;
    });
    return { actors: [...actors].map(([id, actor]) => `${actor.type} ${nameOf(id)}`), steps };
  }
  const shapes = {
    squareRect: 'rectangle',
    roundedRect: 'rounded',
    rect: 'rounded',
    stateStart: 'state-start',
    stateEnd: 'state-end',
  };
  const { nodes, edges } = db.getData();
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const shapeOf = ({ shape }) => shapes[shape] ?? shape;
  const nameOf = (node) => (/^state[SE]/.test(node.shape) ? shapeOf(node) : plain(node.label));
  const groupsAround = ({ parentId }) =>
    parentId ? [nameOf(byId.get(parentId)), ...groupsAround(byId.get(parentId))].sort() : [];
  const fillOf = (node) =>
    [...(node.cssCompiledStyles ?? []), ...(node.cssStyles ?? [])]
      .findLast((style) => style.startsWith('fill:'))
      ?.slice(5) ?? '';
  return {
    texts: [...root.querySelectorAll('span.nodeLabel, span.edgeLabel')]
      .map((label) => (label.querySelector(':not(p, br)') ? `markup: ${label.innerHTML}` : plain(label.innerHTML)))
      .filter(Boolean)
      .sort(),
    nodes: nodes
      .filter(({ isGroup }) => !isGroup)
      .map((node) => `${nameOf(node)} ${shapeOf(node)} ${fillOf(node)} in ${groupsAround(node)}`)
      .sort(),
    groups: nodes
      .filter(({ isGroup }) => isGroup)
      .map((group) => `${nameOf(group)} in ${groupsAround(group)}`)
      .sort(),
    edges: edges
      .map(({ start, end, pattern, thickness, arrowTypeStart = 'none', arrowTypeEnd, label }) => {
        const stroke = pattern === 'dotted' ? pattern : thickness;
        const head =
          { arrow_point: 'arrow', arrow_barb: 'arrow', none: 'line' }[arrowTypeEnd] +
          arrowTypeStart.replace('none', '');
        return `${nameOf(byId.get(start))} ${stroke} ${head} ${nameOf(byId.get(end))}: ${plain(label)}`;
      })
      .sort(),
  };
}

/** What gen's SVG shows and what Mermaid draws for the same source, in one form. The tab must have Mermaid loaded. */
export async function describeBoth(tab, source, svg) {
  const own = await tab.evaluate(describeOwn, svg);
  const real = await tab.evaluate(describeReal, source).catch(({ message }) => message.split('\n    at ')[0]);
  return { own, real };
}
