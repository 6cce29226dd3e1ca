import * as v from 'valibot';
import type { WritableGraph } from '../graph/private/writable-graph';
import type { Format, Store } from '../storage/store';
import { loadValue } from '../storage/stored-value';
import { NEVER } from '../time/clock';

/** Null is until the browser restarts, which empties the session store. */
const FORMAT: Format<number | null> = { version: 1, schema: v.nullable(v.number()) };

/** Keeps the user's pause on the system node. Returns the function that sets it. */
export async function decoratePause(graph: WritableGraph, session: Store): Promise<(until: number) => Promise<void>> {
  const stored = await loadValue(session, 'pausedUntil', FORMAT, 0);
  graph.set(graph.system, { pausedUntil: stored.get() ?? NEVER });
  return (pausedUntil) => {
    stored.set(pausedUntil === NEVER ? null : pausedUntil);
    graph.set(graph.system, { pausedUntil });
    return session.flush();
  };
}
