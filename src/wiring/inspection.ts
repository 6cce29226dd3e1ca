import { CachedDocuments } from '../inspection/cached-documents';
import { FrameReports } from '../inspection/frame-reports';
import { PageInspector } from '../inspection/page-inspector';
import { MEASUREMENTS_FORMAT, ProcessMetrics } from '../inspection/process-metrics';
import { restorePlaces } from '../inspection/reading-places';
import { Sampler } from '../inspection/sampler';
import { otherProcessesProvider } from '../memory/dump-providers';
import { siteMatcher } from '../settings/site-list';
import { loadValue } from '../storage/stored-value';
import type { Model } from './model';

/** Every call into a page or a process goes through these. */
export async function buildInspection(model: Model) {
  const { graph, clock, scripts, processes } = model;
  const measurements = await loadValue(model.session, 'measurements', MEASUREMENTS_FORMAT, []);
  model.dumps.register(otherProcessesProvider(graph, measurements.get));
  const metrics = processes && new ProcessMetrics(graph, processes, measurements);
  const reports = new FrameReports(graph, clock, scripts);
  const isIgnored = (url: string) => siteMatcher(model.settings().ignoreSites)(url);
  restorePlaces(graph, scripts, isIgnored);
  const inspector = new PageInspector({
    graph,
    clock,
    reports,
    scripts,
    isIgnored,
    canFreeze: Boolean(model.mechanisms.setFrozen),
    cachedDocuments: new CachedDocuments(graph, clock, scripts, isIgnored),
    wantsText: (page) => model.typedText.wants(page),
    onTypedText: (frame, typed) => model.typedText.hold(frame, typed),
  });
  return { reports, inspector, sampler: new Sampler({ ...model, inspector, metrics }) };
}

export type Inspection = Awaited<ReturnType<typeof buildInspection>>;
