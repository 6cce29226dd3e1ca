import { type OpenSnapshot, openSnapshot } from '../formats/heap-snapshot';
import { positionOf } from '../snapshot/code-places';
import { type Heap, withClassNames } from '../snapshot/heap';
import { typeOf } from '../snapshot/heap-graph';
import type { ScriptMaps } from './source-map';

function renamedSnapshot({ heap, allocations }: OpenSnapshot, maps: ScriptMaps): OpenSnapshot {
  const names = new Map<string, string | undefined>();
  function originalName(node: number): string | undefined {
    const code = typeOf(heap.graph, node) === 'object' ? heap.places.of(node) : undefined;
    if (!code) return undefined;
    const key = `${positionOf(code)} ${code.name}`;
    if (!names.has(key)) names.set(key, maps.get(code.url)?.original(code)?.name);
    return names.get(key);
  }
  return openSnapshot(withClassNames(heap, originalName), allocations);
}

const lastRenamed = new WeakMap<OpenSnapshot, { maps: ScriptMaps; snapshot: OpenSnapshot }>();

/** The snapshot with each class as its source names it. That takes a while, so the last result is kept. */
export function withOriginalClasses(snapshot: OpenSnapshot, maps: ScriptMaps): OpenSnapshot {
  if (maps.size === 0) return snapshot;
  const last = lastRenamed.get(snapshot);
  if (last?.maps.size === maps.size && [...maps].every(([url, map]) => last.maps.get(url) === map))
    return last.snapshot;
  const renamed = renamedSnapshot(snapshot, maps);
  lastRenamed.set(snapshot, { maps, snapshot: renamed });
  return renamed;
}

/** A class may be asked for by its minified name. This gives the name that most of its objects have now. */
export function currentClassName(name: string, { classes: before }: Heap, { classes: after }: Heap): string {
  const classId = before.names.indexOf(name);
  if (after.names.includes(name) || classId < 0) return name;
  const counts = after.names.map((candidate) => ({ candidate, objects: 0 }));
  before.classOf.forEach((id, node) => {
    const count = id === classId && counts[after.classOf[node] as number];
    if (count) count.objects++;
  });
  return counts.sort((a, b) => b.objects - a.objects)[0]?.candidate ?? name;
}
