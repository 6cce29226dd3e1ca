import type { Selection } from './selection';

export interface FlameBox {
  name: string;
  depth: number;
  /** As shares of the whole width. */
  left: number;
  width: number;
  /** Negative where a comparison shrank. The width counts growth and shrinkage alike. */
  value: number;
}

const NARROWEST = 0.001;
const MOST_BOXES = 5000;

/** The call tree from the root down, widest first at each level. Each level is split only where it is wide enough to see. */
export function flameBoxes({ names, stacks }: Selection): FlameBox[] {
  const whole = stacks.reduce((sum, { value }) => sum + Math.abs(value), 0);
  const boxes: FlameBox[] = [];
  const queue = [{ members: stacks, depth: 0, left: 0 }];
  for (const { members, depth, left: start } of queue) {
    const callees = new Map<number, { members: typeof stacks; weight: number; value: number }>();
    for (const stack of members) {
      const id = stack.functions[stack.functions.length - 1 - depth];
      if (id === undefined) continue;
      const callee = callees.get(id) ?? { members: [], weight: 0, value: 0 };
      callees.set(id, callee);
      callee.members.push(stack);
      callee.weight += Math.abs(stack.value);
      callee.value += stack.value;
    }
    let left = start;
    for (const [id, { members, weight, value }] of [...callees].sort(([, a], [, b]) => b.weight - a.weight)) {
      if (weight / whole < NARROWEST || boxes.length === MOST_BOXES) break;
      boxes.push({ name: names[id] as string, depth, left, width: weight / whole, value });
      queue.push({ members, depth: depth + 1, left });
      left += weight / whole;
    }
  }
  return boxes;
}
