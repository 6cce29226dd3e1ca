import { type HeapGraph, NUMBERED_EDGES, newerThan, nodesWhere, perString, ROOT, walk } from '../snapshot/heap-graph';
import { type Chain, chainsFrom } from './chains';
import type { ObjectFacts } from './object-facts';
import { pageObjects } from './page-objects';
import { ENTRY, isEntry, isWithin, NEW_KEY, type Route, Routes } from './routes';

/** What one snapshot has on a route. */
export interface Held {
  count: number;
  /** How many objects have their home here. One that was here once stays, even after another has taken its place. */
  residents: number;
  /** Of those objects and their storage, without what they hold. */
  bytes: number;
  /** The snapshot's ids for the newest of them, and for what holds it. */
  newestId: number;
  holderId: number;
}

/** By the index of a route. */
export type RouteCounts = (Held | undefined)[];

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
  #isNewId: ((id: number) => boolean) | undefined;
  /** Of the latest snapshot. */
  facts: ObjectFacts | undefined;

  /** For when the next snapshot is of another run, whose ids mean other objects. */
  forgetObjects(): void {
    this.#homes.clear();
    this.#isNewId = () => false;
  }

  count(graph: HeapGraph): RouteCounts {
    const { nodeCount, nodes, edges, edgeTypes } = graph;
    const { routes } = this;
    const objects = pageObjects(graph);
    const onRoutes: RouteCounts = [];
    const homes = new Map<number, Route>();
    // For each node that has been reached: the route that its references extend, the last name on the way to it, and
    // the object that it is, or is a part of.
    const routeOf = new Array<Route | undefined>(nodeCount);
    const labelOf = new Array<string | undefined>(nodeCount);
    const ownerOf = new Uint32Array(nodeCount);
    /** The route on which the shortest way counted each object. */
    const reachedOn = new Array<Route | undefined>(nodeCount);
    const isNewId = this.#isNewId ?? newerThan(graph);
    const facts: ObjectFacts = {
      graph,
      holds: new Uint8Array(edges.target.length),
      routeOf,
      parentOf: new Uint32Array(nodeCount),
      nameOf: new Array(nodeCount),
      counted: { nodes: [], routes: [] },
      chainHolders: new Map(),
      isNew: (node) => isNewId(nodes.id[node] as number),
    };
    const textOf = perString(graph, (text) => text.slice(0, LONGEST_LABEL));
    const isDebuggers = perString(graph, (text) => HOLDS_NOTHING.test(text));
    const tableOf = perString(graph, (text) => Number(WEAK_MAP_TABLE.exec(text)?.[1] ?? -1));

    function heldOn({ index }: Route): Held {
      onRoutes[index] ??= { count: 0, residents: 0, bytes: 0, newestId: 0, holderId: 0 };
      return onRoutes[index];
    }
    const settle = (node: number, route: Route) => {
      const id = nodes.id[node] as number;
      const home = this.#homes.get(id) ?? route;
      homes.set(id, home);
      routeOf[node] = home;
      heldOn(home).bytes += nodes.size[node] as number;
      return home;
    };
    function routeTo(node: number, from: Route, label: string): Route {
      const { identity, step } = objects.describe(node, objects.sort(node) as Route['role'], label);
      return routes.follow(from, identity, step);
    }
    function add(node: number, route: Route, owner: number): Route {
      const held = heldOn(route);
      held.count++;
      facts.counted.nodes.push(node);
      facts.counted.routes.push(route.index);
      if ((nodes.id[node] as number) > held.newestId)
        Object.assign(held, { newestId: nodes.id[node], holderId: nodes.id[owner] });
      return route;
    }
    /** Counts the links that were reached from elsewhere. */
    function addChain({ holder, headName, linkName, links: [head, ...rest] }: Chain): void {
      const from = routeOf[holder] as Route;
      const first = routeTo(head, from, routes.labelUnder(from, `.${textOf(headName)}`));
      if (first.parent !== from || first.label === NEW_KEY) return;
      const further = routeTo(head, first, `.${textOf(linkName)}`);
      if (reachedOn[head] !== first) add(head, first, holder);
      for (const link of rest) {
        if (reachedOn[link] !== further) add(link, further, holder);
        // A former head is still in its chain, whichever way to it is shortest.
        if (routeOf[link] === first && !isWithin(reachedOn[link], first)) heldOn(first).residents--;
      }
      facts.chainHolders.set(further, { node: holder, key: graph.strings.at(headName) });
    }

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
      facts.holds[edge] = 1;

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
      if (isReached && (isNative || !isEntry(label))) return false;
      const isInDocument = sort === 'attached' && !isReached;
      if (isInDocument && !isNative && isEntry(label)) add(target, routeTo(target, holder, label), owner);
      const route = add(
        target,
        isInDocument ? routeTo(target, routes.root, ENTRY) : routeTo(target, holder, label),
        owner,
      );
      if (isReached) return false;
      const home = settle(target, route);
      // The former head of a chain has only moved down it.
      if (home === route || !isWithin(route, home)) heldOn(home).residents++;
      reachedOn[target] = route;
      ownerOf[target] = target;
      facts.parentOf[target] = owner;
      facts.nameOf[target] = named;
      return true;
    });
    const isOnlyOne = (node: number) => onRoutes[reachedOn[node]?.index ?? -1]?.count === 1 && objects.isPlain(node);
    const areAlike = (a: number, b: number) => reachedOn[b] !== undefined && objects.areAlike(a, b);
    for (const chain of chainsFrom(graph, nodesWhere(graph, isOnlyOne), areAlike)) addChain(chain);
    this.#homes = homes;
    this.#isNewId = isNewId;
    this.facts = facts;
    routes.isFirstSnapshot = false;
    return onRoutes;
  }
}
