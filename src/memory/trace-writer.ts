import { resolveDump } from './dump-graph';
import type { GlobalDump, Scalar } from './process-dump';

export interface Trace {
  traceEvents: object[];
  metadata: { skippedProviders: GlobalDump['skipped'] };
}

/** Scalars are hexadecimal, with no prefix. */
const hex = (value: number) => Math.max(Math.round(value), 0).toString(16);
const attribute = ({ units, value }: Scalar) => ({ type: 'scalar', units, value: hex(value) });

/** Chrome's trace-event JSON, with the computed sizes filled in as Chromium fills in its own. */
export function writeTrace(dump: GlobalDump, wallTime: number): Trace {
  const graph = resolveDump(dump);
  const ts = wallTime * 1000;
  // Viewers take a guid to be hexadecimal.
  const guids = new Map<string, string>();
  const guidOf = (key: string) => guids.get(key) ?? (guids.set(key, hex(guids.size + 1)).get(key) as string);

  const traceEvents = [...dump.processes.values()].flatMap(({ pid, name, dumps, edges, privateFootprintBytes }) => {
    const root = graph.processes.get(pid);
    const nodes = [
      ...(root?.subtree().slice(1) ?? []),
      ...[...dumps.keys()].flatMap((path) => graph.shared.find(path) ?? []),
    ];
    const allocators = nodes.map(({ path, guid, scalars, size, effectiveSize }) => {
      const attrs = new Map(scalars);
      if (size !== undefined) attrs.set('size', { units: 'bytes', value: size });
      if (effectiveSize !== undefined) attrs.set('effective_size', { units: 'bytes', value: effectiveSize });
      const written = Object.fromEntries([...attrs].map(([key, scalar]) => [key, attribute(scalar)]));
      return [path, { guid: guidOf(guid ?? `${pid}:${path}`), attrs: written }] as const;
    });
    const body = {
      level_of_detail: dump.level,
      allocators: Object.fromEntries(allocators),
      allocators_graph: [...edges.values()].map(({ source, target, importance }) => ({
        source: guidOf(source),
        target: guidOf(target),
        importance,
        type: 'ownership',
      })),
      ...(privateFootprintBytes !== undefined && {
        process_totals: { private_footprint_bytes: hex(privateFootprintBytes) },
      }),
    };
    return [
      { ph: 'M', pid, tid: 0, ts, cat: '__metadata', name: 'process_name', args: { name } },
      {
        ph: 'v',
        pid,
        tid: 0,
        ts,
        cat: 'disabled-by-default-memory-infra',
        name: 'periodic_interval',
        id: `0x${hex(wallTime)}`,
        args: { dumps: body },
      },
    ];
  });
  return { traceEvents, metadata: { skippedProviders: dump.skipped } };
}
