// What a snapshot leaves out is asked of the page itself, by the ids that the snapshot gave its objects.
import { type CodePlace, positionOf } from '../../profile/snapshot/code-places';
import { within } from '../deadline';
import type { LiveHeap } from './heaps';
import type { Session } from './session';
import { placeAt } from './stacks';

export interface LiveObject {
  session: Session;
  objectId: string;
}

export const OBJECT_GROUP = 'headroom-causes';

/** A page that has gone, or an object that refuses, leaves a leak with less said about it. */
export const ifPossible = <T>(answer: Promise<T> | undefined) => answer?.catch(() => undefined);

const ANSWER_SECONDS = 20;

/** A worker that never stops working never answers. */
export const ifAnswered = <T>(answer: Promise<T>) => ifPossible(within(ANSWER_SECONDS, 'A call', answer));

/** Undefined if it has gone, or is one of the browser's that no script can hold. */
export async function objectWithId({ targets }: LiveHeap, id: number): Promise<LiveObject | undefined> {
  for (const { session } of targets) {
    const found = await ifPossible(
      session.send('HeapProfiler.getObjectByHeapObjectId', { objectId: String(id), objectGroup: OBJECT_GROUP }),
    );
    if (found?.result.objectId) return { session, objectId: found.result.objectId };
  }
  return undefined;
}

export async function parentOfLast(session: Session, selector: string): Promise<LiveObject | undefined> {
  const expression = `[...document.querySelectorAll(${JSON.stringify(selector)})].at(-1)?.parentElement`;
  const { result } = await session.send('Runtime.evaluate', { expression, objectGroup: OBJECT_GROUP });
  return result.subtype === 'node' && result.objectId ? { session, objectId: result.objectId } : undefined;
}

/** The events for which this handler has piled up on the target. It may serve others too, once each. */
export async function eventsOf({ session, objectId }: LiveObject, handler: CodePlace | undefined): Promise<string[]> {
  const { listeners } = await session.send('DOMDebugger.getEventListeners', { objectId });
  const countsOf = (chosen: typeof listeners) => {
    const counts = new Map<string, number>();
    for (const { type } of chosen) counts.set(type, (counts.get(type) ?? 0) + 1);
    return counts;
  };
  const handled = listeners.filter((listener) => handler && positionOf(placeAt(listener)) === positionOf(handler));
  // A snapshot knows an object with `handleEvent` by its class, and the debugger by that method.
  const counts = countsOf(handled.length > 0 ? handled : listeners);
  const most = Math.max(...counts.values());
  return [...counts].flatMap(([type, count]) => (count > most / 2 ? type : []));
}

/** Where a function is written, or the one that it binds. */
export async function placeOfFunction({ session, objectId }: LiveObject): Promise<CodePlace | undefined> {
  const { internalProperties = [] } = await session.send('Runtime.getProperties', { objectId, ownProperties: true });
  const field = (wanted: string) => internalProperties.find(({ name }) => name === wanted)?.value;
  const bound = field('[[TargetFunction]]')?.objectId;
  if (bound) return placeOfFunction({ session, objectId: bound });
  const location = field('[[FunctionLocation]]')?.value;
  return location && placeAt(location);
}
