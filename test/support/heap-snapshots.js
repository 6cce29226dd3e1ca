import { createWriteStream } from 'node:fs';
import { finished } from 'node:stream/promises';

const NODE_TYPES = ['hidden', 'array', 'string', 'object', 'code', 'closure', 'native', 'synthetic'];
const EDGE_TYPES = ['context', 'element', 'property', 'internal', 'hidden', 'shortcut', 'weak'];
const NODE_FIELDS = ['type', 'name', 'id', 'self_size', 'edge_count', 'trace_node_id', 'detachedness'];

/**
 * A snapshot as an object. Each node is `{ name, size, type, to, detachedness, traceNode }`, and the first is the
 * global object. `to` lists its references: the index of a node, or `[index, name, type]`. Node n has the id n + 1,
 * unless it gives an `id`.
 * `trace` is `{ functions: [[name, script, line, column]], tree }`.
 */
export function heapSnapshot(nodes, trace = { functions: [], tree: [] }) {
  const strings = new Map();
  const text = (string) => strings.get(string) ?? strings.set(string, strings.size).size - 1;
  const all = [{ name: '', type: 'synthetic', to: [[0, 'global', 'shortcut']] }, ...nodes];
  const edges = all.flatMap(({ to = [] }) => to).map((edge) => (Array.isArray(edge) ? edge : [edge, 'next']));
  return {
    snapshot: {
      meta: {
        node_fields: NODE_FIELDS,
        node_types: [NODE_TYPES],
        edge_fields: ['type', 'name_or_index', 'to_node'],
        edge_types: [EDGE_TYPES],
        trace_function_info_fields: ['function_id', 'name', 'script_name', 'script_id', 'line', 'column'],
        trace_node_fields: ['id', 'function_info_index', 'count', 'size', 'children'],
      },
      node_count: all.length,
      edge_count: edges.length,
    },
    nodes: all.flatMap(({ name, size = 0, type = 'object', to = [], traceNode = 0, detachedness = 0, id }, index) => [
      ...[NODE_TYPES.indexOf(type), text(name), id ?? index, size, to.length, traceNode, detachedness],
    ]),
    edges: edges.flatMap(([node, name, type = 'property']) => [
      EDGE_TYPES.indexOf(type),
      typeof name === 'number' ? name : text(name),
      (node + 1) * NODE_FIELDS.length,
    ]),
    trace_function_infos: trace.functions.flatMap(([name, script, ...place], id) => [
      id,
      text(name),
      text(script),
      script ? 7 : 0,
      ...place,
    ]),
    trace_tree: trace.tree,
    strings: [...strings.keys()],
  };
}

/** Saves the snapshot that a DevTools command sends. */
export async function saveSnapshot(session, path, command = 'HeapProfiler.takeHeapSnapshot') {
  const file = createWriteStream(path);
  const write = ({ chunk }) => file.write(chunk);
  session.on('HeapProfiler.addHeapSnapshotChunk', write);
  await session.send(command);
  session.off('HeapProfiler.addHeapSnapshotChunk', write);
  await finished(file.end());
  return path;
}
