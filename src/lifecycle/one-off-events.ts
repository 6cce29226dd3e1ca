import { openedBy } from '../aggregators/related-pages';
import { noteDownload } from '../decorators/downloads';
import { noteCommit, noteResponse, noteUnheardPost } from '../decorators/post-results';
import type { Registry } from '../embedder/registry';
import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import type { PageHistory } from '../history/page-history';
import type { FrameReports } from '../inspection/frame-reports';
import type { Sampler } from '../inspection/sampler';

interface Parts {
  graph: Graph;
  registry: Registry;
  reports: FrameReports;
  sampler: Sampler;
  history: PageHistory;
  countVisit(page: PageNode): void;
  links: { takesBackgroundTabs: boolean; noteBackgroundTab(page: PageNode): void };
  save(): Promise<void>;
}

/** Most events only name a tab to read again. These tell what no later reading could, so they are put on the graph. */
export class OneOffEvents {
  constructor(private readonly parts: Parts) {}

  pageCommitted(tabId: number, documentId: string, url: string, isPost: boolean): Promise<unknown> {
    return this.#noteLoad(tabId, isPost, (page) => noteCommit(page, documentId, url, isPost));
  }

  pageResponded(tabId: number, postedUrl: string | null): Promise<unknown> {
    return this.#noteLoad(tabId, postedUrl !== null, (page) => noteResponse(page, postedUrl));
  }

  /** A form was posted while the worker was not listening. `digest` stands for its address. */
  async postMissed(digest: number): Promise<void> {
    const { graph, registry, save } = this.parts;
    await registry.rescan();
    noteUnheardPost(graph, digest);
    await save();
  }

  tabOpened(tabId: number, sourceTabId: number): Promise<unknown> {
    const { graph, registry } = this.parts;
    return registry.withPage(tabId, (page) =>
      openedBy.set(page, { openedById: graph.pageByTabId(sourceTabId)?.id ?? null, mayReachOpener: true }),
    );
  }

  async tabOpenedInBackground(tabId: number): Promise<void> {
    const { registry, links } = this.parts;
    if (links.takesBackgroundTabs) await registry.withPage(tabId, (page) => links.noteBackgroundTab(page));
  }

  tabRestored(tabId: number, url: string): Promise<unknown> {
    const { registry, history } = this.parts;
    return registry.withPage(tabId, (page) => history.noteRestored(page, url));
  }

  /** The graph must know that the tab was shown before the visit is counted. */
  async tabVisited(tabId: number): Promise<void> {
    await this.parts.registry.settled();
    await this.parts.registry.withPage(tabId, this.parts.countVisit, 'skip');
  }

  async downloadStarted(tabId: number): Promise<void> {
    await this.parts.registry.refresh(tabId);
    await this.parts.registry.withPage(tabId, noteDownload);
  }

  async requestsEnded(documentId: string): Promise<void> {
    await this.parts.registry.settled();
    await this.parts.reports.noteRequestsEnded(documentId);
  }

  /** The user has let Headroom into more sites, so pages that refused it may answer now. */
  async accessGranted(): Promise<void> {
    await this.parts.sampler.sampleSurroundings();
    this.parts.reports.forgetUnanswered();
    return this.parts.sampler.sampleUnknownPages();
  }

  /** Every page load comes here, so only a POST gets a read of its tab and a write of its own. */
  #noteLoad(tabId: number, isPost: boolean, note: (page: PageNode) => void): Promise<unknown> {
    const { registry, save } = this.parts;
    return isPost ? registry.withPage(tabId, note).then(save) : registry.withPage(tabId, note, 'skip');
  }
}
