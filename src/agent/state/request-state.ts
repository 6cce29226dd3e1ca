// The frame's requests, of which the worker tells it, and which of them the page also makes by itself.
import type { RequestEnd, RequestStart, RunningRequest } from '../protocol';
import { couldCarryFile, hasFailed, isStore, isWrite, type Transfer } from '../rules/observations';
import { inProgressUntil, NEXT_PIECE_MS } from '../rules/progress';
import type { FrameEvent, Request } from './events';
import { causeOf, type Gesture, type GestureState, isCommand, isTyping, SAME_GESTURE_MS } from './gesture-state';

const MOST_REMEMBERED = 200;
const LONGEST_SHAPE = 300;
/** An address that is used this often with no gesture in between is being polled. */
const POLLS = 3;

export interface RequestState {
  readonly all: readonly Request[];
  readonly origin: string;
  /** The registrable domain of the origin, once the worker has said. Until then only its own host counts. */
  readonly site: string | null;
  readonly address: string;
  readonly startedAt: number;
  /** Endpoints that the page uses with no command behind it. A write to one proves nothing. */
  readonly routine: readonly string[];
  /** The shapes of requests that came with no gesture at all, and of those that kept coming. */
  readonly unasked: readonly string[];
  readonly polled: readonly string[];
  /** The unasked shapes since the last gesture, once for each time. */
  readonly lately: readonly string[];
  /** The shapes of the writes to its own site that have succeeded. */
  readonly working: readonly string[];
}

export const endpointOf = (url: string) => url.replace(/\/?([?#].*)?$/s, '');

/** What requests of one sort have in common. Ids and times are left out, but not the query: many sites route by it. */
export function shapeOf({ method, url }: Pick<Transfer, 'method' | 'url'>): string {
  const address = url.slice(0, LONGEST_SHAPE).replace(/#.*/s, '');
  const parts = address.split(/([/?&=])/).map((part, index) => (index > 4 && /\d/.test(part) ? '#' : part));
  return `${isWrite({ method }) ? 'write' : 'read'} ${parts.join('')}`;
}

const including = (list: readonly string[], item: string) =>
  list.includes(item) || list.length >= MOST_REMEMBERED ? list : [...list, item];

const repeatedIn = (items: readonly string[]) =>
  [...new Set(items.filter((item, index) => items.indexOf(item) < index))].slice(0, MOST_REMEMBERED);

/** `fetched` is what the page has asked for so far. What it fetches once, as it starts, is no routine. */
export function firstRequests(origin: string, address: string, at: number, fetched: readonly string[]): RequestState {
  // The page's record of its requests does not give their methods.
  const shapes = fetched.flatMap((url) => ['GET', 'POST'].map((method) => shapeOf({ method, url })));
  const [routine, unasked] = [repeatedIn(fetched.map(endpointOf)), repeatedIn(shapes)];
  return { all: [], origin, site: null, address, startedAt: at, routine, unasked, polled: [], lately: [], working: [] };
}

export function isOwnSite({ origin, site }: RequestState, url: string): boolean {
  const host = URL.parse(url)?.hostname;
  return host === URL.parse(origin)?.hostname || (site !== null && `.${host}`.endsWith(`.${site}`));
}

export const isPolled = ({ polled }: RequestState, request: Request) => polled.includes(shapeOf(request));

/** The site answered it, and it is no request of the page's own that only happened to follow a gesture. */
export function wasHeard(state: RequestState, request: Request): boolean {
  if (!request.isOwnSite || request.outcome !== 'succeeded' || isPolled(state, request)) return false;
  return request.isAtOnce || !state.unasked.includes(shapeOf(request));
}

/** A write that failed where the like had succeeded. */
export const isLostWrite = ({ working }: RequestState, request: Request) =>
  hasFailed(request) && working.includes(shapeOf(request));

/** Most requests bear on no verdict, and a busy page must not be judged again for each. */
export const matters = (request: Request) =>
  inProgressUntil(request) > 0 ||
  isStore(request) ||
  couldCarryFile(request) ||
  (request.isOwnSite && request.follows !== undefined);

/** The user's requests that are under way, without their addresses. Each is dated by the action behind it. */
export const runningRequests = ({ all }: RequestState, now: number): RunningRequest[] =>
  all
    .filter((request) => request.endedAt === null && inProgressUntil(request) > now)
    .map(({ id, method, contentType, causedAt, startedAt }) => ({
      id,
      method,
      contentType,
      at: causedAt ?? startedAt,
    }));

function causeOfLastPiece({ all }: RequestState, at: number): number | null {
  const isLastPiece = ({ causedAt, endedAt }: Request) =>
    causedAt !== null && endedAt !== null && Math.abs(at - endedAt) <= NEXT_PIECE_MS;
  return all.findLast(isLastPiece)?.causedAt ?? null;
}

function started(state: RequestState, { at, ...request }: RequestStart, gesture: Gesture | undefined): Request {
  const isRoutine = state.routine.includes(endpointOf(request.url));
  const isAtOnce = gesture !== undefined && at <= gesture.until + SAME_GESTURE_MS;
  const mayCause = gesture !== undefined && !isTyping(gesture) && gesture.kind !== 'escape';
  const isCaused = mayCause && (!isRoutine || (isWrite(request) && isAtOnce));
  const mayBePiece = !isRoutine || isWrite(request);
  return {
    ...request,
    isOwnSite: isOwnSite(state, request.url),
    isRoutine,
    startedAt: at,
    endedAt: null,
    outcome: 'pending',
    causedAt: isCaused ? gesture.at : mayBePiece ? causeOfLastPiece(state, at) : null,
    follows: gesture?.id,
    isAtOnce,
    isCaused,
  };
}

/** Many sites answer a save by sending the page on to what was saved. Any other redirect is a failure. */
function ended(request: Request, { at, url, succeeded }: RequestEnd, address: string): Request {
  const arrivedAt = endpointOf(url);
  if (!succeeded) return { ...request, endedAt: at, outcome: 'failed' };
  return arrivedAt === endpointOf(request.url) || arrivedAt === endpointOf(address)
    ? { ...request, endedAt: at, outcome: 'succeeded' }
    : { ...request, endedAt: at, outcome: 'redirected', redirectedTo: arrivedAt };
}

/** The requests that an event begins or changes, as it leaves them. */
export function requestsAfter(state: RequestState, event: FrameEvent, gestures: GestureState): Request[] {
  const known = (id: string) => state.all.findLast((request) => request.id === id);
  switch (event.type) {
    case 'request-started':
      return known(event.request.id) ? [] : [started(state, event.request, causeOf(gestures, event.request.at))];
    case 'request-resumed':
      return [{ ...started(state, { ...event.request, url: state.origin }, undefined), causedAt: event.request.at }];
    case 'request-ended': {
      const request = known(event.request.id);
      return request?.endedAt === null ? [ended(request, event.request, state.address)] : [];
    }
    case 'address-changed':
      return state.all
        .filter(({ outcome, redirectedTo }) => outcome === 'redirected' && redirectedTo === endpointOf(event.address))
        .map((request) => ({ ...request, outcome: 'succeeded' }));
    default:
      return [];
  }
}

function afterStart(state: RequestState, request: Request, gestures: GestureState): RequestState {
  const gesture = gestures.all.findLast(({ id }) => id === request.follows);
  const wasAsked =
    gesture && (!isWrite(request) || (request.isCaused && (isCommand(gesture) || gesture.kind === 'choose')));
  // One from before the agent has been counted by its timing entry.
  const isRoutine = !wasAsked && request.startedAt > state.startedAt;
  const oldest =
    state.all.length < MOST_REMEMBERED
      ? undefined
      : state.all.find((earlier) => inProgressUntil(earlier) < request.startedAt);
  return {
    ...state,
    all: [...state.all.filter((earlier) => earlier !== oldest), request],
    routine: isRoutine ? including(state.routine, endpointOf(request.url)) : state.routine,
  };
}

function afterSuccess(state: RequestState, request: Request): RequestState {
  const shape = shapeOf(request);
  const working = isWrite(request) ? including(state.working, shape) : state.working;
  if (request.follows !== undefined || request.causedAt !== null) return { ...state, working };
  const lately = [...state.lately, shape].slice(-MOST_REMEMBERED);
  const isPoll = lately.filter((other) => other === shape).length >= POLLS;
  const polled = isPoll ? including(state.polled, shape) : state.polled;
  return { ...state, working, lately, polled, unasked: including(state.unasked, shape) };
}

export function nextRequests(state: RequestState, event: FrameEvent, gestures: GestureState): RequestState {
  switch (event.type) {
    case 'site-named':
      return { ...state, site: event.site };
    case 'address-changed':
      return { ...state, address: event.address };
    case 'gesture':
      return state.lately.length > 0 ? { ...state, lately: [] } : state;
    case 'request': {
      const { request } = event;
      const index = state.all.findLastIndex(({ id }) => id === request.id);
      if (index < 0) return afterStart(state, request, gestures);
      const next = { ...state, all: state.all.with(index, request) };
      return request.isOwnSite && request.outcome === 'succeeded' ? afterSuccess(next, request) : next;
    }
    default:
      return state;
  }
}
