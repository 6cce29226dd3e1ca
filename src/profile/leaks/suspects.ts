// Finds the routes on which a heap keeps growing. Only the one nearest the root is a cause: the rest hang from it.
import type { CallerKind } from '../snapshot/code-places';
import { type Counts, keepsGrowing, type Pace, rateOf } from './pace';
import type { Held, RouteCounts } from './route-counter';
import { childrenOf, ENTRY, isEntry, NEW_KEY, type Route, type Routes, stepsTo } from './routes';

export interface Suspect {
  kind: CallerKind | 'collection' | 'detached' | 'object';
  /** The listener's target, or the collection. */
  holder: Route;
  /** What piles up there, heaviest first. Empty if it is numbers or text, which are no objects. */
  entries: Route[];
  /** The holder's id in the last snapshot. */
  holderId: number;
  /** No other object is held in the same way, so that one object's growth is all the growth. */
  hasOneHolder: boolean;
  perRepeat: number;
  bytesPerRepeat: number;
  /** The snapshots leave it in doubt, and only watching the holder can tell whether it grows. */
  needsProof: boolean;
}

const CALLERS = ['listener', 'timer', 'observer'];
const GROWS_IN_PLACE = ['(string)', 'Array', 'ArrayBuffer', 'Map', 'Set'];
const LEAST_BYTES = 1024;

/** The browser keeps these until they are closed, whether or not the page has a reference. */
export const KEPT_OPEN = ['WebSocket', 'EventSource', 'Worker', 'RTCPeerConnection'];

export const isCallerKind = (kind: string): kind is CallerKind => CALLERS.includes(kind);

const isCaller = (route: Route): route is Route & { role: CallerKind } => isCallerKind(route.role);
const isBrowsersText = ({ className, label }: Route) => className === '(string)' && label === ENTRY;
const sum = (all: Counts[]): Counts => all.reduce((a, b) => [a[0] + b[0], a[1] + b[1], a[2] + b[2]], [0, 0, 0]);

export function findSuspects(
  routes: Routes,
  routeCounts: [RouteCounts, RouteCounts, RouteCounts],
  pace: Pace,
): Suspect[] {
  const read = (field: keyof Held) => (route: Route) =>
    routeCounts.map((onRoutes) => onRoutes[route.index]?.[field] ?? 0) as Counts;
  const [countsOf, ownBytesOf] = [read('count'), read('bytes')];
  const grows = (route: Route) => keepsGrowing(countsOf(route), pace);
  const isConstant = (route: Route) => countsOf(route).every((count, _, [first]) => count > 0 && count === first);
  const residentsOf = read('residents');
  /** Objects that were once held on this way live on in another leak, and what they hold is still counted here. */
  const hasLodgers = (route: Route) =>
    residentsOf(route)[2] > Math.max(1, residentsOf(route)[0]) &&
    stepsTo(route).some((step) => !grows(step) && residentsOf(step)[2] > Math.max(...countsOf(step)));
  const bytesRates = routes.all.map((route) => rateOf(ownBytesOf(route), pace));
  for (const { index, parent } of routes.all.toReversed())
    if (parent) (bytesRates[parent.index] as number) += bytesRates[index] as number;
  const bytesRateOf = ({ index }: Route) => Math.max(0, bytesRates[index] as number);

  const suspects: Suspect[] = [];
  function accuse(kind: Suspect['kind'], holder: Route, entries: Route[], needsProof = false): void {
    const [heaviest] = entries.sort((a, b) => bytesRateOf(b) - bytesRateOf(a));
    suspects.push({
      kind,
      holder,
      entries,
      holderId: heaviest ? read('holderId')(heaviest)[2] : read('newestId')(holder)[2],
      hasOneHolder: countsOf(holder)[2] === 1,
      perRepeat: entries.reduce((most, entry) => Math.max(most, rateOf(countsOf(entry), pace)), 0),
      bytesPerRepeat: (heaviest ? entries : [holder]).reduce((total, route) => total + bytesRateOf(route), 0),
      needsProof,
    });
  }

  /** The browser keeps what is open, and a media query for the sake of its listeners. The rest is its bookkeeping. */
  function accuseKeptByBrowser(route: Route): void {
    if (KEPT_OPEN.includes(route.className)) accuse('object', route.parent as Route, [route]);
    else for (const caller of childrenOf(route).filter(isCaller).filter(grows)) accuse(caller.role, route, [caller]);
  }

  function accuseContents(holder: Route, children: Route[], growing: Route[]): void {
    // What takes the place of something else is no growth. Entries of many classes may each grow too slowly to show.
    const alike = (label: string) => children.filter((child) => child.label === label || label === NEW_KEY);
    const labels = [...new Set(children.map(({ label }) => label))];
    const entries = labels
      .filter((label) => isEntry(label) || growing.some((route) => route.label === label))
      .filter((label) => keepsGrowing(sum(alike(label).map(countsOf)), pace))
      .flatMap((label) => children.filter((child) => child.label === label && rateOf(countsOf(child), pace) > 0));
    if (entries.length > 0) {
      const isCollection = entries.some(({ label }) => isEntry(label));
      const hasNodes = entries.some(({ role }) => role === 'detached');
      accuse(hasNodes ? 'detached' : isCollection ? 'collection' : 'object', holder, entries, hasLodgers(holder));
      for (const entry of entries) settled.add(entry);
    } else if (GROWS_IN_PLACE.includes(holder.className) && !isBrowsersText(holder)) {
      const isSteady = keepsGrowing(ownBytesOf(holder), pace, LEAST_BYTES);
      // An array takes room in leaps.
      const mayBe =
        holder.className === 'Array' && pace.unit === 'repeat' && countsOf(holder).every((count) => count === 1);
      if (isSteady || (mayBe && rateOf(ownBytesOf(holder), pace) > 0))
        accuse(/string|Buffer/.test(holder.className) ? 'object' : 'collection', holder, [], !isSteady);
    }
  }

  /** What all the objects of a pile have in common, such as their module's variables, may have a leak of its own. */
  function sharedUnder(pile: Route): Route[] {
    const parts = [pile];
    const shared: Route[] = [];
    for (const part of parts) for (const child of childrenOf(part)) (isConstant(child) ? shared : parts).push(child);
    return shared;
  }

  const settled = new Set<Route>();
  const queue = [routes.root];
  for (const holder of queue) {
    const children = childrenOf(holder);
    const growing = children.filter(grows);
    const isPages = ({ label }: Route) => holder.role === 'script' || label !== ENTRY;
    for (const route of growing) {
      settled.add(route);
      if (isPages(route)) continue;
      if (isCaller(route)) accuse(route.role, holder, [route]);
      else if (route.role === 'browser') accuseKeptByBrowser(route);
    }
    if (holder.parent) accuseContents(holder, children.filter(isPages), growing);
    for (const next of children.flatMap((child) => (settled.has(child) ? sharedUnder(child) : child))) queue.push(next);
  }
  return suspects;
}
