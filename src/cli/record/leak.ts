// Puts a suspect into words, with names and places from the sources.
import { ENTRY, NEW_KEY, type Route, stepsTo } from '../../profile/leaks/routes';
import type { Suspect } from '../../profile/leaks/suspects';
import type { CodePlace } from '../../profile/snapshot/code-places';

/** An entry of `leaks` in the output of `--json`. */
export interface Leak {
  kind: Suspect['kind'];
  /** The event and its target, the property, or the class. */
  name: string;
  /** `file:line` of the handler, or of the code that adds to the collection. Empty if there is none. */
  where: string;
  perRepeat: number;
  bytesPerRepeat: number;
  /** What holds it, from a root. */
  path: string[];
  /** The function that the browser will call. */
  handler?: string;
  /** The places of the calls that led to `where`, innermost first. */
  callers?: string[];
}

/** What the page itself said about a suspect. */
export interface Findings {
  event?: string;
  calls?: CodePlace[];
}

export interface Sources {
  /** The function as it was written. */
  original(place: CodePlace): CodePlace;
  /** The variable on which a method is called at this place, as it was written. */
  receiverAt(call: CodePlace, minifiedName: string): string | undefined;
}

const MOST_CALLERS = 4;

export const lineOf = ({ url, line }: CodePlace) => (url ? `${url}:${line + 1}` : '');

const isGlobal = ({ className }: Route) => /^Window$|GlobalScope\b/.test(className);

/** The browser caches some of its objects under private symbols. */
const isNamed = ({ label }: Route) => label !== ENTRY && !/^\.<symbol \w+#/.test(label);

const functionName = ({ name }: CodePlace) => (name ? `${name}()` : '(anonymous)');

function classOf({ className, place, role }: Route, sources: Sources): string {
  if (!place || role !== 'script') return role === 'detached' ? `detached ${className}` : className;
  const original = sources.original(place);
  return className === 'Function' ? functionName(original) : original.name || className;
}

/** A path starts in the engine, and the page's own part begins at its global object. */
function fromGlobal(steps: Route[]): Route[] {
  const start = steps.findLastIndex(isGlobal);
  return steps.slice(Math.max(start, 0));
}

export function placesOf(calls: CodePlace[], sources: Sources): Pick<Leak, 'where' | 'callers'> {
  const [where = '', ...callers] = new Set(calls.map((call) => lineOf(sources.original({ ...call, name: '' }))));
  return { where, callers: callers.slice(0, MOST_CALLERS) };
}

export function describeLeak(suspect: Suspect, { event, calls = [] }: Findings, sources: Sources): Leak {
  const { kind, holder, entries, perRepeat, bytesPerRepeat } = suspect;
  // A map's values say more than its keys.
  const entry = entries.find(({ className }) => className !== '(string)') ?? entries[0];
  const steps = fromGlobal(stepsTo(entry ?? holder));
  const named = steps.findLast((route) => isNamed(route) && route.label !== NEW_KEY);
  const isVariable = named === holder && !holder.label.startsWith('.');
  const variable = isVariable && calls[0] ? sources.receiverAt(calls[0], holder.label) : undefined;
  const labelOf = (route: Route) => (route === holder && variable) || route.label;
  const path = steps.map((route) =>
    isGlobal(route) || !isNamed(route) ? classOf(route, sources) : `${labelOf(route)} ${classOf(route, sources)}`,
  );
  // With no call to go by, the nearest code is the entry's own, or that of what holds it.
  const nearest = [...entries, ...steps.toReversed()].find(({ place }) => place?.url)?.place;
  const code = nearest && sources.original(nearest);
  const base = { kind, where: code ? lineOf(code) : '', perRepeat, bytesPerRepeat, path };

  if (kind === 'listener' || kind === 'timer' || kind === 'observer') {
    const handler = entry?.place ? functionName(sources.original(entry.place)) : '(unknown)';
    const names = {
      listener: `${event ?? 'an event'} on ${holder.className.replace(/^(HTML)?Document$|^Window$/, (name) => name.replace('HTML', '').toLowerCase())}`,
      timer: `${entry?.className === 'DOMTimer' ? 'setInterval or setTimeout' : 'a frame or idle callback'}`,
      observer: entry?.className ?? '',
    };
    return { ...base, name: names[kind], handler };
  }
  const [owner, held] = [classOf(holder, sources), entry && classOf(entry, sources)];
  const property = named && !isGlobal(named) ? labelOf(named).replace(/^\./, '') : '';
  const collection = property || (entry?.label === NEW_KEY ? 'properties' : 'entries');
  const name =
    kind === 'collection' || !held
      ? `${collection} (${owner}${held ? ` of ${held}` : ''})`
      : `${kind === 'detached' ? entries.find(({ role }) => role === 'detached')?.className : held}${property && ` in ${property}`}`;
  return { ...base, name, ...(calls.length > 0 && placesOf(calls, sources)) };
}
