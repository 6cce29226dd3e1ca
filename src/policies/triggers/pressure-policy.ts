import * as v from 'valibot';
import { MB } from '../../memory/units';
import type { Format } from '../../storage/store';
import type { StoredValue } from '../../storage/stored-value';
import { MINUTE, NEVER, SECOND } from '../../time/clock';
import type { Reclaimer } from '../discarding/reclaimer';
import type { Policy, PolicyContext, Sensors } from '../policy';

const stateSchema = v.object({
  /** The limit that this episode of low memory is about. */
  keepFreeBytes: v.number(),
  /** The last batch of discards, until its effect has been measured. */
  step: v.nullable(v.object({ at: v.number(), availableBefore: v.number(), expectedBytes: v.number() })),
  fruitlessSteps: v.number(),
  backoffs: v.number(),
  backoffUntil: v.number(),
});
type Episode = v.InferOutput<typeof stateSchema>;
export const PRESSURE_FORMAT: Format<Episode | null> = { version: 1, schema: v.nullable(stateSchema) };

export type PressureStatus = 'idle' | 'reclaiming' | 'backing-off' | 'only-protected-left';

const QUICK_SAMPLE = 2 * SECOND;
const SHORTEST_SETTLE = SECOND;
const LONGEST_SETTLE = 2 * SECOND;
const MEASUREMENT_LIFE = 30 * SECOND;
const MOST_PROCESSES_A_STEP = 3;
const FRUITLESS_STEPS_BEFORE_BACKOFF = 2;
const FIRST_BACKOFF = 2 * MINUTE;
const LONGEST_BACKOFF = 60 * MINUTE;

/** Reclaiming goes a little past the limit, so that noise does not start it again. */
const targetFor = (keepFreeBytes: number) => keepFreeBytes + Math.min(keepFreeBytes * 0.1, 64 * MB);

/** Discards tabs in steps while available memory is below the limit, measuring after each step. */
export class PressurePolicy implements Policy {
  status: PressureStatus = 'idle';
  #measuredAt = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly context: PolicyContext,
    private readonly reclaimer: Reclaimer,
    private readonly sensors: Sensors,
    private readonly episode: StoredValue<Episode | null>,
  ) {}

  async run(): Promise<number> {
    const { graph, clock } = this.context;
    if (clock.now() - graph.system.sampledAt >= (graph.system.pressure === 'ample' ? SECOND : SECOND / 2))
      await this.sensors.sampleSystemMemory();
    const { availableBytes, keepFreeBytes, pressure } = graph.system;
    if (availableBytes === null) return NEVER;

    const shortfall = targetFor(keepFreeBytes) - availableBytes;
    let episode = this.episode.get();
    if (episode && (shortfall <= 0 || episode.keepFreeBytes !== keepFreeBytes)) episode = this.#save(null);
    if (!episode && pressure !== 'low') {
      this.status = 'idle';
      // With memory ample, the heartbeat's reading is enough.
      return pressure === 'near' ? this.#nextQuickSample() : NEVER;
    }

    episode ??= { keepFreeBytes, step: null, fruitlessSteps: 0, backoffs: 0, backoffUntil: 0 };
    if (episode.step) {
      const { at, availableBefore, expectedBytes } = episode.step;
      const relief = (availableBytes - availableBefore) / Math.max(expectedBytes, MB);
      // The system takes a moment to see an exited process's memory.
      if (clock.now() < at + (relief >= 0.8 ? SHORTEST_SETTLE : LONGEST_SETTLE)) return clock.now() + SECOND / 2;
      episode = this.#save(afterStep(episode, relief >= 0.25, clock.now()));
    }
    if (clock.now() < episode.backoffUntil) {
      this.status = 'backing-off';
      return episode.backoffUntil;
    }
    return this.#step(episode, availableBytes, shortfall);
  }

  async #step(episode: Episode, availableBefore: number, shortfall: number): Promise<number> {
    const { clock } = this.context;
    // Measuring takes a second, so steps in quick succession share one measurement.
    const measure = clock.now() - this.#measuredAt > MEASUREMENT_LIFE;
    const planNow = () => this.reclaimer.plan(shortfall, 'pressure', { gap: episode.keepFreeBytes - availableBefore });
    if (planNow().length > 0) {
      await this.sensors.sampleAllPages(measure);
      if (measure) this.#measuredAt = clock.now();
    }
    const plan = planNow().slice(0, MOST_PROCESSES_A_STEP);
    const expectedBytes = await this.reclaimer.carryOut(plan, 'pressure');
    this.status = plan.length > 0 ? 'reclaiming' : 'only-protected-left';
    if (expectedBytes === 0) return this.#nextQuickSample();
    this.#save({ ...episode, step: { at: clock.now(), availableBefore, expectedBytes } });
    return clock.now() + SHORTEST_SETTLE;
  }

  /** When to run next. Reading memory often is of no use until some tab can be discarded. */
  #nextQuickSample(): number {
    return Math.max(this.reclaimer.firstEligibleAt('pressure'), this.context.clock.now() + QUICK_SAMPLE);
  }

  #save<T extends Episode | null>(episode: T): T {
    this.episode.set(episode);
    return episode;
  }
}

function afterStep(episode: Episode, helped: boolean, now: number): Episode {
  if (helped) return { ...episode, step: null, fruitlessSteps: 0, backoffs: 0 };
  const fruitlessSteps = episode.fruitlessSteps + 1;
  if (fruitlessSteps < FRUITLESS_STEPS_BEFORE_BACKOFF) return { ...episode, step: null, fruitlessSteps };
  const backoffUntil = now + Math.min(FIRST_BACKOFF * 2 ** episode.backoffs, LONGEST_BACKOFF);
  return { ...episode, step: null, fruitlessSteps, backoffs: episode.backoffs + 1, backoffUntil };
}
