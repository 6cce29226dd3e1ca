import type { CallerKind, CodePlace } from '../snapshot/code-places';

/** What is at the end of a route. `browser` is any other object of the browser's, and `attached` a node in a document. */
export type Role = CallerKind | 'script' | 'detached' | 'attached' | 'browser';

export interface RouteStep {
  /** `.name` for a property, a bare name for a variable, or one of the two below. */
  label: string;
  className: string;
  role: Role;
  /** Of a function, of an object's constructor, or of the function that the browser will call. */
  place: CodePlace | undefined;
}

/** An entry of an array, a map or a set, or a reference that has no name. */
export const ENTRY = '[]';
/** A property that has come since the first snapshot, as the keys of a cache do. */
export const NEW_KEY = '[key]';

export const isEntry = (label: string) => label === ENTRY || label === NEW_KEY;

/**
 * A way from the root to objects, with indices and keys left out. All the objects that are held alike share a route, in
 * every snapshot of a heap, so a leak is a route whose count keeps rising.
 */
export interface Route extends RouteStep {
  index: number;
  parent: Route | undefined;
  /** By label, and then by what is held. */
  children: Map<string, Map<string, Route>>;
  isInFirstSnapshot: boolean;
}

/** A chain that comes back to the same step within this many is a linked list, or a tree. */
const LONGEST_LOOP = 4;

export class Routes {
  /** Each comes after its parent. */
  readonly all: Route[] = [];
  isFirstSnapshot = true;
  readonly root = this.#add(undefined, { label: '', className: '', role: 'browser', place: undefined });

  /** A property that holds nothing at first is no new key once it does. */
  noteProperty(holder: Route, label: string): void {
    if (this.isFirstSnapshot && !holder.children.has(label)) holder.children.set(label, new Map());
  }

  labelUnder(holder: Route, label: string): string {
    const isNew = !this.isFirstSnapshot && holder.isInFirstSnapshot && !holder.children.has(label);
    return isNew && label.startsWith('.') ? NEW_KEY : label;
  }

  /** `identity` tells apart what is held under one label. */
  follow(holder: Route, identity: string, step: RouteStep): Route {
    const known = holder.children.get(step.label)?.get(identity);
    if (known) return known;
    const route = loopBack(holder, identity, step.label) ?? this.#add(holder, step);
    holder.children.set(step.label, (holder.children.get(step.label) ?? new Map<string, Route>()).set(identity, route));
    return route;
  }

  #add(parent: Route | undefined, step: RouteStep): Route {
    const route = {
      ...step,
      index: this.all.length,
      parent,
      children: new Map(),
      isInFirstSnapshot: this.isFirstSnapshot,
    };
    this.all.push(route);
    return route;
  }
}

/** Entries never loop, or an array of arrays would be taken for its own entry. */
function loopBack(holder: Route, identity: string, label: string, mayBeFirst = false): Route | undefined {
  if (isEntry(label)) return undefined;
  let [at, passesEntry] = [holder, false];
  for (let steps = 0; steps < LONGEST_LOOP && at.parent; steps++, at = at.parent) {
    // The outermost collection keeps a route of its own, or it would be counted among those that its entries have.
    if (at.label === label && at.parent.children.get(label)?.get(identity) === at)
      return !passesEntry || mayBeFirst || loopBack(at.parent, identity, label, true) ? at : undefined;
    passesEntry ||= isEntry(at.label);
  }
  return undefined;
}

/** Each of its objects is held by one like it. */
export const isLink = ({ label, className, parent }: Route) => !isEntry(label) && className === parent?.className;

export const childrenOf = (route: Route) =>
  [...route.children.values()].flatMap((held) => [...held.values()]).filter(({ parent }) => parent === route);

export function isWithin(route: Route | undefined, outer: Route): boolean {
  // A route comes after its parent, so there is no need to go further up than `outer` is.
  let at = route;
  while (at && at.index > outer.index) at = at.parent;
  return at === outer;
}

export function stepsTo(route: Route): Route[] {
  const steps: Route[] = [];
  for (let at = route; at.parent; at = at.parent) steps.push(at);
  return steps.reverse();
}
