import { CachedDocuments } from '../inspection/cached-documents';
import { FrameReports } from '../inspection/frame-reports';
import { PageInspector } from '../inspection/page-inspector';
import { MEASUREMENTS_FORMAT, ProcessMetrics } from '../inspection/process-metrics';
import { restorePlaces } from '../inspection/reading-places';
import { Sampler } from '../inspection/sampler';
import { otherProcessesProvider } from '../memory/dump-providers';
import { siteMatcher } from '../settings/site-list';
import { loadValue } from '../storage/stored-value';
import type { Environment } from './environment';
import type { Model } from './model';

/** Every call into a page or a process goes through these. */
export async function buildInspection(environment: Environment, model: Model) {
  const { clock, session, scripts, processes, settings, mechanisms, readSurroundings, onError } = environment;
  const { graph, registry, attribution, systemState, dumps, typedText } = model;
  const measurements = await loadValue(session, 'measurements', MEASUREMENTS_FORMAT, []);
  dumps.register(otherProcessesProvider(graph, measurements.get));
  const metrics = processes && new ProcessMetrics(graph, clock, processes, measurements);
  const reports = new FrameReports(graph, clock, scripts);
  const isIgnored = (url: string) => siteMatcher(settings().ignoreSites)(url);
  restorePlaces(graph, scripts, isIgnored);
  const inspector = new PageInspector({
    graph,
    clock,
    reports,
    scripts,
    isIgnored,
    canFreeze: Boolean(mechanisms.setFrozen),
    cachedDocuments: new CachedDocuments(graph, clock, scripts, isIgnored),
    wantsText: (page) => typedText.wants(page),
    onTypedText: (frame, typed) => typedText.hold(frame, typed),
  });
  const sampler = new Sampler({
    graph,
    clock,
    registry,
    attribution,
    systemState,
    inspector,
    scripts,
    metrics,
    readSurroundings,
    onError,
  });
  return { reports, inspector, sampler };
}

export type Inspection = Awaited<ReturnType<typeof buildInspection>>;
