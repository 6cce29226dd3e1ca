// The one place that knows when the worker listens, reads, decides and sleeps.
//
//              any change                decided, and a time is wanted
//   resting ───────────────► owed ───────────────────────────────────► waiting
//      ▲                     │ ▲                                          │
//      └─────────────────────┘ └──────────────────────────────────────────┘
//       decided, none wanted             that time, or any change
//
// `owed` is stored at once, and another plan once it has stood for a moment. So whenever the worker is stopped, the
// next one knows whether to decide, and the heartbeat starts a next one. Apart from that the noise gate is open or
// closed: while it is closed, the events that pages can make at will are not listened to, and opening it reads every
// tab to make up for them.
import type { TabEvent } from '../embedder/registry';
import { NEVER, SECOND } from '../time/clock';
import { debounce } from '../time/debounce';
import { throttle } from '../time/throttle';
import { NoiseGate } from './noise-gate';
import type { Plan, RunState } from './run-state';
import { HEARTBEAT } from './waking-clock';

/** The graph and the policies. Most heartbeats never build them. */
export interface Core {
  /** Remembers which tab to read. */
  note(event: TabEvent): void;
  /** Reads the noted tabs, or all of them. */
  read(which: 'noted' | 'all'): Promise<void>;
  /** Runs the tasks, and resolves with when to do so again. */
  decide(): Promise<number>;
}

export interface Host<C extends Core> {
  /** The core calls `onChange` whenever something has happened that a policy may care about. */
  start(onChange: () => void): Promise<C>;
  /** The heartbeat's look at what no event announces. */
  checkVitals(): Promise<'nothing' | 'decide' | 'read-all'>;
  ensureHeartbeat(): Promise<void>;
  /** Replaces the alarm that wakes the worker for a decision. Null clears it. */
  setAlarm(delayMs: number | null): void;
  listenToNoise(listening: boolean): void;
  onError(error: unknown): void;
}

/** The events of one page load share a read. That read, and what the page then says of itself, share a decision. */
const READ_AFTER = SECOND / 5;
const DECIDE_AFTER = SECOND / 4;
/** Changes come in bursts, and each stores `owed`. So any other plan is stored only once it has stood this long. */
const STORE_PLAN_AFTER = 3 * SECOND;
/** The worker is stopped after 30 s without an event, taking its timeouts along. */
const LONGEST_TIMEOUT = 25 * SECOND;

export class Scheduler<C extends Core> {
  #plan: Plan;
  #core: Promise<C> | undefined;
  #activity: 'idle' | 'gathering' | 'deciding' = 'idle';
  #changedSinceStart = false;
  #hasUnreadEvents = false;
  #cancelWake: (() => void) | undefined;
  #cancelStoring: (() => void) | undefined;
  #alarmAt: number | undefined;
  readonly #gate = new NoiseGate();
  readonly #readSoon: () => void;
  readonly #readLater: () => void;

  constructor(
    private readonly runState: RunState,
    private readonly host: Host<C>,
  ) {
    this.#readSoon = debounce(() => this.#read('noted'), READ_AFTER, SECOND, runState.clock);
    this.#readLater = throttle(() => this.#read('noted'), SECOND, runState.clock);
    this.#plan = runState.current.plan;
    if (runState.current.gateClosed) host.listenToNoise(false);
    if (this.plan.state === 'owed') this.decideSoon();
  }

  get plan(): Plan {
    return this.#plan;
  }

  /** Actions run in the order they were asked for, after the first scan. If starting fails, the next one tries again. */
  withCore(action: (core: C) => unknown, onError = this.host.onError): void {
    if (!this.#core) {
      this.host.ensureHeartbeat().catch(this.host.onError);
      this.#core = this.host.start(() => this.decideSoon());
      this.#core.catch(() => {
        this.#core = undefined;
      });
    }
    this.#core.then(action).catch(onError);
  }

  /** `isNoise` marks an event that a page can make at will. It leads to a decision only if reading it changes the graph. */
  onTabEvent(event: TabEvent, isNoise: boolean): void {
    if (isNoise && this.runState.current.gateClosed) return;
    const level = isNoise ? this.#gate.noise(this.runState.clock.now()) : 'ordinary';
    if (level === 'endless') this.#setGate(true);
    if (!isNoise) {
      this.onUserActivity();
      this.#owe();
    }
    this.#hasUnreadEvents = true;
    this.withCore((core) => core.note(event));
    if (level === 'ordinary') this.#readSoon();
    else this.#readLater();
  }

  onUserActivity(): void {
    this.#gate.reset();
    if (!this.runState.current.gateClosed) return;
    this.#setGate(false);
    this.#read('all');
  }

  /** Either alarm: the heartbeat, or the one set for a decision. */
  async onAlarm(): Promise<void> {
    const needed = await this.host.checkVitals();
    const { plan } = this;
    if (needed === 'read-all') this.#read('all');
    if (needed !== 'nothing' || plan.state === 'owed') this.decideSoon();
    else if (plan.state === 'waiting') this.#wakeAt(plan.until);
  }

  decideSoon(delay = DECIDE_AFTER): void {
    this.#owe();
    this.#changedSinceStart = true;
    if (this.#activity !== 'idle') return;
    this.#activity = 'gathering';
    this.runState.clock.after(delay, () => this.withCore((core) => this.#decide(core), this.#onFailure));
  }

  /** The decision stays owed, so the next heartbeat tries again. */
  readonly #onFailure = (error: unknown) => {
    this.#activity = 'idle';
    this.host.onError(error);
  };

  async #decide(core: C): Promise<void> {
    this.#activity = 'deciding';
    this.#changedSinceStart = false;
    const dueAt = await core.decide();
    this.#activity = 'idle';
    if (dueAt <= this.runState.clock.now()) this.decideSoon(0);
    else if (this.#changedSinceStart) this.decideSoon();
    // With events still unread the decision stays owed, because reading them leads to another.
    else if (!this.#hasUnreadEvents) {
      this.#plan = dueAt === NEVER ? { state: 'resting' } : { state: 'waiting', until: dueAt };
      this.#cancelStoring = this.runState.clock.after(STORE_PLAN_AFTER, () =>
        this.runState.saveNow({ plan: this.#plan }),
      );
      this.#wakeAt(dueAt);
    }
  }

  #owe(): void {
    this.#cancelStoring?.();
    this.#plan = { state: 'owed' };
    if (this.runState.current.plan.state !== 'owed') this.runState.saveNow({ plan: this.#plan });
  }

  #read(which: 'noted' | 'all'): void {
    this.withCore(async (core) => {
      this.#hasUnreadEvents = false;
      await core.read(which);
      if (this.plan.state === 'owed') this.decideSoon();
    });
  }

  #setGate(gateClosed: boolean): void {
    this.host.listenToNoise(!gateClosed);
    this.runState.saveNow({ gateClosed });
  }

  /** Alarms go by the wall clock, so one may come early on the waking clock. It is then set again. */
  #wakeAt(time: number): void {
    this.#cancelWake?.();
    const delay = Math.max(time - this.runState.clock.now(), 0);
    if (delay < LONGEST_TIMEOUT) this.#cancelWake = this.runState.clock.after(delay, () => this.decideSoon(0));
    // The alarm for a distant time is set by a later heartbeat, which saves a call on most decisions.
    const alarmAt = delay < 2 * HEARTBEAT ? time : undefined;
    if (alarmAt !== this.#alarmAt) this.host.setAlarm(alarmAt === undefined ? null : delay);
    this.#alarmAt = alarmAt;
  }
}
