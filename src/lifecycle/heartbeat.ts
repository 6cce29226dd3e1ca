import { dequal } from 'dequal';
import { readInspectedTabs, readProtectedTabs, readWindows } from '../embedder/surroundings';
import type { MemoryTimeline } from '../history/memory-timeline';
import { readingOf } from '../memory/room';
import { MINUTE } from '../time/clock';
import { callsForDecision } from './memory-watch';
import type { RunState } from './run-state';

const PLOT_EVERY = 2 * MINUTE;

/** Ticks the clock, and looks at what no event announces. Most beats find nothing, and never build the graph. */
export async function checkVitals(
  runState: RunState,
  timeline: MemoryTimeline,
): Promise<'nothing' | 'decide' | 'read-all'> {
  const before = runState.current;
  const [memory, inspectedTabIds, protectedTabs, windows] = await Promise.all([
    chrome.system.memory.getInfo().catch(() => undefined),
    // Only DevTools closing calls for a decision. Its opening is seen before any discard.
    before.inspectedTabIds.length > 0 ? readInspectedTabs() : [],
    before.gateClosed ? readProtectedTabs() : '',
    // A window can be minimised without the focus moving.
    before.minimizedWindowIds && readWindows(),
  ]);
  const now = runState.clock.now();
  const reading = readingOf(before.os, memory);
  const isTimeToPlot = now - before.plottedAt >= PLOT_EVERY;
  if (isTimeToPlot) timeline.add({ at: Date.now(), tabBytes: before.tabBytes, availableBytes: reading.availableBytes });
  // A write some seconds later would keep the worker alive until the next beat.
  runState.saveNow({ protectedTabs, plottedAt: isTimeToPlot ? now : before.plottedAt }, isTimeToPlot);

  if (before.gateClosed && protectedTabs !== before.protectedTabs) return 'read-all';
  const hasChanged =
    navigator.onLine !== before.online ||
    !dequal(inspectedTabIds, before.inspectedTabIds) ||
    !dequal(windows?.minimizedWindowIds ?? null, before.minimizedWindowIds);
  return callsForDecision(reading, before) || hasChanged ? 'decide' : 'nothing';
}
