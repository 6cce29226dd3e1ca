import type { RevisitModel } from '../../forecast/revisit-model';
import type { DiscardLog } from '../../history/discard-log';
import type { MemoryTimeline } from '../../history/memory-timeline';
import type { PageHistory } from '../../history/page-history';
import { type Implementation, noArgs } from '../broker';
import type { Services } from '../interfaces';

export function activityService(
  timeline: MemoryTimeline,
  log: DiscardLog,
  revisits: RevisitModel,
  history: PageHistory,
  save: () => Promise<void>,
): Implementation<Services['activity']> {
  return {
    timeline: { args: noArgs, run: () => timeline.points() },
    log: { args: noArgs, run: () => log.list() },
    clear: { args: noArgs, run: () => log.clear() },
    forgetHabits: {
      args: noArgs,
      run() {
        revisits.forget();
        history.forgetClosedTabs();
        return save();
      },
    },
  };
}
