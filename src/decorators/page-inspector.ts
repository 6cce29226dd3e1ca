import { AttachedData } from '../graph/attached-data';
import { changedAny } from '../graph/graph';
import type { FrameNode, PageNode } from '../graph/nodes';
import { canBeAsked } from '../graph/page-queries';
import type { WritableGraph } from '../graph/private/writable-graph';
import { type Clock, MINUTE, SECOND } from '../time/clock';
import { withDeadline } from '../time/deadline';
import { fewAtATime } from '../time/few-at-a-time';
import type { FrameReports } from './frame-reports';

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

/**
 * Each probe costs the page a little memory. A routine inspection leaves out the subframes that share their parent's
 * process, unless the user has been in the page; a thorough one asks every frame.
 */
export type Depth = 'routine' | 'thorough';

/** Decides when pages are asked about themselves. It never touches a frozen page. */
export class PageInspector {
  readonly #settling = new AttachedData<PageNode, true>();

  constructor(
    private readonly graph: WritableGraph,
    private readonly clock: Clock,
    private readonly reports: FrameReports,
  ) {
    graph.observe('page', {
      changed: (page, previous) => {
        if ('visible' in previous) graph.set(page, { inspectedSinceShown: false });
        if (previous.loading || previous.mainFrame) graph.set(page, { inspectedAt: -1 });
        const isNew = changedAny(previous, 'loading', 'mainFrame');
        // At once, so that something is known should the page freeze or hang. A visible one is asked when it is hidden.
        if (isNew && !page.visible && page.mainFrame?.flags === null && canBeAsked(page))
          void reports.ask(page.mainFrame, false);
        if (previous.visible || previous.frozen) void this.inspect(page, 'routine');
        else if (isNew && isOverdue(page)) this.#inspectOnceSettled(page);
      },
    });
  }

  /** Resolves when the frames have answered, or at the deadline. An answer that comes later still counts. */
  async inspect(page: PageNode, depth: Depth): Promise<void> {
    if (!canBeAsked(page)) return;
    await withDeadline(this.#askFrames(page, depth), DEADLINE);
    this.graph.set(page, { inspectedAt: this.clock.now() });
  }

  /** Inspects the pages that match, a few at a time. */
  async inspectAll(matches: (page: PageNode) => boolean, depth: Depth): Promise<void> {
    const isHung = ({ mainFrame }: PageNode) => mainFrame && this.reports.silentFor(mainFrame) > DEADLINE;
    const pages = [...this.graph.nodes('page')].filter((page) => canBeAsked(page) && !isHung(page) && matches(page));
    await fewAtATime(pages, 8, (page) => this.inspect(page, depth));
  }

  async #askFrames(page: PageNode, depth: Depth): Promise<void> {
    const hiddenAt = page.visible ? null : page.visibilityChangedAt;
    const ask = (frames: FrameNode[]) => Promise.all(frames.map((frame) => this.reports.ask(frame, true)));
    const reachable = () => [...page.frames].filter(isReachable);
    const first = reachable().filter(
      (frame) => depth === 'thorough' || frame.process !== frame.parent?.process || frame.flags?.length,
    );
    const wasUsed = (await ask(first)).includes(true) || page.flags.includes('entered-frame');
    const rest = wasUsed ? reachable().filter((frame) => !first.includes(frame)) : [];
    await ask(rest);
    const isComplete = [...first, ...rest].every(
      (frame) => frame.flags !== null || !frame.current || !this.graph.has(frame),
    );
    if (isComplete && !page.visible && page.visibilityChangedAt === hiddenAt)
      this.graph.set(page, { inspectedSinceShown: true });
  }

  #inspectOnceSettled(page: PageNode): void {
    if (this.#settling.get(page)) return;
    this.#settling.set(page, true);
    setTimeout(() => {
      this.#settling.delete(page);
      if (isOverdue(page)) void this.inspect(page, 'routine');
    }, SETTLE);
  }
}
