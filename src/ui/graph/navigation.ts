import { least } from 'd3';
import type { Layout, Mark } from './layout';

const DIRECTIONS: Record<string, [x: number, y: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** The mark that a key moves to, or undefined if the key is not for moving. */
export function markAfterKey({ marks }: Layout, from: Mark | undefined, key: string): Mark | undefined {
  if (key === 'Home') return marks[0];
  if (key === 'End') return marks.findLast((mark) => mark.node.type === 'page');
  const direction = DIRECTIONS[key];
  if (!direction || !from) return direction && marks[0];
  const [dx, dy] = direction;
  const along = (mark: Mark) => (mark.x - from.x) * dx + (mark.y - from.y) * dy;
  const across = (mark: Mark) => Math.abs((mark.x - from.x) * dy + (mark.y - from.y) * dx);
  const ahead = marks.filter((mark) => along(mark) > 1 && (dx === 0 || across(mark) < 1));
  return least(ahead, (mark) => along(mark) + 3 * across(mark)) ?? from;
}

/** A mark with everything above and below it: a page's frames and processes, or a process's frames and pages. */
export function neighbourhood({ links }: Layout, start: Mark): Set<Mark> {
  const found = new Set([start]);
  for (const downwards of [true, false]) {
    const reached = new Set([start]);
    for (const mark of reached) {
      for (const { from, to, type } of links) {
        const [upper, lower] = type === 'process' ? [from, to] : [to, from];
        const [near, far] = downwards ? [upper, lower] : [lower, upper];
        if (near !== mark) continue;
        if (type !== 'opener') reached.add(far);
        if (type !== 'opener' || mark === start) found.add(far);
      }
    }
  }
  return found;
}
