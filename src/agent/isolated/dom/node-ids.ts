import type { Id } from '../../state/events';

const ids = new WeakMap<object, Id>();
let lastId = 0;

/** Numbers rise, and nodes, gestures and changes share them. */
export const newId = (): Id => ++lastId;

/** A number that stands for the node, and does not keep it alive. */
export function idOf(node: object): Id;
export function idOf(node: object | null | undefined): Id | undefined;
export function idOf(node: object | null | undefined): Id | undefined {
  if (node && !ids.has(node)) ids.set(node, newId());
  return node ? ids.get(node) : undefined;
}

export const weakly = <T extends object>(node: T | null | undefined) => (node ? new WeakRef(node) : undefined);
