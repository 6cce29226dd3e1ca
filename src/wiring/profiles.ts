import { RECORDING_FORMAT, RecordingPolicy } from '../policies/recording-policy';
import { writePprof } from '../profile/formats/pprof-writer';
import { liveProfile } from '../services/live-profile';
import { ProfileSeries } from '../storage/profile-series';
import { loadValue } from '../storage/stored-value';
import type { Model } from './model';
import type { BrowserSensors } from './sensors';

/** Live profiles, and the recording of them. */
export async function buildProfiles(model: Model, sensors: BrowserSensors) {
  const series = new ProfileSeries();

  async function current() {
    const profile = liveProfile(model.graph, await model.dumps.dump('light'));
    const totalBytes = profile.samples.reduce((sum, { values }) => sum + (values[0] ?? 0), 0);
    return { totalBytes, pprof: await writePprof(profile, Date.now()) };
  }
  async function take(trigger: string) {
    const { totalBytes, pprof } = await current();
    return series.add({ at: Date.now(), trigger, totalBytes }, pprof);
  }

  const recorder = new RecordingPolicy(
    model,
    sensors,
    take,
    await loadValue(model.local, 'recording', RECORDING_FORMAT, null),
  );
  return { series, recorder, current, take };
}

export type Profiles = Awaited<ReturnType<typeof buildProfiles>>;
