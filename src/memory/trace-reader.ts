import { DumpError } from './dump-node';
import { groupBy } from './group-by';
import { GlobalDump, type LevelOfDetail, type ProcessDump } from './process-dump';

type Json = Record<string, unknown>;

const asObject = (value: unknown): Json => (typeof value === 'object' && value !== null ? (value as Json) : {});

/** Tools that rewrite a trace may quote its numbers. */
const asNumber = (value: unknown): number =>
  typeof value === 'number' || typeof value === 'string' ? Number(value) || 0 : 0;

function readHex(value: unknown, field: string): number {
  if (typeof value === 'string' && /^[\da-f]{1,16}$/i.test(value)) return Number.parseInt(value, 16);
  throw new DumpError('error_dump_value_not_hexadecimal', field);
}

function readInto(process: ProcessDump, body: Json): void {
  const footprint = asObject(body.process_totals).private_footprint_bytes;
  if (footprint !== undefined) process.privateFootprintBytes = readHex(footprint, 'private_footprint_bytes');
  for (const [name, raw] of Object.entries(asObject(body.allocators))) {
    const { guid, flags, attrs } = asObject(raw);
    const dump = process.allocator(name, undefined, typeof guid === 'string' ? guid : undefined);
    dump.weak = (asNumber(flags) & 1) === 1;
    for (const [key, attribute] of Object.entries(asObject(attrs))) {
      const { type, units, value } = asObject(attribute);
      if (type !== 'scalar' || dump.scalars.has(key)) continue;
      dump.scalars.set(key, {
        units: units === 'bytes' ? 'bytes' : 'objects',
        value: readHex(value, `${name}/${key}`),
      });
    }
  }
  for (const edge of Array.isArray(body.allocators_graph) ? body.allocators_graph : []) {
    const { source, target, importance, type } = asObject(edge);
    if (type === 'retention' || typeof source !== 'string' || typeof target !== 'string') continue;
    const given = asNumber(importance);
    process.edges.set(source, {
      source,
      target,
      importance: Math.max(given, process.edges.get(source)?.importance ?? given),
    });
  }
}

/** The memory dumps in a trace, oldest first. Each is read only when it is called for. */
export function readTraceDumps(events: readonly unknown[]): { microseconds: number; read(): GlobalDump }[] {
  const all = events.map(asObject);
  const names = new Map(
    all.filter(({ name }) => name === 'process_name').map(({ pid, args }) => [asNumber(pid), asObject(args).name]),
  );
  const bodyOf = (event: Json) => asObject(asObject(event.args).dumps);
  // Events with one id make one dump, and a process may send several.
  const byId = groupBy(
    all.filter(({ ph }) => ph === 'v'),
    ({ id, id2 }) => JSON.stringify(id ?? id2),
  );

  return [...byId.values()]
    .map((parts) => ({
      microseconds: asNumber(parts[0]?.ts),
      read() {
        const level = parts.map((event) => bodyOf(event).level_of_detail).find(Boolean) ?? 'detailed';
        const dump = new GlobalDump(level as LevelOfDetail);
        for (const event of parts) {
          const process = dump.process(asNumber(event.pid));
          const name = names.get(process.pid);
          if (typeof name === 'string') process.name = name;
          readInto(process, bodyOf(event));
        }
        return dump;
      },
    }))
    .sort((a, b) => a.microseconds - b.microseconds);
}
