// What a snapshot leaves out is asked of the page itself, by the ids that the snapshot gave its objects.
import type { CDPSession } from 'puppeteer-core';
import { type CodePlace, positionOf } from '../../profile/snapshot/code-places';
import type { Heap } from './heaps';
import { type Additions, watchAdditions } from './in-page';

export interface LiveObject {
  session: CDPSession;
  objectId: string;
}

export interface Added {
  gained: number | undefined;
  /** The code that added to it, innermost first. */
  calls: CodePlace[];
}

const objectGroup = 'headroom-causes';
const STACK_LINE = /^\s*at (?:async |new )?(?:(.*?) \()?(\S+):(\d+):(\d+)\)?$/;

/** Undefined if it has gone, or is one of the browser's that no script can hold. */
export async function objectWithId({ targets }: Heap, id: number): Promise<LiveObject | undefined> {
  for (const { session } of targets) {
    const found = await session
      .send('HeapProfiler.getObjectByHeapObjectId', { objectId: String(id), objectGroup })
      .catch(() => undefined);
    if (found?.result.objectId) return { session, objectId: found.result.objectId };
  }
  return undefined;
}

export async function parentOfLast(session: CDPSession, selector: string): Promise<LiveObject | undefined> {
  const expression = `[...document.querySelectorAll(${JSON.stringify(selector)})].at(-1)?.parentElement`;
  const { result } = await session.send('Runtime.evaluate', { expression, objectGroup });
  return result.subtype === 'node' && result.objectId ? { session, objectId: result.objectId } : undefined;
}

/** The events for which this handler has piled up on the target. It may serve others too, once each. */
export async function eventsOf({ session, objectId }: LiveObject, handler: CodePlace | undefined): Promise<string[]> {
  const { listeners } = await session.send('DOMDebugger.getEventListeners', { objectId });
  const counts = new Map<string, number>();
  for (const { type, scriptId, lineNumber: line, columnNumber: column } of listeners)
    if (!handler || positionOf({ scriptId: Number(scriptId), line, column }) === positionOf(handler))
      counts.set(type, (counts.get(type) ?? 0) + 1);
  const most = Math.max(...counts.values());
  return [...counts].flatMap(([type, count]) => (count > most / 2 ? type : []));
}

const callsIn = (stack = ''): CodePlace[] =>
  stack.split('\n').flatMap((text) => {
    const [, name = '', url = '', line, column] = STACK_LINE.exec(text) ?? [];
    return /^\w+:\/\//.test(url) ? { name, scriptId: 0, url, line: Number(line) - 1, column: Number(column) - 1 } : [];
  });

/** Call what it returns once the page has had the chance to add more. */
export async function watch({ session, objectId }: LiveObject): Promise<() => Promise<Added>> {
  const { result } = await session.send('Runtime.callFunctionOn', {
    objectId,
    functionDeclaration: `${watchAdditions}`,
    objectGroup,
  });
  return async () => {
    const answer = await session.send('Runtime.callFunctionOn', {
      objectId: result.objectId,
      functionDeclaration: 'function () { return this(); }',
      returnByValue: true,
    });
    const { gained, stack } = (answer.result.value ?? {}) as Partial<Additions>;
    return { gained, calls: callsIn(stack) };
  };
}
