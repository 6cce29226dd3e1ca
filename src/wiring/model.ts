import { Attribution } from '../aggregators/attribution';
import { aggregateMemoryTrend } from '../aggregators/memory-trend';
import { aggregatePageFlags } from '../aggregators/page-flags';
import { aggregatePriority } from '../aggregators/priority';
import { aggregateOpeners, aggregateRelatedPages } from '../aggregators/related-pages';
import { aggregateReloadHistory } from '../aggregators/reload-history';
import { decorateBackgroundUpdates } from '../decorators/background-updates';
import { decorateWorkers } from '../decorators/frame-samples';
import { decorateLastLoaded } from '../decorators/last-loaded';
import { decorateLastSeen } from '../decorators/last-seen';
import { decorateLeftInput } from '../decorators/left-input';
import { decoratePageLiveState } from '../decorators/page-live-state';
import { decoratePostResults } from '../decorators/post-results';
import { SystemState } from '../decorators/system-state';
import { Registry } from '../embedder/registry';
import { learnedFormat, nothingLearned, RevisitModel } from '../forecast/revisit-model';
import { WritableGraph } from '../graph/private/writable-graph';
import { DiscardLog, LOG_FORMAT } from '../history/discard-log';
import { PageHistory } from '../history/page-history';
import { loadPause } from '../history/pause';
import { TYPED_TEXT_FORMAT, TypedTextNet } from '../history/typed-text';
import { Scenarios } from '../lifecycle/scenarios';
import { DumpManager } from '../memory/dump-manager';
import { footprintProvider, partProviders } from '../memory/dump-providers';
import { ROOM_FORMAT } from '../memory/settled-room';
import { takenMute } from '../policies/loading/mute-policy';
import { keptTab } from '../policies/protections/user-protections';
import { loadSaltedHash } from '../storage/fingerprint';
import { loadValue } from '../storage/stored-value';
import { throttle } from '../time/throttle';
import type { Environment } from './environment';

/** The graph, with all that keeps it filled in. It is empty until the registry's first scan. */
export async function buildModel(environment: Environment) {
  const { clock, session, local, settings, onError } = environment;
  const graph = new WritableGraph(onError);
  const [hash, pauseUntil, logEntries, typed, room] = await Promise.all([
    loadSaltedHash(local),
    loadPause(graph, local),
    loadValue(local, 'log', LOG_FORMAT, []),
    loadValue(session, 'typedText', TYPED_TEXT_FORMAT, []),
    loadValue(session, 'room', ROOM_FORMAT, null),
  ]);
  const history = new PageHistory(graph, clock, { session, local }, environment.runStartedAt, hash, [
    keptTab,
    takenMute,
  ]);
  const [learned] = await Promise.all([
    loadValue(local, 'learned', learnedFormat(hash), nothingLearned(clock.now())),
    history.load(),
  ]);

  const countVisit = decoratePageLiveState(graph, clock);
  decorateLastSeen(graph, environment.wallTime);
  decorateWorkers(graph);
  decorateBackgroundUpdates(graph, clock);
  decoratePostResults(graph);
  aggregatePageFlags(graph);
  decorateLeftInput(graph);
  decorateLastLoaded(graph);
  aggregatePriority(graph);
  aggregateRelatedPages(graph);
  aggregateOpeners(graph);
  aggregateMemoryTrend(graph, clock);
  aggregateReloadHistory(graph, clock);

  const dumps = new DumpManager(clock);
  for (const provider of [footprintProvider(graph), ...partProviders(graph)]) dumps.register(provider);
  const attribution: Attribution = new Attribution(
    graph,
    dumps,
    throttle(() => void attribution.update().catch(onError), 100, clock),
  );

  return {
    graph,
    history,
    pauseUntil,
    countVisit,
    dumps,
    attribution,
    save: async () => void (await Promise.all([session.flush(), local.flush()])),
    registry: new Registry(graph, environment.tabs, history.recall),
    scenarios: new Scenarios(graph, clock, environment.typedAt),
    systemState: new SystemState(graph, clock, environment.system, () => settings().keepFreeMB, room),
    log: new DiscardLog(graph, logEntries, environment.wallTime, () => void local.flush()),
    typedText: new TypedTextNet(
      graph,
      typed,
      () => settings().keepTypedText,
      () => session.problem === null,
    ),
    revisits: new RevisitModel(graph, clock, learned, hash),
  };
}

export type Model = Awaited<ReturnType<typeof buildModel>>;
