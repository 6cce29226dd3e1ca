// What grows, and how to ask the page who adds to it. Each sort of thing is asked about in its own way.
import { anchorOf, isChain } from '../../profile/leaks/anchor';
import type { ObjectFacts } from '../../profile/leaks/object-facts';
import type { Route } from '../../profile/leaks/routes';
import { isCallerKind, KEPT_OPEN, type Suspect } from '../../profile/leaks/suspects';
import { type CodePlace, positionOf } from '../../profile/snapshot/code-places';
import type { PilingElements } from './elements';
import { chiefEntryOf, describe, placesIn } from './findings/describe';
import { gave, type Pile } from './findings/finding';
import type { Sources } from './findings/places';
import type { CallerWatch } from './in-page/watch-callers';
import { eventsOf, ifPossible, objectWithId, parentOfLast } from './live-objects';
import type { PilingUrls } from './object-urls';
import type { HeapSuspects } from './snapshots';
import type { Target } from './targets';
import type { Addition, Seen, Watch, Watches } from './watches';

export interface Lead {
  targets: Target[];
  /** The code that its description names. */
  places: CodePlace[];
  /** In the heap, if it is there. */
  entries?: { facts: ObjectFacts; routes: Route[] };
  watches: Watch[];
  /** It has none if the watch has shown that it does not grow. */
  pilesFrom(seen: Seen, sources: Sources): Omit<Pile, 'number'>[];
}

const PLAIN = {
  heapBytesPerRepeat: 0,
  outsideBytesPerRepeat: 0,
  share: 1,
  code: undefined,
  isOnDetached: false,
  isCopied: false,
};
const TIMERS = /^(set|request)[A-Z]/;

const classKeptBy = ({ kind, entries: [entry] }: Suspect) =>
  entry && (kind === 'observer' || (kind === 'object' && KEPT_OPEN.includes(entry.className)))
    ? entry.className
    : undefined;

/** The browser keeps it, and no collection of the page's. */
const isRegistered = (suspect: Suspect) => isCallerKind(suspect.kind) || classKeptBy(suspect) !== undefined;

const leadTo = ({ heap, facts }: HeapSuspects, suspect: Suspect) => ({
  targets: heap.targets,
  places: placesIn(suspect),
  entries: { facts, routes: suspect.entries },
});

async function heldLead(found: HeapSuspects, suspect: Suspect, watches: Watches, isScripted: boolean): Promise<Lead> {
  const { heap, facts } = found;
  const anchor = anchorOf(facts, suspect);
  const shape = isChain(suspect) ? 'list' : 'collection';
  const holder = await objectWithId(heap, anchor?.id ?? suspect.holderId);
  const entry = chiefEntryOf(suspect);
  return {
    ...leadTo(found, suspect),
    watches: [await watches.onHolder(holder, heap.targets, { shape, keys: anchor?.keys ?? [] })],
    pilesFrom({ gained, additions }, sources) {
      const isMeasured = isScripted && anchor && suspect.hasOneHolder && gained !== undefined;
      if (isMeasured ? gained <= 0 : suspect.needsProof) return [];
      const pile = {
        ...PLAIN,
        describe: (call?: CodePlace) => describe(suspect, sources, { call }),
        perRepeat: isMeasured ? gained : suspect.perRepeat,
        heapBytesPerRepeat: suspect.bytesPerRepeat,
        code: entry?.className === 'Function' ? entry.place : undefined,
        isCopied: shape === 'collection' && Boolean(anchor?.keys.length),
        additions,
      };
      return [pile];
    },
  };
}

/** Those that gave the browser this very function. A monitoring library may have wrapped it, and then any may have. */
function additionsOf(code: CodePlace | undefined, candidates: Addition[], allCode: CodePlace[]): Addition[] {
  const exact = candidates.filter((addition) => gave(addition, code));
  const isLasting = ({ label }: Addition) => !TIMERS.test(label) || label === 'setInterval';
  if (exact.length > 0) return exact;
  return candidates.filter((addition) => isLasting(addition) && !allCode.some((other) => gave(addition, other)));
}

export interface LeadOptions {
  watches: Watches;
  isScripted: boolean;
  /** What each worker that has started in the run takes, on average. */
  workerBytes: number;
}

/** Also gives the events of the listeners, by their handler's position. */
export async function leadsInHeap(found: HeapSuspects, { watches, isScripted, workerBytes }: LeadOptions) {
  const { heap, suspects } = found;
  const registered = await Promise.all(
    suspects.filter(isRegistered).map(async (suspect) => {
      const code = isCallerKind(suspect.kind) ? suspect.entries[0]?.place : undefined;
      const target = suspect.kind === 'listener' ? await objectWithId(heap, suspect.holderId) : undefined;
      return { suspect, code, events: (await ifPossible(target && eventsOf(target, code))) ?? [] };
    }),
  );
  const wanted: CallerWatch = {
    events: registered.flatMap(({ events }) => events),
    classes: [...new Set(registered.flatMap(({ suspect }) => classKeptBy(suspect) ?? []))],
    hasTimers: registered.some(({ suspect }) => suspect.kind === 'timer'),
  };
  const callerWatches = registered.length > 0 ? await watches.onCallers(heap.targets, wanted) : [];
  const allCode = registered.flatMap(({ code }) => code ?? []);

  const leads = registered.map(
    ({ suspect, code, events }): Lead => ({
      ...leadTo(found, suspect),
      watches: callerWatches,
      pilesFrom: ({ additions }, sources) =>
        (events.length > 0 ? events : [undefined]).map((event, _, all) => {
          const isAlike = ({ label }: Addition) =>
            suspect.kind === 'timer' ? TIMERS.test(label) : label === (event ?? classKeptBy(suspect));
          return {
            ...PLAIN,
            describe: () => describe(suspect, sources, { event }),
            perRepeat: suspect.perRepeat,
            heapBytesPerRepeat: suspect.bytesPerRepeat,
            outsideBytesPerRepeat: classKeptBy(suspect) === 'Worker' ? workerBytes * suspect.perRepeat : 0,
            share: 1 / all.length,
            code,
            isOnDetached: suspect.holder.role === 'detached',
            additions: additionsOf(code, additions.filter(isAlike), allCode),
          };
        }),
    }),
  );
  // One at a time, since two suspects may have one anchor.
  for (const suspect of suspects.filter((suspect) => !isRegistered(suspect)))
    leads.push(await heldLead(found, suspect, watches, isScripted));
  const named = registered.flatMap(({ code, events }) =>
    code && events.length > 0 ? [[positionOf(code), events.join(', ')]] : [],
  );
  return { leads, events: Object.fromEntries(named) as Record<string, string> };
}

export async function elementLead(
  { parent, child, perRepeat }: PilingElements,
  { heap, facts, attached }: HeapSuspects,
  page: Target,
  watches: Watches,
): Promise<Lead> {
  const holder = await ifPossible(parentOfLast(page.session, `${parent} > ${child}`));
  const path = ['document', `<${parent}>`, `<${child}>`];
  const describe = () => ({ kind: 'object' as const, name: `<${child}> in <${parent}>`, path });
  return {
    targets: heap.targets,
    places: [],
    entries: { facts, routes: attached.filter(({ className }) => className === `<${child}>`) },
    watches: [await watches.onHolder(holder, heap.targets, { shape: 'elements', keys: [], selector: child })],
    pilesFrom: ({ additions }) => [{ ...PLAIN, describe, perRepeat, additions }],
  };
}

export function objectUrlLead({ target, perRepeat, bytesPerRepeat, additions }: PilingUrls): Lead {
  const describe = () => ({ kind: 'object' as const, name: 'object URL', path: ['URL.createObjectURL()', 'Blob'] });
  return {
    targets: [target],
    places: additions.flatMap(({ calls }) => calls),
    watches: [],
    pilesFrom: () => [{ ...PLAIN, describe, perRepeat, outsideBytesPerRepeat: bytesPerRepeat, additions }],
  };
}
