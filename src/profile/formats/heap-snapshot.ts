// V8's heap snapshot, and its timeline: a snapshot that also says where its objects were allocated.
import { message } from '../../messages/message';
import { IN_USE_SPACE, type Profile, ProfileBuilder } from '../profile';
import { allocationProfile } from '../snapshot/allocation-stacks';
import { classesIn, DEEPEST_STACK } from '../snapshot/class-stacks';
import { analyseHeap, type Heap } from '../snapshot/heap';
import { parseSnapshot } from '../snapshot/parse-snapshot';

export interface OpenSnapshot {
  format: 'snapshot' | 'timeline';
  profile: Profile;
  heap: Heap;
  /** Only a timeline has them. */
  allocations: Profile | undefined;
}

/** The sample types whose stacks are classes. A timeline's allocation stacks have a type of their own. */
export const HEAP_TYPES = [
  { type: 'heap_objects', unit: 'count' },
  { type: 'heap_space', unit: 'bytes' },
];

/** Whether these first bytes are those of a snapshot as V8 writes it: in UTF-8, with the header first. */
export const startsAsSnapshot = (bytes: Uint8Array) =>
  /^\s*\{\s*"snapshot"\s*:\s*\{/.test(new TextDecoder().decode(bytes.subarray(0, 512)));

export async function readHeapSnapshot(chunks: AsyncIterable<Uint8Array>): Promise<OpenSnapshot> {
  const { graph, trace } = await parseSnapshot(chunks);
  return openSnapshot(analyseHeap(graph), allocationProfile(graph, trace));
}

export function openSnapshot(heap: Heap, allocations: Profile | undefined): OpenSnapshot {
  const builder = new ProfileBuilder(allocations ? [...HEAP_TYPES, IN_USE_SPACE] : HEAP_TYPES);

  const classFrames = heap.classes.names.map((name) => builder.frame(name));
  for (const stack of heap.stacks) {
    const frames = classesIn(stack).map((classId) => classFrames[classId] as number);
    builder.add(frames, [stack.objects, stack.bytes, ...(allocations ? [0] : [])]);
  }
  const callFrames = allocations?.frames.map((frame) => builder.frame(frame.name, frame)) ?? [];
  for (const { stack, values } of allocations?.samples ?? []) {
    const frames = stack.map((frame) => callFrames[frame] as number);
    builder.add(frames, [0, 0, ...values]);
  }
  if (heap.isCut) builder.profile.warning = message('error_snapshot_too_deep', DEEPEST_STACK);
  return { format: allocations ? 'timeline' : 'snapshot', profile: builder.profile, heap, allocations };
}
