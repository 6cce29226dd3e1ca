// A timeline's `trace_tree` is a call tree whose nodes lie flat in nested arrays. Each object names one of them.
import { readV8HeapProfile } from '../formats/v8-heap-profile';
import type { Profile } from '../profile';
import { dangling, malformed } from './faults';
import type { HeapGraph } from './heap-graph';
import type { AllocationTrace } from './parse-snapshot';

interface CallNode {
  callFrame: object;
  selfSize: number;
  children: CallNode[];
}

function records(values: unknown, fields: string[], part: string): Record<string, unknown>[] {
  if (!Array.isArray(values) || values.length % fields.length !== 0) throw malformed(part);
  return Array.from({ length: values.length / fields.length }, (_, record) =>
    Object.fromEntries(fields.map((field, offset) => [field, values[record * fields.length + offset]])),
  );
}

function callFrames({ strings }: HeapGraph, { functions, functionFields }: AllocationTrace): object[] {
  const part = 'trace_function_infos';
  function text(index: unknown): string {
    if (typeof index !== 'number' || !Number.isInteger(index) || index < 0 || index >= strings.length)
      throw dangling(part);
    return strings.at(index);
  }
  // A timeline counts lines and columns from 1, and a call frame from 0.
  return records(functions, functionFields, part).map(({ name, script_name, script_id, line, column }) => ({
    functionName: text(name),
    url: text(script_name),
    scriptId: `${script_id}`,
    lineNumber: Number(line) - 1,
    columnNumber: Number(column) - 1,
  }));
}

/** Where the objects that are still alive were allocated, as a sampled profile would have it. Undefined if none says. */
export function allocationProfile(graph: HeapGraph, trace: AllocationTrace): Profile | undefined {
  if (Array.isArray(trace.tree) && trace.tree.length === 0) return undefined;
  // The sizes in the tree itself include what has been freed since.
  const liveBytes = new Map<unknown, number>();
  graph.nodes.traceNode.forEach((id, node) => {
    if (id) liveBytes.set(id, (liveBytes.get(id) ?? 0) + (graph.nodes.size[node] as number));
  });
  if (liveBytes.size === 0) return undefined;

  const frames = callFrames(graph, trace);
  const roots: CallNode[] = [];
  const pending: [values: unknown, siblings: CallNode[]][] = [[trace.tree, roots]];
  for (const [values, siblings] of pending) {
    for (const { id, function_info_index, children } of records(values, trace.nodeFields, 'trace_tree')) {
      const callFrame = frames[Number(function_info_index)];
      if (!callFrame) throw dangling('trace_tree');
      const node = { callFrame, selfSize: liveBytes.get(id) ?? 0, children: [] };
      liveBytes.delete(id);
      siblings.push(node);
      pending.push([children, node.children]);
    }
  }
  if (roots.length !== 1) throw malformed('trace_tree');
  if (liveBytes.size > 0) throw dangling('nodes');
  return readV8HeapProfile(roots[0]);
}
