import { group, scaleSqrt } from 'd3';
import { MB } from '../../memory/units';
import type { FrameView, NodeView, PageView } from '../../services/views';
import { sumKnown } from '../text/format';
import { type Colour, colourProcesses } from './colours';
import type { Column, FoldKind } from './columns';

const LABEL_GUTTER = 70;
export const NARROWEST_COLUMN = 68;
export const SHELF_HEIGHT = 232;
/** Where each band starts within a shelf. */
export const BANDS = { page: 0, frame: 92, worker: 146, process: 174 } as const;

const MOST_SUBFRAMES = 4;
const MOST_WORKERS = 4;

/** Something drawn: a node, or several folded into one. */
export interface Mark {
  id: string;
  x: number;
  y: number;
  radius: number;
  /** The node, or the first of the folded ones. */
  node: NodeView;
  members: NodeView[];
  fold?: FoldKind;
  bytes: number | null;
  processId: number | null;
}

export interface Link {
  from: Mark;
  to: Mark;
  type: string;
}

export interface Layout {
  marks: Mark[];
  links: Link[];
  /** The mark that stands for each drawn node, folded or not. */
  markOf: Map<string, Mark>;
  shelves: number;
  /** By process id. */
  colours: ReadonlyMap<number, Colour>;
}

const radiusScale = (smallest: number, largest: number) => scaleSqrt([0, 1024 * MB], [smallest, largest]).clamp(true);
const RADIUS = {
  page: radiusScale(9, 28),
  frame: radiusScale(3.5, 8),
  worker: radiusScale(4.5, 8),
  process: radiusScale(4, 22),
  system: () => 0,
};

/** Places columns left to right, wrapping onto shelves. It is plain arithmetic: nothing moves or runs afterwards. */
export function layOut(
  nodes: ReadonlyMap<string, NodeView>,
  columns: readonly (Column | undefined)[],
  width: number,
  previousColours: Layout['colours'] = new Map(),
): Layout {
  const perShelf = columnsPerShelf(width);
  const columnWidth = (width - LABEL_GUTTER) / perShelf;
  const all = [...nodes.values()];
  const framesOf = group(
    all.filter((node) => node.type === 'frame'),
    (frame) => frame.pageId,
  );
  const clientEdges = all.flatMap((node) =>
    node.type === 'worker' ? node.edges.map(({ to }) => ({ to, worker: node })) : [],
  );
  const workersOf = group(clientEdges, ({ to }) => to);
  const marks: Mark[] = [];
  const markOf = new Map<string, Mark>();

  function add(members: NodeView[], x: number, y: number, extra: Partial<Mark> = {}): void {
    const [node] = members;
    if (!node) return;
    const bytes = sumKnown(members.map((member) => ('memoryBytes' in member ? member.memoryBytes : null)));
    const processId = 'processId' in node ? node.processId : null;
    const mark = {
      id: node.id,
      x,
      y,
      radius: RADIUS[node.type](bytes ?? 0),
      node,
      members,
      bytes,
      processId,
      ...extra,
    };
    marks.push(mark);
    for (const member of members) markOf.set(member.id, mark);
  }

  /** A centred row, whose last place takes all that do not fit. */
  function addRow(members: NodeView[], most: number, x: number, y: number): void {
    const places = Math.min(members.length, most);
    const step = Math.min(columnWidth / places, 34);
    for (let i = 0; i < places; i++) {
      add(members.slice(i, i === places - 1 ? undefined : i + 1), x + (i - (places - 1) / 2) * step, y);
    }
  }

  function addPage(page: PageView, x: number, top: number): void {
    const frames = framesOf.get(page.id) ?? [];
    const isOutermost = (frame: FrameView) => frame.edges[0]?.type === 'page';
    const outermost = frames.filter(isOutermost).sort((a, b) => Number(a.cached) - Number(b.cached));
    // A worker that several pages use stands under the first of them.
    const used = frames.flatMap((frame) => workersOf.get(frame.id) ?? []).map(({ worker }) => worker);
    const workers = [...new Set(used)].filter(({ id }) => !markOf.has(id));
    const processIds = new Set([...outermost, ...frames, ...workers].map(({ processId }) => `process:${processId}`));
    const processes = [...processIds].flatMap((id) => (markOf.has(id) ? [] : (nodes.get(id) ?? [])));

    add([page], x, top + 32, { processId: outermost[0]?.processId ?? null });
    addRow(outermost, 2, x, top + BANDS.frame + 14);
    addRow(
      frames.filter((frame) => !isOutermost(frame)),
      MOST_SUBFRAMES,
      x,
      top + BANDS.frame + 39,
    );
    addRow(workers, MOST_WORKERS, x, top + BANDS.worker + 14);
    addRow(processes, 3, x, top + BANDS.process + 27);
  }

  const processesByColumn = columns.map((column, slot) => {
    if (!column) return [];
    const before = marks.length;
    const x = LABEL_GUTTER + ((slot % perShelf) + 0.5) * columnWidth;
    const top = Math.floor(slot / perShelf) * SHELF_HEIGHT;
    if ('page' in column) addPage(column.page, x, top);
    else add(column.pages, x, top + 32, { id: column.id, fold: column.fold, radius: 20 });
    return [...new Set(marks.slice(before).flatMap(({ processId }) => processId ?? []))];
  });

  const links = new Map<string, Link>();
  for (const [id, from] of markOf) {
    for (const edge of from.fold ? [] : drawnEdges(nodes.get(id))) {
      const to = markOf.get(edge.to);
      if (to && to !== from && !to.fold) links.set(`${from.id} ${to.id}`, { from, to, type: edge.type });
    }
  }
  const shelves = Math.max(1, Math.ceil(columns.length / perShelf));
  return {
    marks,
    markOf,
    shelves,
    links: [...links.values()],
    colours: colourProcesses(processesByColumn, previousColours),
  };
}

/** The browser's own opener is often just the tab that was active before, so only a real link or script gets an arc. */
function drawnEdges(node: NodeView | undefined): { to: string; type: string }[] {
  if (node?.type !== 'page') return node?.edges ?? [];
  return node.openedById ? [{ to: node.openedById, type: 'opener' }] : [];
}

export function columnsPerShelf(width: number): number {
  return Math.max(3, Math.floor((width - LABEL_GUTTER) / NARROWEST_COLUMN));
}

export const shelfOf = (mark: Mark) => Math.floor(mark.y / SHELF_HEIGHT);
