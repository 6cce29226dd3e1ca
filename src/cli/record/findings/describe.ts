// Puts a suspect into words, with the names that its sources use.
import { ENTRY, NEW_KEY, type Route, stepsTo } from '../../../profile/leaks/routes';
import { isCallerKind, KEPT_OPEN, type Suspect } from '../../../profile/leaks/suspects';
import type { CodePlace } from '../../../profile/snapshot/code-places';
import type { Leak } from '../../leaks-api';
import type { Sources } from './places';

export type LeakDescription = Pick<Leak, 'kind' | 'name' | 'path' | 'handler'>;

const isGlobal = ({ className }: Route) => /^(Window|global)$|GlobalScope\b/.test(className);

/** The browser caches some of its objects under private symbols. */
const isNamed = ({ label }: Route) => label !== ENTRY && !/^\.<symbol \w+#/.test(label);

const functionName = (name: string) => (name ? `${name}()` : '(anonymous)');

function classOf({ className, place, role }: Route, sources: Sources): string {
  if (!place || role !== 'script') return role === 'detached' ? `detached ${className}` : className;
  const name = sources.nameOf(place);
  return className === 'Function' ? functionName(name) : name || className;
}

/** A path starts in the engine, and the page's own part begins at its global object. */
function fromGlobal(steps: Route[]): Route[] {
  const start = steps.findLastIndex(isGlobal);
  return steps.slice(Math.max(start, 0));
}

/** A map's values say more than its keys. */
export const chiefEntryOf = ({ entries }: Suspect) =>
  entries.find(({ className }) => className !== '(string)') ?? entries[0];

/** The code whose names a description uses. */
export const placesIn = ({ holder, entries }: Suspect) =>
  [...stepsTo(holder), ...entries].flatMap(({ place }) => place ?? []);

/** `seen` is what the page itself said: a listener's event, and the call that adds to a collection. */
export function describe(
  suspect: Suspect,
  sources: Sources,
  seen: { event?: string; call?: CodePlace } = {},
): LeakDescription {
  const { kind, holder, entries } = suspect;
  const entry = chiefEntryOf(suspect);
  const steps = fromGlobal(stepsTo(entry ?? holder));
  const named = steps.findLast((route) => isNamed(route) && route.label !== NEW_KEY);
  const isVariable = named === holder && !holder.label.startsWith('.');
  const variable = isVariable && seen.call ? sources.receiverAt(seen.call, holder.label) : undefined;
  const labelOf = (route: Route) => (route === holder && variable) || route.label;
  const path = steps.map((route) =>
    isGlobal(route) || !isNamed(route) ? classOf(route, sources) : `${labelOf(route)} ${classOf(route, sources)}`,
  );

  if (isCallerKind(kind)) {
    const handler = entry?.place ? functionName(sources.nameOf(entry.place)) : '(unknown)';
    const names = {
      listener: `${seen.event ?? 'an event'} on ${holder.className.replace(/^(HTML)?Document$|^Window$/, (name) => name.replace('HTML', '').toLowerCase())}`,
      timer: entry?.className === 'DOMTimer' ? 'setInterval or setTimeout' : 'a frame or idle callback',
      observer: entry?.className ?? '',
    };
    return { kind, name: names[kind], path, handler };
  }
  if (entry && kind === 'object' && KEPT_OPEN.includes(entry.className)) return { kind, name: entry.className, path };
  const [owner, held] = [classOf(holder, sources), entry && classOf(entry, sources)];
  const property = named && !isGlobal(named) ? labelOf(named).replace(/^\./, '') : '';
  const collection = property || (entry?.label === NEW_KEY ? 'properties' : 'entries');
  const name =
    kind === 'collection' || !held
      ? `${collection} (${owner}${held ? ` of ${held}` : ''})`
      : `${kind === 'detached' ? entries.find(({ role }) => role === 'detached')?.className : held}${property && ` in ${property}`}`;
  return { kind, name, path };
}
