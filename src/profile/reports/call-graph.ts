import { graphlib, layout } from '@dagrejs/dagre';
import type { Selection } from './selection';
import { cutoffFor, type TopRow, topRows } from './top';

export interface CallEdge {
  from: number;
  to: number;
  weight: number;
  /** Some of it runs through functions that are not shown. */
  residual: boolean;
}

export interface CallGraph {
  width: number;
  height: number;
  nodes: (TopRow & typeof NODE_SIZE & { x: number; y: number })[];
  edges: (CallEdge & { points: { x: number; y: number }[]; x: number; y: number })[];
}

const NODE_SIZE = { width: 190, height: 44 };
/** pprof's defaults. */
const MOST_NODES = 80;
const EDGE_FRACTION = 0.001;
/** Laying out more takes long and cannot be read. */
const MOST_EDGES = 160;

/** Caller-to-callee weights among the shown functions, heaviest first. An edge counts once a stack, and self-calls not at all. */
function callEdges(selection: Selection, shown: ReadonlySet<number>): CallEdge[] {
  const edges = new Map<number, CallEdge & { lastStack: number }>();
  selection.stacks.forEach(({ functions, value }, index) => {
    let from: number | undefined;
    let residual = false;
    for (const to of functions.toReversed()) {
      if (shown.has(to) && from !== undefined && from !== to) {
        const key = from * selection.names.length + to;
        const edge = edges.get(key) ?? { from, to, weight: 0, residual, lastStack: -1 };
        if (edge.lastStack !== index) edge.weight += value;
        edges.set(key, Object.assign(edge, { residual: edge.residual || residual, lastStack: index }));
      }
      residual = !shown.has(to);
      if (!residual) from = to;
    }
  });
  const cutoff = Math.max(cutoffFor(selection, EDGE_FRACTION), 1);
  return [...edges.values()]
    .filter(({ weight }) => Math.abs(weight) >= cutoff)
    .sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight));
}

export function callGraph(selection: Selection): CallGraph {
  const importance = ({ flat, cum }: TopRow) => 4 * Math.abs(flat) + Math.abs(cum);
  const rows = topRows(selection)
    .sort((a, b) => importance(b) - importance(a))
    .slice(0, MOST_NODES);
  if (rows.length === 0) return { width: 0, height: 0, nodes: [], edges: [] };
  const edges = callEdges(selection, new Set(rows.map(({ id }) => id))).slice(0, MOST_EDGES);

  const graph = new graphlib.Graph().setGraph({ nodesep: 16, ranksep: 36, marginx: 12, marginy: 12 });
  for (const { id } of rows) graph.setNode(`${id}`, { ...NODE_SIZE });
  for (const { from, to } of edges) graph.setEdge(`${from}`, `${to}`, { width: 56, height: 12 });
  layout(graph);
  return {
    width: graph.graph().width ?? 0,
    height: graph.graph().height ?? 0,
    nodes: rows.map((row) => ({ ...row, ...graph.node(`${row.id}`) })),
    edges: edges.map((edge) => ({ ...edge, ...graph.edge(`${edge.from}`, `${edge.to}`) })),
  };
}
