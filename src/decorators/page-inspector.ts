import * as v from 'valibot';
import type { FrameScripts } from '../embedder/frame-scripts';
import { AttachedData } from '../graph/attached-data';
import type { Describer, Description } from '../graph/describers';
import { FRAME_FLAGS, type FrameFlag } from '../graph/frame-flags';
import { changedAny } from '../graph/graph';
import type { FrameNode, PageNode } from '../graph/nodes';
import { canBeAsked } from '../graph/page-queries';
import type { WritableGraph } from '../graph/private/writable-graph';
import { frameSampleSchema } from '../memory/frame-sample';
import { type Clock, MINUTE, NEVER, SECOND } from '../time/clock';
import { withDeadline } from '../time/deadline';
import { recordSample } from './frame-samples';

/** Unknown flags are dropped, not refused: a page that forges one must not hide the real ones beside it. */
export const flagsSchema = v.pipe(
  v.array(v.unknown()),
  v.transform((flags): FrameFlag[] => FRAME_FLAGS.filter((flag) => flags.includes(flag))),
);
const probeSchema = v.object({
  hook: v.nullable(v.object({ flags: flagsSchema })),
  flags: v.nullable(flagsSchema),
  used: v.boolean(),
  sample: v.nullable(frameSampleSchema),
});

const DEADLINE = 2 * SECOND;
const SETTLE = 1.5 * SECOND;

const isReachable = (frame: FrameNode) => !frame.errorPage && /^(https?|about|blob|data):/.test(frame.url);

/** It has not been asked since it loaded or was last hidden. */
export const isOverdue = (page: PageNode) => page.inspectedAt < (page.visible ? 0 : page.visibilityChangedAt);

/** Its figures are old. The longer a page has been hidden, the longer they are taken to last. */
export function isStale(page: PageNode, now: number): boolean {
  const hiddenFor = page.visible ? 0 : now - page.visibilityChangedAt;
  return now - page.inspectedAt >= Math.min(Math.max(hiddenFor / 4, 30 * SECOND), 15 * MINUTE);
}

/** Puts what the agents report on frame nodes, and asks them when it matters. It never touches a frozen page. */
export class PageInspector {
  /** A frame that has not answered is not asked again: calls to a hung page would only pile up. */
  readonly #unanswered = new AttachedData<FrameNode, { answer: Promise<unknown>; askedAt: number }>();
  readonly #settling = new AttachedData<PageNode, true>();

  constructor(
    private readonly graph: WritableGraph,
    private readonly clock: Clock,
    private readonly scripts: FrameScripts,
  ) {
    graph.observe('page', {
      changed: (page, previous) => {
        if ('visible' in previous) graph.set(page, { inspectedSinceShown: false });
        if (previous.loading || previous.mainFrame) graph.set(page, { inspectedAt: -1 });
        // At once, so that something is known should the page freeze or hang.
        if ('mainFrame' in previous && page.mainFrame?.flags === null && canBeAsked(page))
          void this.#inspectFrame(page.mainFrame);
        if (previous.visible || previous.frozen) void this.inspect(page);
        else if (changedAny(previous, 'loading', 'mainFrame') && isOverdue(page)) this.#inspectOnceSettled(page);
      },
    });
  }

  report(frame: FrameNode, flags: readonly FrameFlag[]): void {
    if (`${flags}` !== `${frame.flags ?? null}`) this.graph.set(frame, { flags });
  }

  /** Resolves when every frame has answered, or at the deadline. An answer that comes later still counts. */
  async inspect(page: PageNode): Promise<void> {
    if (!canBeAsked(page)) return;
    const frames = [...page.frames].filter(isReachable);
    const hiddenAt = page.visible ? null : page.visibilityChangedAt;
    const answers = frames.map((frame) => this.#inspectFrame(frame));
    const noteComplete = () => {
      const isComplete = frames.every((frame) => frame.flags !== null || !frame.current || !this.graph.has(frame));
      if (isComplete && !page.visible && page.visibilityChangedAt === hiddenAt)
        this.graph.set(page, { inspectedSinceShown: true });
    };
    await withDeadline(Promise.all(answers).then(noteComplete), DEADLINE);
    this.graph.set(page, { inspectedAt: this.clock.now() });
  }

  /** Inspects the pages that match, a few at a time. */
  async inspectAll(matches: (page: PageNode) => boolean): Promise<void> {
    const longAgo = this.clock.now() - DEADLINE;
    const isHung = (page: PageNode) =>
      page.mainFrame && (this.#unanswered.get(page.mainFrame)?.askedAt ?? NEVER) < longAgo;
    const queue = [...this.graph.nodes('page')]
      .filter((page) => canBeAsked(page) && !isHung(page) && matches(page))
      .values();
    const work = async () => {
      for (const page of queue) await this.inspect(page);
    };
    await Promise.all(Array.from({ length: 8 }, work));
  }

  #inspectOnceSettled(page: PageNode): void {
    if (this.#settling.get(page)) return;
    this.#settling.set(page, true);
    setTimeout(() => {
      this.#settling.delete(page);
      if (isOverdue(page)) void this.inspect(page);
    }, SETTLE);
  }

  async #inspectFrame(frame: FrameNode): Promise<void> {
    // An answer to an earlier question may be older than what the user has typed since, so it is only waited for.
    const earlier = this.#unanswered.get(frame);
    if (earlier) await earlier.answer;
    const asking = this.#unanswered.get(frame) ?? {
      askedAt: this.clock.now(),
      answer: this.#query(frame)
        // The frame has gone, or access to its site is withheld. What was known stays as it is.
        .catch(() => undefined)
        .finally(() => this.#unanswered.delete(frame)),
    };
    this.#unanswered.set(frame, asking);
    await asking.answer;
  }

  async #query(frame: FrameNode): Promise<void> {
    const { scripts } = this;
    const probe = async (world: 'MAIN' | 'ISOLATED') => {
      const parsed = v.safeParse(probeSchema, await scripts.probe(frame, world));
      return parsed.success ? parsed.output : undefined;
    };
    // A world of Headroom's own in every frame would double its cost, so a subframe gets one only with something to tell.
    let answer = await probe(frame.parent ? 'MAIN' : 'ISOLATED');
    if (answer?.sample) recordSample(this.graph, frame, answer.sample, this.clock.now());
    if (answer && !answer.hook) await scripts.installHook(frame);
    if (frame.parent) {
      const hookFlags = answer?.hook?.flags ?? [];
      if (answer && !answer.used && hookFlags.every((flag) => flag === 'warns' || flag === 'lock'))
        return this.report(frame, hookFlags);
      answer = await probe('ISOLATED');
    }
    if (!answer?.flags) {
      await scripts.installAgent(frame);
      answer = await probe('ISOLATED');
    }
    if (answer?.flags) this.report(frame, answer.flags);
  }
}

export const reportDescriber: Describer = {
  name: 'Page agent',
  frame: ({ flags }) => ({ reports: flags && (flags.join(', ') || 'nothing') }),
  page: ({ flags, flagsKnown, discarded }): Description =>
    discarded ? {} : { reports: flagsKnown ? flags.join(', ') || 'nothing' : null },
};
