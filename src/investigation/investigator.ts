import { investigated } from '../decorators/investigated';
import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import { isScriptedUrl } from '../graph/page-queries';
import { message, type Wording } from '../messages/message';
import { ServiceError } from '../messages/service-error';
import { type Clock, HOUR, NEVER, SECOND } from '../time/clock';
import type { Task } from '../time/task';
import { CensusTaker } from './census';
import { type DebuggerApi, DebuggerLink, NoAnswer } from './debugger-link';
import { findGrowing, type Growing, type TimedCensus, worthListing } from './growth';

/** An investigation so far. */
export interface Investigation {
  pageId: string;
  /** What the page was called at the last census. */
  title: string;
  isRunning: boolean;
  /** Null if it runs until it is stopped. */
  seconds: number | null;
  /** One for each census. `at` is wall-clock time. */
  points: { at: number; heapBytes: number; nodes: number; listeners: number }[];
  growing: Growing[];
  /** Why it failed, or null. */
  problem: Wording | null;
}

export const LONGEST_INVESTIGATION = HOUR;
const CENSUSES_IN_A_TIMED_RUN = 12;
/** Fewer cannot show growth, so on a slow page a run takes longer than it was asked to. */
const FEWEST_CENSUSES = 6;
const USUAL_GAP = 3 * SECOND;
/** A census stops the page, which must have most of the time to itself. */
const GAP_PER_COST = 2;
const MOST_CENSUSES = 60;
const CHECK_EVERY = 30 * SECOND;

interface InvestigatorParts {
  graph: Graph;
  clock: Clock;
  wallTime(): number;
  save(): Promise<void>;
  /** Missing without the `debugger` permission. */
  debuggerApi: DebuggerApi | undefined;
}

/** Finds what grows in one tab at a time, through the debugger. */
export class Investigator implements Task {
  latest: Investigation | null = null;
  #hasSwept = false;
  #isStopping = false;
  #wake = () => {};

  constructor(private readonly parts: InvestigatorParts) {}

  /** Resolves when the time is up, it has been stopped or it is no longer wanted, and the debugger has gone. */
  async investigate(page: PageNode, seconds: number | null, isWanted = async () => true): Promise<Investigation> {
    const { clock, debuggerApi, save } = this.parts;
    if (!debuggerApi) throw new ServiceError('unavailable', message('error_investigate_absent'));
    if (this.latest?.isRunning) throw new ServiceError('refused', message('error_investigate_busy'));
    const state: Investigation = {
      pageId: page.id,
      title: page.title || page.url,
      isRunning: true,
      seconds,
      points: [],
      growing: [],
      problem: null,
    };
    this.latest = state;
    this.#isStopping = false;
    const link = new DebuggerLink(debuggerApi, clock, page.tabId, (isByUser) => {
      if (!isByUser) state.problem = message('error_investigate_detached');
      this.stop();
    });
    try {
      if (page.discarded || page.frozen || !isScriptedUrl(page.url))
        throw new ServiceError('unavailable', message('error_investigate_unloaded'));
      investigated.set(page, { isAttached: true });
      await save();
      await link.attach().catch((error: Error) => {
        throw new ServiceError('refused', message('error_investigate_attach', error.message));
      });
      await link.followChildren();
      await this.#watch(new CensusTaker(link), page, state, isWanted);
      return state;
    } catch (error) {
      // Whatever was under way fails when the debugger is taken off.
      if (this.#isStopping) return state;
      const failure = explained(error);
      state.problem = failure.text;
      throw failure;
    } finally {
      await link.detach();
      investigated.set(page, { isAttached: false });
      state.isRunning = false;
    }
  }

  stop(): void {
    this.#isStopping = true;
    this.#wake();
  }

  /** The debugger outlasts a worker that is stopped, so the next one takes it off. */
  async run(): Promise<number> {
    const { graph, clock, debuggerApi } = this.parts;
    if (this.latest?.isRunning) return clock.now() + CHECK_EVERY;
    for (const page of this.#hasSwept ? [] : [...graph.nodes('page')]) {
      if (!investigated.get(page).isAttached) continue;
      await debuggerApi?.detach({ tabId: page.tabId }).catch(() => undefined);
      investigated.set(page, { isAttached: false });
    }
    this.#hasSwept = true;
    return NEVER;
  }

  async #watch(
    taker: CensusTaker,
    page: PageNode,
    state: Investigation,
    isWanted: () => Promise<boolean>,
  ): Promise<void> {
    const { clock, wallTime } = this.parts;
    const duration = state.seconds === null ? LONGEST_INVESTIGATION : state.seconds * SECOND;
    const gap = state.seconds === null ? USUAL_GAP : duration / CENSUSES_IN_A_TIMED_RUN;
    const end = clock.now() + duration;
    let censuses: TimedCensus[] = [];
    let failures = 0;
    while (!this.#isStopping) {
      const at = clock.now();
      // A census fails if the page navigates during it, so two failures in a row are let pass.
      const census = await Promise.race([this.#pause(NEVER), taker.take()]).catch((error) => {
        if (error instanceof NoAnswer || ++failures > 2) throw error;
      });
      if (census) {
        failures = 0;
        state.title = page.title || page.url;
        if (census.timeOrigin !== censuses[0]?.timeOrigin) censuses = [];
        if (censuses.length >= MOST_CENSUSES) censuses = censuses.filter((_, index) => index % 2 === 0);
        censuses.push({ ...census, at });
        state.points.push({
          at: wallTime(),
          heapBytes: census.heapBytes,
          nodes: census.nodes,
          listeners: census.listeners,
        });
        const named: Growing[] = [];
        // The debugger lists one target's scripts at a time.
        for (const item of worthListing(findGrowing(censuses, state.seconds !== null)))
          named.push(await taker.named(item));
        state.growing = named;
      }
      const hasEnough = state.points.length >= FEWEST_CENSUSES;
      if ((clock.now() >= end && hasEnough) || this.#isStopping) return;
      const cost = clock.now() - at;
      await this.#pause(Math.min(Math.max(gap - cost, GAP_PER_COST * cost), hasEnough ? end - clock.now() : NEVER));
      if (!(await isWanted())) return;
    }
  }

  /** Resolves after this time, or at a stop. */
  #pause(ms: number): Promise<undefined> {
    return new Promise((resolve) => {
      this.#wake = () => resolve(undefined);
      if (ms < NEVER) this.parts.clock.after(ms, this.#wake);
    });
  }
}

function explained(error: unknown): ServiceError {
  if (error instanceof ServiceError) return error;
  if (error instanceof NoAnswer) return new ServiceError('refused', message('error_investigate_silent'));
  return new ServiceError('refused', message('error_investigate_unread', (error as Error).message));
}
