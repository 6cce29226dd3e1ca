import type { RevisitModel } from '../aggregators/revisit-model';
import type { DiscardLog } from '../decorators/discard-log';
import type { MemoryTimeline } from '../decorators/memory-timeline';
import { type Implementation, noArgs } from './broker';
import type { Services } from './interfaces';

export function activityService(
  timeline: MemoryTimeline,
  log: DiscardLog,
  revisits: RevisitModel,
): Implementation<Services['activity']> {
  return {
    timeline: { args: noArgs, run: () => timeline.points() },
    log: { args: noArgs, run: () => log.list() },
    clear: { args: noArgs, run: () => log.clear() },
    forgetHabits: { args: noArgs, run: () => revisits.forget() },
  };
}
