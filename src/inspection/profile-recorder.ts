import * as v from 'valibot';
import type { Graph } from '../graph/graph';
import { MB } from '../memory/units';
import type { Format } from '../storage/store';
import type { StoredValue } from '../storage/stored-value';
import { type Clock, MINUTE, NEVER } from '../time/clock';
import type { Task } from '../time/task';
import type { Sampler } from './sampler';

const amount = (least: number) =>
  v.pipe(
    v.number(),
    v.check((value) => value === 0 || value >= least, `it must be 0, or at least ${least}`),
  );
/** 0 turns either trigger off. */
export const triggersSchema = v.object({ everyMinutes: amount(0.05), growthMB: amount(1) });
export type RecordingTriggers = v.InferOutput<typeof triggersSchema>;

const recordingSchema = v.object({ triggers: triggersSchema, takenAt: v.number(), highWaterBytes: v.number() });
type Recording = v.InferOutput<typeof recordingSchema>;
export const RECORDING_FORMAT: Format<Recording | null> = { version: 1, schema: v.nullable(recordingSchema) };

/** Growth makes no event, so it is looked for this often. */
const GROWTH_POLL = MINUTE;

/** While recording is on, takes a profile on an interval, and whenever the tabs' high-water mark has grown by a set amount. */
export class ProfileRecorder implements Task {
  #nextPoll = 0;

  constructor(
    private readonly context: { graph: Graph; clock: Clock },
    private readonly sensors: Sampler,
    private readonly takeProfile: (trigger: 'interval' | 'growth') => Promise<unknown>,
    private readonly recording: StoredValue<Recording | null>,
  ) {}

  get triggers(): RecordingTriggers | null {
    return this.recording.get()?.triggers ?? null;
  }

  /** Null stops it. */
  record(triggers: RecordingTriggers | null): void {
    const { graph, clock } = this.context;
    this.recording.set(triggers && { triggers, takenAt: clock.now(), highWaterBytes: graph.system.tabBytes });
  }

  async run(): Promise<number> {
    const { graph, clock } = this.context;
    const recording = this.recording.get();
    if (!recording) return NEVER;
    const { everyMinutes, growthMB } = recording.triggers;
    const dueAfter = (takenAt: number) => takenAt + (everyMinutes * MINUTE || NEVER);
    const isDue = dueAfter(recording.takenAt) <= clock.now();
    if (isDue) await this.sensors.sampleAllPages();
    else if (growthMB > 0 && this.#nextPoll <= clock.now()) await this.sensors.sampleStalePages();
    if (this.#nextPoll <= clock.now()) this.#nextPoll = clock.now() + GROWTH_POLL;

    const { tabBytes } = graph.system;
    const hasGrown = growthMB > 0 && tabBytes >= recording.highWaterBytes + growthMB * MB;
    if ((isDue || hasGrown) && this.recording.get() === recording) {
      const highWaterBytes = hasGrown ? tabBytes : recording.highWaterBytes;
      this.recording.set({ ...recording, highWaterBytes, takenAt: isDue ? clock.now() : recording.takenAt });
      await this.takeProfile(hasGrown ? 'growth' : 'interval');
    }
    return Math.min(dueAfter(this.recording.get()?.takenAt ?? NEVER), growthMB > 0 ? this.#nextPoll : NEVER);
  }
}
