import { ProfileRecorder, RECORDING_FORMAT } from '../inspection/profile-recorder';
import type { Sampler } from '../inspection/sampler';
import { Investigator } from '../investigation/investigator';
import { LiveProfiles } from '../services/live/live-profiles';
import { loadValue } from '../storage/stored-value';
import type { Environment } from './environment';
import type { Model } from './model';

export async function buildProfiler({ clock, wallTime, local }: Environment, model: Model, sampler: Sampler) {
  const { graph, dumps, save } = model;
  const recording = await loadValue(local, 'recording', RECORDING_FORMAT, null);
  const profiles = new LiveProfiles(graph, dumps, wallTime);
  return {
    profiles,
    recorder: new ProfileRecorder({ graph, clock }, sampler, (trigger) => profiles.take(trigger), recording),
    investigator: new Investigator({ graph, clock, wallTime, save, debuggerApi: chrome.debugger }),
  };
}

export type Profiler = Awaited<ReturnType<typeof buildProfiler>>;
