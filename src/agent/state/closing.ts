// Each open change is looked at and judged again after every action, so only the latest stay open.
import { WORK_RULES, type WorkVerdict } from '../../graph/work-rules';
import { groupBy } from '../../memory/group-by';
import { isGone } from '../rules/observations';
import { type ChangeContext, gestureOf, lastGesture } from './change-context';
import { recordOf } from './describe-change';
import { ANSWER_MS } from './gesture-state';
import type { OpenChange } from './open-change';

type ChangeVerdict = WorkVerdict | 'untouched';

/**
 * How many of each sort stay open. A later step of a form may yet send what has left the view, or fail to. Work that
 * became a record could never be sent, so work stays open for longest.
 */
const MOST_OPEN: Record<'gone' | 'there', Record<ChangeVerdict, number>> = {
  gone: { untouched: 0, nothing: 30, doubt: 30, work: 300 },
  there: { untouched: 30, nothing: 30, doubt: 30, work: Number.POSITIVE_INFINITY },
};

/** The changes that are now to become records. */
export function changesToClose(changes: readonly OpenChange[], around: ChangeContext): OpenChange[] {
  const last = lastGesture(around);
  const verdictOf = (change: OpenChange): ChangeVerdict =>
    change.changedAt > 0 ? WORK_RULES[recordOf(change, around).rule] : 'untouched';
  // Moves, forms and frames go on gathering changes for as long as they are there.
  const mayClose = (change: OpenChange) => isGone(change) || (change.field && change.element !== last?.field);
  const sorted = changes
    .filter(mayClose)
    .sort((a, b) => b.changedAt - a.changedAt || b.id - a.id)
    .map((change) => ({
      change,
      place: isGone(change) ? ('gone' as const) : ('there' as const),
      verdict: verdictOf(change),
    }));
  const isSettled = ({ takenBy }: OpenChange) => (gestureOf(around, takenBy)?.at ?? 0) < (last?.at ?? 0) - ANSWER_MS;
  return [...groupBy(sorted, ({ place, verdict }) => `${place} ${verdict}`).values()].flatMap((newestFirst) =>
    newestFirst
      // The page cannot make a change unsafe again once it has gone and is safe.
      .filter(
        ({ change, place, verdict }, index) =>
          index >= MOST_OPEN[place][verdict] || (place === 'gone' && verdict === 'nothing' && isSettled(change)),
      )
      .map(({ change }) => change)
      .reverse(),
  );
}
