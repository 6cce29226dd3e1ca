import { type HeapGraph, NUMBERED_EDGES, perString, ROOT, walk } from '../snapshot/heap-graph';
import { pageObjects } from './page-objects';
import { ENTRY, NEW_KEY, type Route, Routes } from './routes';

/** What one snapshot has on a route. */
export interface Held {
  count: number;
  /** Of those objects and their storage, without what they hold. */
  bytes: number;
  /** The snapshot's ids for the newest of them, and for what holds it. */
  newestId: number;
  holderId: number;
}

/** By the index of a route. */
export type Tally = (Held | undefined)[];

const LONGEST_LABEL = 100;
/** The debugger's handles, and a weak map's hold on a value, which lasts only as long as the key. */
const HOLDS_NOTHING = /DevTools console$/;
const WEAK_MAP_TABLE = / pair in WeakMap \(table @(\d+)\)$/;
/** What these fields lead to is listed on the object itself too. */
const STORAGE_FIELDS = ['elements', 'properties'];

/** Counts the objects on each route, in one snapshot after another of the same heap. */
export class RouteCounter {
  readonly routes = new Routes();
  /** By id. Which way to an object is shortest can change, and what it holds must not seem to move with that. */
  #homes = new Map<number, Route>();

  count(graph: HeapGraph): Tally {
    const { nodeCount, nodes, edges, edgeTypes } = graph;
    const { routes } = this;
    const objects = pageObjects(graph);
    const tally: Tally = [];
    const homes = new Map<number, Route>();
    // For each node that has been reached: the route that its references extend, the last name on the way to it, and
    // the object that it is, or is a part of.
    const routeOf = new Array<Route | undefined>(nodeCount);
    const labelOf = new Array<string | undefined>(nodeCount);
    const ownerOf = new Uint32Array(nodeCount);
    const textOf = perString(graph, (text) => text.slice(0, LONGEST_LABEL));
    const isDebuggers = perString(graph, (text) => HOLDS_NOTHING.test(text));
    const tableOf = perString(graph, (text) => Number(WEAK_MAP_TABLE.exec(text)?.[1] ?? -1));

    function heldOn({ index }: Route): Held {
      tally[index] ??= { count: 0, bytes: 0, newestId: 0, holderId: 0 };
      return tally[index];
    }
    const settle = (node: number, route: Route) => {
      const id = nodes.id[node] as number;
      const home = this.#homes.get(id) ?? route;
      homes.set(id, home);
      routeOf[node] = home;
      heldOn(home).bytes += nodes.size[node] as number;
    };

    routeOf[ROOT] = routes.root;
    walk(graph, [ROOT], (target, edge, source) => {
      const [type, name] = [edgeTypes[edges.type[edge] as number] as string, edges.name[edge] as number];
      if (type === 'weak' || (type === 'shortcut' && source !== ROOT)) return false;
      if (type === 'internal' && (isDebuggers(name) || tableOf(name) === nodes.id[source])) return false;
      const sort = objects.sort(target);
      if (sort === 'engine') return false;
      const holder = routeOf[source] as Route;
      const owner = ownerOf[source] as number;
      const isReached = routeOf[target] !== undefined;
      const text = NUMBERED_EDGES.includes(type) ? '' : textOf(name);
      const named = type === 'property' ? `.${text}` : type === 'context' ? text : labelOf[source];
      if (type === 'property') routes.noteProperty(holder, `.${text}`);
      const isNative = holder.role !== 'script' && named === undefined;
      // The browser keeps removed nodes for undo, for focus and for its own measurements, and lets go by itself.
      if (sort === 'detached' && isNative && holder.role !== 'detached') return false;

      const isPart =
        sort === 'plumbing' ||
        (isNative && holder.role === 'detached' && sort === 'detached') ||
        (objects.isString(source) && objects.isString(target));
      if (isPart) {
        if (isReached) return false;
        settle(target, holder);
        labelOf[target] = named;
        ownerOf[target] = owner;
        return !(type === 'internal' && STORAGE_FIELDS.includes(text));
      }

      const label = routes.labelUnder(holder, named ?? ENTRY);
      // A collection grows even if something else holds its entries too.
      if (isReached && (isNative || (label !== ENTRY && label !== NEW_KEY))) return false;
      const isInDocument = sort === 'attached' && !isReached;
      if (isInDocument && !isNative && (label === ENTRY || label === NEW_KEY)) add(holder, label);
      const route = isInDocument ? add(routes.root, ENTRY) : add(holder, label);
      if (isReached) return false;
      settle(target, route);
      ownerOf[target] = target;
      return true;

      function add(from: Route, by: string): Route {
        const { identity, step } = objects.describe(target, sort as Route['role'], by);
        const route = routes.follow(from, identity, step);
        const held = heldOn(route);
        held.count++;
        if ((nodes.id[target] as number) > held.newestId)
          Object.assign(held, { newestId: nodes.id[target], holderId: nodes.id[owner] });
        return route;
      }
    });
    this.#homes = homes;
    routes.isFirstSnapshot = false;
    return tally;
  }
}
