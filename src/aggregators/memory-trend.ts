import * as v from 'valibot';
import { changedAny, type Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import { PageData } from '../graph/page-data';
import { MB } from '../memory/units';
import { type Clock, MINUTE, SECOND } from '../time/clock';

export type Trend = readonly (readonly [at: number, bytes: number])[];

const MOST_POINTS = 30;
/** Readings closer than this are one point. */
const SHORTEST_STEP = 2 * SECOND;
const FEWEST_POINTS = 6;
const SHORTEST_SPAN = 20 * SECOND;
const LEAST_GROWTH = 8 * MB;
const NO_TREND: Trend = [];

const memoryTrend = new PageData({
  name: 'trend',
  version: 1,
  lasts: 'run',
  fields: {
    points: v.fallback(
      v.pipe(v.array(v.pipe(v.tuple([v.number(), v.number()]), v.readonly())), v.readonly()),
      NO_TREND,
    ),
    /** Null unless the page's memory keeps growing. */
    bytesPerMinute: v.fallback(v.nullable(v.number()), null),
  },
});

export const leakRateOf = (page: PageNode) => memoryTrend.get(page).bytesPerMinute;

/** Its memory since it was last shown or hidden, or for as long as it has been growing. */
export const trendOf = (page: PageNode): Trend => memoryTrend.get(page).points;

/** Of two old neighbours the lower is kept, since a leak shows in the floor that garbage collection falls back to. */
function withPoint(trend: Trend, at: number, bytes: number): Trend {
  const last = trend.at(-1);
  if (last && at - last[0] < SHORTEST_STEP) return trend.with(-1, [last[0], bytes]);
  const points: Trend = [...trend, [at, bytes]];
  if (points.length <= MOST_POINTS) return points;
  const spans = points.slice(3, -3).map(([time], i) => time - (points[i]?.[0] ?? 0));
  const first = spans.indexOf(Math.min(...spans)) + 1;
  return points.toSpliced((points[first]?.[1] ?? 0) > (points[first + 1]?.[1] ?? 0) ? first : first + 1, 1);
}

/** Keeps the readings of each page's memory. The page in view is read only while a view is open. */
export function aggregateMemoryTrend(graph: Graph, clock: Clock): void {
  graph.observe('page', {
    changed(page, previous) {
      // A new worker starts with no figure and works out the old one again. That counts as a reading only if there is
      // none yet.
      const isNewFigure = 'memoryBytes' in previous && (previous.memoryBytes !== null || trendOf(page).length === 0);
      const isNewReading = 'inspectedAt' in previous || isNewFigure;
      const isLeaking = leakRateOf(page) !== null;
      if ('discarded' in previous || previous.mainFrame || (!isLeaking && changedAny(previous, 'visible', 'loading')))
        memoryTrend.set(page, { points: NO_TREND, bytesPerMinute: null });
      else if (isNewReading && page.memoryBytes) {
        const points = withPoint(trendOf(page), clock.now(), page.memoryBytes);
        memoryTrend.set(page, { points, bytesPerMinute: leakRate(points, isLeaking) });
      }
    },
  });
}

/**
 * Bytes a minute, if memory keeps growing; otherwise null. The floor must rise through each third of the time, which
 * rules out one jump, and by much more than any fall along the way, which rules out garbage coming and going.
 * A heap grows in steps, so a page that `wasLeaking` is let off only when its floor stands still, or it gives all back.
 */
function leakRate(trend: Trend, wasLeaking: boolean): number | null {
  const [start, end] = [trend[0]?.[0] ?? 0, trend.at(-1)?.[0] ?? 0];
  if (trend.length < FEWEST_POINTS || end - start < SHORTEST_SPAN) return null;
  const floorFrom = (third: number) =>
    trend
      .filter(([at]) => at >= start + (third * (end - start)) / 3)
      .reduce((low, point) => (point[1] < low[1] ? point : low));
  const floors = [floorFrom(0), floorFrom(1), floorFrom(2), trend.at(-1)].map((point) => point?.[1] ?? 0);
  const rises = floors.slice(1).map((bytes, i) => bytes - (floors[i] as number));
  const growth = rises.reduce((sum, rise) => sum + rise);

  let [peak, deepestFall] = [0, 0];
  for (const [, bytes] of trend) {
    peak = Math.max(peak, bytes);
    deepestFall = Math.max(deepestFall, peak - bytes);
  }
  const isSteady = growth >= LEAST_GROWTH && rises.every((rise) => rise >= growth / 12) && deepestFall <= growth / 4;
  const isStillGrowing = wasLeaking && growth - (rises[0] ?? 0) >= growth / 6 && deepestFall < growth;
  return isSteady || isStillGrowing ? Math.round((growth / (end - start)) * MINUTE) : null;
}
