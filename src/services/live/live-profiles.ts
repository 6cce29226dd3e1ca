import type { Graph } from '../../graph/graph';
import { ProfileSeries, type SeriesEntry } from '../../history/profile-series';
import type { DumpManager } from '../../memory/dump-manager';
import { writeTrace } from '../../memory/trace-writer';
import { writePprof } from '../../profile/formats/pprof-writer';
import { liveProfile } from './live-profile';

/** Profiles of the browser as it is now, and the series of those that were kept. */
export class LiveProfiles {
  readonly series = new ProfileSeries(async (stored) =>
    (await import('./earlier-profiles')).cleanEarlierProfile(stored),
  );

  constructor(
    private readonly graph: Graph,
    private readonly dumps: DumpManager,
    private readonly wallTime: () => number,
  ) {}

  async current() {
    const dump = await this.dumps.dump('light');
    // Leaving out an incognito tab's process loses no normal tab, because the two never share one.
    for (const { page, process } of this.graph.nodes('frame'))
      if (page.incognito && process) dump.processes.delete(process.processId);
    const profile = liveProfile(this.graph, dump);
    const totalBytes = profile.samples.reduce((sum, { values }) => sum + (values[0] ?? 0), 0);
    const at = this.wallTime();
    return { at, totalBytes, pprof: await writePprof(profile, at), trace: writeTrace(dump, at) };
  }

  /** Adds the current profile to the series. */
  async take(trigger: string): Promise<SeriesEntry> {
    const { at, totalBytes, pprof, trace } = await this.current();
    return this.series.add({ at, trigger, totalBytes }, pprof, trace.traceEvents);
  }
}
