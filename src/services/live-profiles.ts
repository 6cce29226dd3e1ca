import { ProfileSeries } from '../history/profile-series';
import { RECORDING_FORMAT, Recorder } from '../inspection/recorder';
import type { DumpManager } from '../memory/dump-manager';
import { writeTrace } from '../memory/trace-writer';
import type { PolicyContext, Sensors } from '../policies/policy';
import { writePprof } from '../profile/formats/pprof-writer';
import type { Store } from '../storage/store';
import { loadValue } from '../storage/stored-value';
import { liveProfile } from './live-profile';

/** Live profiles, and the recording of them. */
export async function buildProfiles(model: PolicyContext & { dumps: DumpManager; local: Store }, sensors: Sensors) {
  const series = new ProfileSeries();

  async function current() {
    const dump = await model.dumps.dump('light');
    // A process never hosts both kinds of tab.
    for (const { page, process } of model.graph.nodes('frame'))
      if (page.incognito && process) dump.processes.delete(process.processId);
    const profile = liveProfile(model.graph, dump);
    const totalBytes = profile.samples.reduce((sum, { values }) => sum + (values[0] ?? 0), 0);
    return { totalBytes, pprof: await writePprof(profile, Date.now()), trace: writeTrace(dump, Date.now()) };
  }
  async function take(trigger: string) {
    const { totalBytes, pprof, trace } = await current();
    return series.add({ at: Date.now(), trigger, totalBytes }, pprof, trace.traceEvents);
  }

  const recorder = new Recorder(
    model,
    sensors,
    take,
    await loadValue(model.local, 'recording', RECORDING_FORMAT, null),
  );
  return { series, recorder, current, take };
}

export type Profiles = Awaited<ReturnType<typeof buildProfiles>>;
