import * as v from 'valibot';
import { ROOMS } from '../memory/room';
import type { Format, Store } from '../storage/store';
import { WakingClock } from './waking-clock';

const clockSchema = v.object({ wall: v.number(), waking: v.number() });
const planSchema = v.variant('state', [
  v.object({ state: v.picklist(['owed', 'resting']) }),
  v.object({ state: v.literal('waiting'), until: v.number() }),
]);
export type Plan = v.InferOutput<typeof planSchema>;

const runSchema = v.object({
  clock: clockSchema,
  /** When this run of the browser, or of the extension, began. */
  runStartedAt: v.number(),
  /** Whether the steps that each run takes once have been taken. */
  isSetUp: v.boolean(),
  plan: planSchema,
  /** Whether the noise gate is closed and, if so, the protected tabs at the last heartbeat. */
  gateClosed: v.boolean(),
  protectedTabs: v.string(),
  /** The conditions at the last decision. The heartbeat calls for a new one when they change. */
  os: v.optional(v.string(), ''),
  steadyRoom: v.optional(v.nullable(v.picklist(ROOMS)), null),
  keepFreeBytes: v.number(),
  tabBytes: v.number(),
  online: v.boolean(),
  inspectedTabIds: v.array(v.number()),
  /** Null unless minimised windows matter. */
  minimizedWindowIds: v.nullable(v.array(v.number())),
  /** When the timeline last got a point. */
  plottedAt: v.number(),
});
type RunFacts = Omit<v.InferOutput<typeof runSchema>, 'clock'>;

const RUN: Format<v.InferOutput<typeof runSchema>> = { version: 2, schema: runSchema };
const CLOCK: Format<v.InferOutput<typeof clockSchema>> = { version: 1, schema: clockSchema };

/** The little that a woken worker must know to tell whether it has anything to do, without building the graph. */
export class RunState {
  private constructor(
    readonly clock: WakingClock,
    public current: RunFacts,
    private readonly session: Store,
    private readonly local: Store,
  ) {}

  static async load(session: Store, local: Store, wallTime: () => number): Promise<RunState> {
    const stored = await session.read('pulse', RUN);
    if (stored) return new RunState(new WakingClock(wallTime, stored.clock), stored, session, local);
    // Being enabled again has no event of its own, so every new run owes a decision.
    const waking = (await local.read('clock', CLOCK))?.waking ?? 0;
    const state: RunFacts = {
      runStartedAt: waking,
      isSetUp: false,
      plan: { state: 'owed' },
      gateClosed: false,
      protectedTabs: '',
      os: '',
      steadyRoom: null,
      keepFreeBytes: 0,
      tabBytes: 0,
      online: true,
      inspectedTabIds: [],
      minimizedWindowIds: null,
      plottedAt: waking,
    };
    return new RunState(new WakingClock(wallTime, { wall: wallTime(), waking }), state, session, local);
  }

  save(changes: Partial<RunFacts>, toDisk = true): void {
    this.current = { ...this.current, ...changes };
    this.session.write('pulse', RUN, () => ({ ...this.current, clock: this.clock.read() }));
    if (toDisk) this.local.write('clock', CLOCK, () => this.clock.read());
  }

  saveNow(changes: Partial<RunFacts>, toDisk = false): void {
    this.save(changes, toDisk);
    void this.session.flush();
    if (toDisk) void this.local.flush();
  }
}
