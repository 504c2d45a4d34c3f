import { lazy } from '../../../base/collections.ts';
import { decodeEntities } from '../../html/html-text.ts';

// The static library joins edges into shared trunks with no regard for what is in the way, misplaces some edges of
// nested groups, and does not make room for every label. So its drawing is checked before it is used.

type Bounds = readonly [left: number, top: number, right: number, bottom: number];

interface Edge {
  from: string;
  to: string;
  /** Its lines. The last is only its end point. */
  segments: Bounds[];
  start: Bounds;
}

/** Lines that are nearer than this many pixels look like one. */
const MIN_GAP = 2;
const CYLINDER_CAP = 7;
const LINE_HEIGHT = 1.3;
const WIDE_CHARACTER = lazy(() => /[\u1100-\u115f\u2e80-\ud7a3\uff00-\uff60\p{Extended_Pictographic}]/u);

function attributeOf(tag: string, name: string): string {
  const start = tag.indexOf(` ${name}="`);
  return start < 0 ? '' : tag.slice(start + name.length + 3, tag.indexOf('"', start + name.length + 3));
}

function pointsOf(tag: string): number[][] {
  return attributeOf(tag, 'points')
    .split(' ')
    .map((point) => point.split(',').map(Number));
}

function boxAround(points: readonly (number[] | undefined)[]): Bounds {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point?.[axis] ?? 0)) as [number[], number[]];
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

function boxOfShape(tag: string): Bounds {
  if (tag.startsWith('<polygon')) return boxAround(pointsOf(tag));
  const [x = 0, y = 0, width = 0, height = 0, cx = 0, cy = 0, r = 0] = [
    'x',
    'y',
    'width',
    'height',
    'cx',
    'cy',
    'r',
  ].map((name) => Number(attributeOf(tag, name)));
  return r > 0 ? [cx - r, cy - r, cx + r, cy + r] : [x, y, x + width, y + height];
}

/** An estimate, since the font is the reader's. */
function boxOfText(element: string): Bounds {
  const [, tag = '', content = ''] = /(<text[^>]*>)(.*?)<\/text>/.exec(element) ?? [];
  const [x = 0, y = 0, size = 0] = ['x', 'y', 'font-size'].map((name) => Number(attributeOf(tag, name)));
  const lines = content.split('</tspan><').map((line) => decodeEntities(line.replace(/<?\/?tspan[^>]*>/g, '')));
  const ems = lines.map((line) => [...line].reduce((sum, each) => sum + (WIDE_CHARACTER().test(each) ? 1 : 0.55), 0));
  const [width, height] = [Math.max(...ems) * size, ((lines.length - 1) * LINE_HEIGHT + 1) * size];
  const left = attributeOf(tag, 'text-anchor') === 'middle' ? x - width / 2 : x;
  return [left, y - height / 2, left + width, y + height / 2];
}

/** How far two boxes overlap on each axis. Negative if they are apart. */
function overlapOf(one: Bounds, other: Bounds): [x: number, y: number] {
  return [
    Math.min(one[2], other[2]) - Math.max(one[0], other[0]),
    Math.min(one[3], other[3]) - Math.max(one[1], other[1]),
  ];
}

function intersects(one: Bounds, other: Bounds): boolean {
  return Math.min(...overlapOf(one, other)) >= 0;
}

function shareLine(one: Edge, other: Edge): boolean {
  return one.segments.some((segment) =>
    other.segments.some((each) => {
      const overlap = overlapOf(segment, each);
      return Math.min(...overlap) > -MIN_GAP && Math.max(...overlap) > MIN_GAP;
    }),
  );
}

/** Edges may share a line if they all leave one node, or all enter one. Any other trunk suggests edges that do not exist. */
function hasAmbiguousTrunk(edges: readonly Edge[]): boolean {
  return edges.some((edge) => {
    const joined = edges.filter((other) => other !== edge && shareLine(edge, other));
    const fansOut = joined.every(({ from, to }) => from === edge.from && to !== edge.to);
    return !fansOut && !joined.every(({ from, to }) => to === edge.to && from !== edge.from);
  });
}

function boxesOfNodes(svg: string): Map<string, Bounds> {
  const groups = [...svg.matchAll(/(<g class="node"[^>]*>)\s*(<[^>]*>)/g)];
  return new Map(
    groups.map(([, group = '', shape = '']) => {
      const [left, top, right, bottom] = boxOfShape(shape);
      const cap = attributeOf(group, 'data-shape') === 'cylinder' ? CYLINDER_CAP : 0;
      return [attributeOf(group, 'data-id'), [left, top - cap, right, bottom + cap]];
    }),
  );
}

function readEdge(tag: string): Edge {
  const points = pointsOf(tag);
  const segments = points.map((point, index) => boxAround([point, points[index + 1] ?? point]));
  return {
    from: attributeOf(tag, 'data-from'),
    to: attributeOf(tag, 'data-to'),
    segments,
    start: boxAround([points[0]]),
  };
}

/** Whether an edge touches its two nodes, and no other. */
function connects({ from, to, segments, start }: Edge, nodes: ReadonlyMap<string, Bounds>): boolean {
  const touches = (point: Bounds | undefined, node: Bounds | undefined): boolean =>
    point !== undefined && node !== undefined && Math.min(...overlapOf(point, node)) >= -MIN_GAP;
  const others = [...nodes].filter(([id]) => id !== from && id !== to);
  return (
    touches(start, nodes.get(from)) &&
    touches(segments.at(-1), nodes.get(to)) &&
    others.every(([, box]) => !segments.some((segment) => intersects(segment, box)))
  );
}

/** Whether each text is inside the drawing and clear of the others, and each group's title is inside its frame. */
function textsFit(svg: string): boolean {
  const [, , width = 0, height = 0] = attributeOf(svg, 'viewBox').split(' ').map(Number);
  const texts = (svg.match(/<text[^>]*>.*?<\/text>/g) ?? []).map(boxOfText);
  const groups = [...svg.matchAll(/<g class="subgraph"[^>]*>\s*(<rect[^>]*>)[^<]*<rect[^>]*>\s*(<text.*)/g)];
  return (
    groups.every(([, frame = '', title = '']) => boxOfText(title)[2] <= boxOfShape(frame)[2]) &&
    texts.every(([left, top, right, bottom]) => left >= 0 && top >= 0 && right <= width && bottom <= height) &&
    texts.every((text, index) => !texts.slice(0, index).some((other) => intersects(text, other)))
  );
}

/** Whether no text is cut off or covered, and each edge can be followed from its node to its node. */
export function isLegible(svg: string): boolean {
  const nodes = boxesOfNodes(svg);
  const edges = (svg.match(/<polyline class="edge"[^>]*>/g) ?? []).map(readEdge);
  return textsFit(svg) && edges.every((edge) => connects(edge, nodes)) && !hasAmbiguousTrunk(edges);
}
