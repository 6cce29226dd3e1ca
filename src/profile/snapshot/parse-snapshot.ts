// V8 writes a header that names the fields, then `nodes` and `edges` as flat arrays of numbers, and `strings` last.
import * as v from 'valibot';
import { checkCounts, dangling, malformed, miscounted, missing } from './faults';
import { type HeapGraph, NUMBERED_EDGES } from './heap-graph';
import { JsonStream, parseJson } from './json-stream';
import { StringTable } from './string-table';

/** The allocation stacks of a timeline, as the file has them. */
export interface AllocationTrace {
  functionFields: string[];
  nodeFields: string[];
  functions: unknown;
  tree: unknown;
}

const Names = v.array(v.string());
const Count = v.pipe(v.number(), v.integer(), v.minValue(0));
const Header = v.object({
  meta: v.object({
    node_fields: Names,
    node_types: v.looseTuple([Names]),
    edge_fields: Names,
    edge_types: v.looseTuple([Names]),
    trace_function_info_fields: v.optional(Names, []),
    trace_node_fields: v.optional(Names, []),
    location_fields: v.optional(Names, []),
  }),
  headroom: v.fallback(v.object({ version: v.literal(1), events: v.record(v.string(), v.string()) }), {
    version: 1,
    events: {},
  }),
  node_count: Count,
  edge_count: Count,
});
type Header = v.InferOutput<typeof Header>;
type Column = Uint8Array | Uint32Array | Float64Array;

const OPTIONAL_FIELDS = ['detachedness', 'trace_node_id'];

function readHeader(json: Uint8Array): Header {
  const { success, output, issues } = v.safeParse(Header, parseJson(json, 'snapshot'));
  if (!success) throw malformed(v.getDotPath(issues[0]) ?? 'snapshot');
  checkCounts(output.node_count, output.edge_count);
  return output;
}

/** Deals a flat array of records out to a column for each wanted field. */
async function readColumns(
  stream: JsonStream,
  part: string,
  { fields, count }: { fields: string[]; count: number },
  columns: Record<string, Column>,
): Promise<void> {
  const lacking = Object.keys(columns).find((field) => !fields.includes(field) && !OPTIONAL_FIELDS.includes(field));
  if (lacking) throw missing(lacking);
  const width = fields.length;
  let read = 0;
  await stream.numbers((batch) => {
    if (read + batch.length > count * width) throw miscounted(part);
    for (const [field, column] of Object.entries(columns)) {
      const offset = fields.indexOf(field);
      if (offset < 0) continue;
      let record = Math.ceil((read - offset) / width);
      for (let at = record * width + offset - read; at < batch.length; at += width, record++) {
        column[record] = batch[at] as number;
        // A number too large for its column would wrap round to a valid one.
        if (column[record] !== batch[at]) throw malformed(part);
      }
    }
    read += batch.length;
  });
  if (read < count * width) throw miscounted(part);
}

async function readNodes(stream: JsonStream, { meta, node_count: count, edge_count }: Header) {
  const [type, detachedness] = [new Uint8Array(count), new Uint8Array(count)];
  const [name, id, size] = [new Uint32Array(count), new Uint32Array(count), new Float64Array(count)];
  const traceNode = new Uint32Array(meta.node_fields.includes('trace_node_id') ? count : 0);
  const firstEdge = new Uint32Array(count + 1);
  await readColumns(
    stream,
    'nodes',
    { fields: meta.node_fields, count },
    { type, name, id, self_size: size, edge_count: firstEdge.subarray(1), detachedness, trace_node_id: traceNode },
  );
  let total = 0;
  for (let node = 1; node <= count; node++) {
    total += firstEdge[node] as number;
    firstEdge[node] = total;
  }
  if (total !== edge_count) throw miscounted('edges');
  if (!size.every(Number.isSafeInteger)) throw malformed('nodes');
  return { nodes: { type, name, id, size, detachedness, traceNode }, firstEdge };
}

async function readEdges(stream: JsonStream, { meta, node_count, edge_count: count }: Header) {
  const [type, name, target] = [new Uint8Array(count), new Uint32Array(count), new Uint32Array(count)];
  await readColumns(
    stream,
    'edges',
    { fields: meta.edge_fields, count },
    { type, name_or_index: name, to_node: target },
  );
  // The file gives a target as a position in the flat array of nodes.
  for (let edge = 0; edge < count; edge++) {
    const node = (target[edge] as number) / meta.node_fields.length;
    if (!Number.isInteger(node) || node >= node_count) throw dangling('edges');
    target[edge] = node;
  }
  return { type, name, target };
}

/** Like an edge's target, a location gives its nodes as positions in the flat array. */
async function readLocations(stream: JsonStream, { meta }: Header): Promise<number[]> {
  const isNode = meta.location_fields.map((field) => field.endsWith('object_index'));
  const numbers: number[] = [];
  await stream.numbers((batch) => {
    for (const number of batch)
      numbers.push(isNode[numbers.length % isNode.length] ? number / meta.node_fields.length : number);
  });
  return numbers;
}

function checkNamesAndTypes({ nodeCount, nodes, edges, nodeTypes, edgeTypes, strings: { length } }: HeapGraph): void {
  for (let node = 0; node < nodeCount; node++)
    if ((nodes.type[node] as number) >= nodeTypes.length || (nodes.name[node] as number) >= length)
      throw dangling('nodes');
  const nameLimits = edgeTypes.map((type) => (NUMBERED_EDGES.includes(type) ? Number.POSITIVE_INFINITY : length));
  for (let edge = 0; edge < edges.type.length; edge++)
    if ((edges.name[edge] as number) >= (nameLimits[edges.type[edge] as number] ?? 0)) throw dangling('edges');
}

/** Every index in the graph that it returns is in range. */
export async function parseSnapshot(
  chunks: AsyncIterable<Uint8Array>,
): Promise<{ graph: HeapGraph; trace: AllocationTrace }> {
  const stream = new JsonStream(chunks);
  let header: Header | undefined;
  let nodes: Pick<HeapGraph, 'nodes' | 'firstEdge'> | undefined;
  let edges: HeapGraph['edges'] | undefined;
  let strings: StringTable | undefined;
  let functions: unknown = [];
  let tree: unknown = [];
  let locations: number[] = [];
  for await (const key of stream.keys()) {
    if (key === 'snapshot' && !header) header = readHeader(await stream.rawValue());
    else if (!header) throw missing('snapshot');
    else if (key === 'nodes') nodes = await readNodes(stream, header);
    else if (key === 'edges') edges = await readEdges(stream, header);
    else if (key === 'strings') strings = new StringTable(await stream.rawValue());
    else if (key === 'locations') locations = await readLocations(stream, header);
    else if (key === 'trace_function_infos') functions = parseJson(await stream.rawValue(), key);
    else if (key === 'trace_tree') tree = parseJson(await stream.rawValue(), key);
    else await stream.rawValue();
  }
  if (!header?.node_count || !nodes) throw missing('nodes');
  if (!edges) throw missing('edges');
  if (!strings) throw missing('strings');

  const { meta, node_count: nodeCount } = header;
  const graph = {
    nodeCount,
    ...nodes,
    edges,
    strings,
    nodeTypes: meta.node_types[0],
    edgeTypes: meta.edge_types[0],
    locations: { fields: meta.location_fields, numbers: locations },
    events: header.headroom.events,
  };
  checkNamesAndTypes(graph);
  return {
    graph,
    trace: { functionFields: meta.trace_function_info_fields, nodeFields: meta.trace_node_fields, functions, tree },
  };
}
