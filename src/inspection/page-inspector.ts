import type { HeldText } from '../agent/protocol';
import type { FrameNode, PageNode } from '../graph/nodes';
import { canBeAsked, isUsed } from '../graph/page-queries';
import type { WritableGraph } from '../graph/private/writable-graph';
import { pathTo } from '../graph/traversal';
import { type Clock, MINUTE, SECOND } from '../time/clock';
import { withDeadline } from '../time/deadline';
import { fewAtATime } from '../time/few-at-a-time';
import type { CachedDocuments } from './cached-documents';
import type { FrameReports } from './frame-reports';
import type { FrameScripts } from './frame-scripts';
import { findUnlistedFrames } from './unlisted-frames';

const DEADLINE = 2 * SECOND;
/** Probing more frames than this would cost a page megabytes, so a routine inspection first finds the quiet ones. */
const MANY_FRAMES = 8;

/** Whether the page's figures are too old. They are trusted for longer the longer it has been hidden. */
export function isStale(page: PageNode, now: number): boolean {
  const hiddenFor = page.visible ? 0 : now - page.visibilityChangedAt;
  return now - page.inspectedAt >= Math.min(Math.max(hiddenFor / 4, 30 * SECOND), 15 * MINUTE);
}

/**
 * Each probe costs the page a little memory. A routine inspection leaves out the subframes that share their parent's
 * process, unless the user has been in the page; a thorough one asks every frame.
 */
export type Depth = 'routine' | 'thorough';

export interface InspectorParts {
  graph: WritableGraph;
  clock: Clock;
  scripts: FrameScripts;
  reports: FrameReports;
  cachedDocuments: CachedDocuments;
  /** Nothing is run in a frame at such an address, or below one. */
  isIgnored(url: string): boolean;
  /** Locks matter only to freezing. */
  canFreeze: boolean;
  wantsText(page: PageNode): boolean;
  onTypedText(frame: FrameNode, typed: HeldText[]): void;
}

/** Asks pages about themselves. It never touches a frozen page. */
export class PageInspector {
  constructor(private readonly parts: InspectorParts) {
    const { graph } = parts;
    graph.observe('page', {
      changed: (page, previous) => {
        if ('visible' in previous) graph.set(page, { inspectedSinceShown: false });
        // A new worker finds a document that it has no record of if the tab navigated meanwhile.
        const isStranger = 'mainFrame' in previous && page.mainFrame?.flags === null && !page.isUnanswering;
        if (previous.loading || previous.mainFrame || isStranger) graph.set(page, { inspectedAt: -1 });
      },
    });
  }

  /** Resolves when the frames have answered, or at the deadline. An answer that comes later still counts. */
  async inspect(page: PageNode, depth: Depth): Promise<void> {
    const { graph, clock, reports } = this.parts;
    if (!canBeAsked(page)) return;
    const isHung = page.mainFrame && reports.silentFor(page.mainFrame) > DEADLINE;
    if (this.#mayAsk(page) && !isHung) {
      const asking = Promise.all([this.#askFrames(page, depth), this.parts.cachedDocuments.recheck(page)]);
      await withDeadline(asking, DEADLINE, clock);
    }
    const isUnanswering = page.mainFrame !== null && reports.silentFor(page.mainFrame) > DEADLINE / 2;
    graph.set(page, { inspectedAt: clock.now(), isUnanswering });
  }

  /** Inspects a few at a time. */
  async inspectEach(pages: readonly PageNode[], depth: Depth): Promise<void> {
    await fewAtATime(pages.filter(canBeAsked), 8, (page) => this.inspect(page, depth));
  }

  /** Runs the leave listeners of each frame that the user has been in. Some pages act on that, so call it seldom. */
  async askToLeave(page: PageNode): Promise<void> {
    const { clock, reports, wantsText, onTypedText } = this.parts;
    if (!this.#mayAsk(page)) return;
    async function ask(frame: FrameNode): Promise<void> {
      // A hung frame would run its listeners whenever it came back to life, perhaps with the user in it.
      const isHung = reports.silentFor(frame) >= DEADLINE;
      const typed = isHung
        ? undefined
        : await withDeadline(reports.askToLeave(frame, wantsText(page)), DEADLINE, clock);
      if (typed) onTypedText(frame, typed);
      else reports.markSilent(frame);
    }
    await Promise.all(this.#reachable(page).filter(isUsed).map(ask));
  }

  /** Has every agent ask again whether it may send typed text. An agent in a frozen page does so when that thaws. */
  renewTerms(): void {
    const { graph, scripts } = this.parts;
    for (const frame of graph.nodes('frame')) if (isUsed(frame)) scripts.renewTerms(frame).catch(() => undefined);
  }

  #mayAsk(page: PageNode): boolean {
    return canBeAsked(page) && !this.parts.isIgnored(page.url);
  }

  #isIgnored(frame: FrameNode): boolean {
    return pathTo(frame).some(({ url }) => this.parts.isIgnored(url));
  }

  #reachable(page: PageNode): FrameNode[] {
    const hasScheme = (frame: FrameNode) => !frame.listed || /^(https?|file|about|blob|data):/.test(frame.url);
    return [...page.frames].filter((frame) => hasScheme(frame) && !frame.cached && !this.#isIgnored(frame));
  }

  async #askFrames(page: PageNode, depth: Depth): Promise<void> {
    const { graph, reports, scripts, canFreeze } = this.parts;
    const hiddenAt = page.visible ? null : page.visibilityChangedAt;
    const asked = new Set<FrameNode>();
    let wasUsed = page.flags.includes('entered-frame');
    let hasMoreFrames = false;
    const ask = async (frame: FrameNode) => {
      asked.add(frame);
      const withLocks = canFreeze && depth === 'thorough';
      const answer = await reports.ask(frame, { withSample: true, withLocks, use: false });
      wasUsed ||= Boolean(answer?.used);
      hasMoreFrames ||= (answer?.childFrames ?? 0) > frame.children.size;
    };
    const askRest = (which = (_: FrameNode): unknown => true) =>
      Promise.all(
        this.#reachable(page)
          .filter((frame) => !asked.has(frame) && which(frame))
          .map(ask),
      );

    await askRest((frame) => depth === 'thorough' || frame.process !== frame.parent?.process || frame.flags?.length);
    const unasked = wasUsed ? this.#reachable(page).filter((frame) => !asked.has(frame)) : [];
    const quiet: string[] = unasked.length > MANY_FRAMES ? await scripts.findQuiet(page, unasked).catch(() => []) : [];
    const mayHaveNews = ({ documentId }: FrameNode) => !quiet.includes(documentId);
    if (wasUsed) await askRest(mayHaveNews);
    // A frame in a shadow tree is not counted among its parent's children.
    const mayMissFrames = page.flags.includes('entered-frame') || (hasMoreFrames && (wasUsed || depth === 'thorough'));
    if (mayMissFrames && ![...page.frames].some((frame) => this.#isIgnored(frame))) {
      await findUnlistedFrames(graph, scripts, page);
      await askRest(mayHaveNews);
    }
    // An editor's frame leaves the saving, and the leave warning, to the page around it.
    const around = new Set([...asked].filter(isUsed).flatMap(pathTo));
    const options = { withSample: false, withLocks: false, use: true };
    await Promise.all([...around].filter((frame) => !isUsed(frame)).map((frame) => reports.ask(frame, options)));

    const isComplete = [...asked].every((frame) => frame.flags !== null || !frame.current || !graph.has(frame));
    if (isComplete && !page.visible && page.visibilityChangedAt === hiddenAt)
      graph.set(page, { inspectedSinceShown: true });
  }
}
