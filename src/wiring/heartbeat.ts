import type { MemoryTimeline } from '../decorators/memory-timeline';
import { pressureLevel } from '../decorators/system-state';
import { readProtectedTabs, readSurroundings } from '../embedder/surroundings';
import { MINUTE } from '../time/clock';
import type { Pulse } from '../time/pulse';

const PLOT_EVERY = 2 * MINUTE;

/** Ticks the clock and says whether anything needs doing. Most beats find nothing, and never build the graph. */
export async function beat(pulse: Pulse, timeline: MemoryTimeline): Promise<'nothing' | 'decide' | 'rescan'> {
  const { dueAt, keepFreeBytes, tabBytes, plottedAt, gateClosed, surroundings: before } = pulse.state;
  const [memory, surroundings, protectedTabs] = await Promise.all([
    chrome.system.memory.getInfo().catch(() => undefined),
    // Only DevTools closing calls for a decision. Its opening is seen before any discard.
    before.inspectedTabIds.length > 0 ? readSurroundings() : { ...before, online: navigator.onLine },
    gateClosed ? readProtectedTabs() : '',
  ]);
  const now = pulse.clock.now();
  const availableBytes = memory?.availableCapacity || null;
  const missedEvents = gateClosed && protectedTabs !== pulse.state.protectedTabs;
  const isTimeToPlot = now - plottedAt >= PLOT_EVERY;
  if (isTimeToPlot) timeline.add({ at: Date.now(), tabBytes, availableBytes });
  pulse.save({ protectedTabs, plottedAt: isTimeToPlot ? now : plottedAt }, isTimeToPlot);

  if (missedEvents) return 'rescan';
  const isDue = dueAt !== null && dueAt <= now;
  const isTight = ['near', 'low'].includes(pressureLevel(availableBytes, keepFreeBytes));
  return isDue || isTight || JSON.stringify(surroundings) !== JSON.stringify(before) ? 'decide' : 'nothing';
}
