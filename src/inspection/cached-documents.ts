import * as v from 'valibot';
import type { FrameNode, PageNode } from '../graph/nodes';
import { PageData } from '../graph/page-data';
import type { WritableGraph } from '../graph/private/writable-graph';
import { type Clock, SECOND } from '../time/clock';
import { withDeadline } from '../time/deadline';
import type { FrameScripts } from './frame-scripts';

const documentSchema = v.object({ documentId: v.string(), url: v.string(), processId: v.nullable(v.number()) });
type Document = v.InferOutput<typeof documentSchema>;

const documents = new PageData({
  name: 'documents',
  version: 1,
  lasts: 'run',
  fields: {
    /** The last main frame, which a new worker would not know of after a navigation. */
    shown: v.fallback(v.nullable(documentSchema), null),
    cached: v.fallback(v.array(documentSchema), []),
  },
});

/** A document that is not cached takes a moment to unload. */
const UNLOAD = SECOND;
const LONGEST_URL = 2000;

/** Keeps the documents that a tab has in the back/forward cache, which the browser does not list, as frames. */
export class CachedDocuments {
  constructor(
    private readonly graph: WritableGraph,
    private readonly clock: Clock,
    private readonly scripts: FrameScripts,
    private readonly isIgnored: (url: string) => boolean,
  ) {
    graph.observe('page', {
      changed: (page, previous) => {
        if (previous.discarded === false) documents.set(page, { shown: null, cached: [] });
        else if ('mainFrame' in previous && page.mainFrame) this.#onShown(page.mainFrame, previous.mainFrame);
      },
    });
  }

  /** Drops those that the browser has evicted, which it does not announce. */
  async recheck(page: PageNode): Promise<void> {
    const check = async ({ documentId }: Document) => {
      if (await this.#exists(page, documentId)) return;
      documents.set(page, { cached: documents.get(page).cached.filter((other) => other.documentId !== documentId) });
      const frame = this.graph.frameByDocumentId(documentId);
      if (frame?.cached) this.graph.removeFrame(frame);
    };
    await Promise.all(documents.get(page).cached.map(check));
  }

  #onShown({ page, documentId, url, process }: FrameNode, replaced: FrameNode | null | undefined): void {
    const { shown: left, cached } = documents.get(page);
    const others = cached.filter((other) => other.documentId !== documentId);
    for (const document of others) this.#add(page, document);
    if (left?.documentId === documentId) return;
    const shown = { documentId, url: url.slice(0, LONGEST_URL), processId: process?.processId ?? null };
    documents.set(page, { shown, cached: others });
    if (!left || !/^https?:/.test(left.url)) return;

    this.clock.after(UNLOAD, async () => {
      if (!(await this.#exists(page, left.documentId)) || this.graph.frameByDocumentId(left.documentId)) return;
      documents.set(page, { cached: [...documents.get(page).cached, left] });
      const frame = this.#add(page, left);
      if (frame && replaced?.sample) this.graph.set(frame, { sample: { ...replaced.sample, workers: [] } });
    });
  }

  #add(page: PageNode, { documentId, url, processId }: Document): FrameNode | undefined {
    const isWanted = this.graph.has(page) && page.mainFrame && !this.graph.frameByDocumentId(documentId);
    return isWanted ? this.graph.addCachedFrame(page, documentId, url, processId) : undefined;
  }

  async #exists(page: PageNode, documentId: string): Promise<boolean> {
    if (this.isIgnored(page.url)) return false;
    // The document has gone only if the call is refused. Silence may just mean that the page is frozen.
    return (await withDeadline(this.scripts.hasDocument(page, documentId), SECOND, this.clock)) ?? true;
  }
}
