// An object's stack is the classes of its dominators. A loop in it, such as the nodes of a list, is folded away unless
// that would lose a class. So stacks stay short, and a class's cum is still exactly what its objects retain.
import { checkStackFrames } from '../profile';
import type { Classes } from './classes';
import type { DominatorTree } from './dominators';
import { ROOT } from './heap-graph';

export interface ClassStack {
  index: number;
  classId: number;
  outer: ClassStack | undefined;
  depth: number;
  /** Its class is not in the outer part. */
  isFirstOfClass: boolean;
  objects: number;
  bytes: number;
}

export interface ClassStacks {
  stacks: ClassStack[];
  /** For each node, an index into `stacks`. */
  stackOf: Uint32Array;
  /** Some stack was deeper than `DEEPEST_STACK` even when folded, and has lost frames. */
  isCut: boolean;
}

export const DEEPEST_STACK = 256;

/** The shorter stack that has the same classes as `outer` and this class, and ends in this class. */
function folded(outer: ClassStack, classId: number): ClassStack | undefined {
  let stack: ClassStack | undefined = outer;
  while (stack && stack.classId !== classId) stack = stack.isFirstOfClass ? undefined : stack.outer;
  return stack;
}

/** Leaf first. */
export function classesIn(stack: ClassStack | undefined): number[] {
  const classIds: number[] = [];
  for (let at = stack; at; at = at.outer) classIds.push(at.classId);
  return classIds;
}

export function classStacks({ dominator, order }: DominatorTree, classes: Classes, sizes: Float64Array): ClassStacks {
  const stacks: ClassStack[] = [];
  const stackOf = new Uint32Array(order.length);
  // For each class, the stack that it makes within each outer one.
  const known = classes.names.map(() => new Map<ClassStack | undefined, ClassStack>());
  let [frames, isCut] = [0, false];

  function extend(outer: ClassStack | undefined, classId: number): ClassStack {
    if (outer?.depth === DEEPEST_STACK) {
      isCut = true;
      return within(outer.outer, classId);
    }
    const depth = (outer?.depth ?? 0) + 1;
    frames += depth;
    checkStackFrames(frames);
    const isFirstOfClass = !classesIn(outer).includes(classId);
    const stack = { index: stacks.length, classId, outer, depth, isFirstOfClass, objects: 0, bytes: 0 };
    stacks.push(stack);
    return stack;
  }
  function within(outer: ClassStack | undefined, classId: number): ClassStack {
    let stack = known[classId]?.get(outer);
    if (!stack) {
      stack = (outer && folded(outer, classId)) ?? extend(outer, classId);
      known[classId]?.set(outer, stack);
    }
    return stack;
  }

  for (const node of order) {
    const holder = dominator[node] as number;
    // The root is in every stack and says nothing.
    const outer = holder === ROOT ? undefined : stacks[stackOf[holder] as number];
    const stack = within(outer, classes.classOf[node] as number);
    stackOf[node] = stack.index;
    if (node !== ROOT || sizes[node]) stack.objects++;
    stack.bytes += sizes[node] as number;
  }
  return { stacks, stackOf, isCut };
}
