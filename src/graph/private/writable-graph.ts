import { dropAttachedData, openAttachedData } from '../attached-data';
import type { Graph, NodeObserver } from '../graph';
import type {
  FrameNode,
  GraphNode,
  NodeOfType,
  NodeType,
  PageNode,
  ProcessNode,
  SystemNode,
  TabFacts,
  WorkerNode,
} from '../nodes';
import type { PageLiveState } from '../page-state';
import { INITIAL_FRAME, INITIAL_PAGE, INITIAL_PROCESS, INITIAL_SYSTEM, INITIAL_WORKER } from './initial-state';

type Edge = 'mainFrame' | 'opener' | 'opened' | 'frames' | 'page' | 'parent' | 'process' | 'children' | 'workers';
type Properties<N> = Omit<N, 'type' | 'id' | 'documentId' | 'processId' | 'clients' | Edge>;

export type PageSeed = { id: string } & TabFacts & Partial<PageLiveState & Pick<PageNode, 'data'>>;
export type FrameSeed = Pick<FrameNode, 'documentId' | 'url' | 'current' | 'listed' | 'page' | 'parent'> & {
  cached?: boolean;
  processId: number | null;
};

const writable = <T>(set: ReadonlySet<T> | undefined) => set as Set<T> | undefined;

/** The graph with its private, writable face. Policies get it as a `Graph`. */
export class WritableGraph implements Graph {
  readonly system: SystemNode = { ...INITIAL_SYSTEM };
  readonly #byType: { [T in NodeType]: Set<NodeOfType[T]> } = {
    page: new Set(),
    frame: new Set(),
    process: new Set(),
    worker: new Set(),
    system: new Set(),
  };
  readonly #byId = new Map<string, GraphNode>();
  readonly #byTabId = new Map<number, PageNode>();
  readonly #observers = new Map<NodeType, NodeObserver<GraphNode>[]>();

  constructor(private readonly onObserverError: (error: unknown) => void) {
    this.#join(this.system);
  }

  nodes<T extends NodeType>(type: T): IteratorObject<NodeOfType[T]> {
    return this.#byType[type].values();
  }

  nodeById(id: string): GraphNode | undefined {
    return this.#byId.get(id);
  }

  pageByTabId(tabId: number): PageNode | undefined {
    return this.#byTabId.get(tabId);
  }

  frameByDocumentId(documentId: string): FrameNode | undefined {
    return this.#byId.get(`frame:${documentId}`) as FrameNode | undefined;
  }

  processById(processId: number): ProcessNode | undefined {
    return this.#byId.get(`process:${processId}`) as ProcessNode | undefined;
  }

  has(node: GraphNode): boolean {
    return this.#byId.get(node.id) === node;
  }

  observe<T extends NodeType>(type: T, typed: NodeObserver<NodeOfType[T]>): () => void {
    const observer = typed as NodeObserver<GraphNode>;
    const current = () => this.#observers.get(type) ?? [];
    this.#observers.set(type, [...current(), observer]);
    return () =>
      void this.#observers.set(
        type,
        current().filter((other) => other !== observer),
      );
  }

  /** Observers hear only of values that differ. A write to a node that has left is ignored. */
  set<N extends GraphNode>(node: N, values: Partial<Properties<N>>): void {
    this.#write(node, values);
  }

  addPage(seed: PageSeed): PageNode {
    const edges = { mainFrame: null, opener: null, frames: new Set<FrameNode>(), opened: new Set<PageNode>() };
    const page: PageNode = { ...INITIAL_PAGE, frozen: seed.markedFrozen, ...seed, ...edges, type: 'page' };
    this.#byTabId.set(page.tabId, page);
    return this.#join(page);
  }

  setOpener(page: PageNode, opener: PageNode | null): void {
    writable(page.opener?.opened)?.delete(page);
    writable(opener?.opened)?.add(page);
    this.#write(page, { opener });
  }

  removePage(page: PageNode): void {
    for (const frame of page.frames) this.removeFrame(frame);
    for (const opened of page.opened) this.setOpener(opened, null);
    this.#leave(page, () => {
      writable(page.opener?.opened)?.delete(page);
      this.#byTabId.delete(page.tabId);
    });
  }

  addFrame({ processId, ...seed }: FrameSeed): FrameNode {
    const frame: FrameNode = {
      ...INITIAL_FRAME,
      ...seed,
      type: 'frame',
      id: `frame:${seed.documentId}`,
      process: processId === null ? null : this.#process(processId),
      children: new Set(),
      workers: new Set(),
    };
    for (const set of this.#setsHolding(frame)) set?.add(frame);
    return this.#join(frame);
  }

  /** The browser does not say where it runs. One of its parent's origin, or with none of its own, shares that process. */
  addUnlistedFrame(parent: FrameNode, documentId: string, url: string): FrameNode {
    const { page, current, process } = parent;
    const isLocal = /^(about|javascript):/.test(url) || URL.parse(url)?.origin === URL.parse(parent.url)?.origin;
    const processId = isLocal ? (process?.processId ?? null) : null;
    return this.addFrame({ documentId, url, page, parent, current, processId, listed: false });
  }

  addCachedFrame(page: PageNode, documentId: string, url: string, processId: number | null): FrameNode {
    return this.addFrame({
      documentId,
      url,
      page,
      processId,
      parent: null,
      current: false,
      listed: false,
      cached: true,
    });
  }

  /** A process of the browser's own, which hosts no frame. */
  addBrowserProcess(processId: number, kind: string): ProcessNode {
    return this.#process(processId, kind);
  }

  removeBrowserProcess(process: ProcessNode): void {
    this.#removeIfEmpty(process);
  }

  setMainFrame(page: PageNode, mainFrame: FrameNode | null): void {
    this.#write(page, { mainFrame });
  }

  /** Also removes the frame's descendants, and any worker or process left with nothing. */
  removeFrame(frame: FrameNode): void {
    for (const child of frame.children) this.removeFrame(child);
    for (const worker of frame.workers) this.removeWorkerClient(worker, frame);
    if (frame.page.mainFrame === frame) this.setMainFrame(frame.page, null);
    this.#leave(frame, () => {
      for (const set of this.#setsHolding(frame)) set?.delete(frame);
    });
    this.#removeIfEmpty(frame.process);
  }

  /** Adds the worker if it is new, in the process of its first client. */
  addWorkerClient(seed: Pick<WorkerNode, 'id' | 'kind' | 'url'>, client: FrameNode): WorkerNode {
    const known = this.#byId.get(seed.id) as WorkerNode | undefined;
    const worker: WorkerNode = known ?? {
      ...INITIAL_WORKER,
      ...seed,
      type: 'worker',
      process: client.process,
      clients: new Set([client]),
    };
    writable(client.workers)?.add(worker);
    writable(worker.process?.workers)?.add(worker);
    if (!known) this.#join(worker);
    else if (!known.clients.has(client)) this.#write(known, { clients: new Set([...known.clients, client]) });
    return worker;
  }

  removeWorkerClient(worker: WorkerNode, client: FrameNode): void {
    const clients = new Set([...worker.clients].filter((other) => other !== client));
    if (clients.size > 0) {
      writable(client.workers)?.delete(worker);
      this.#write(worker, { clients });
      return;
    }
    this.#leave(worker, () => {
      writable(client.workers)?.delete(worker);
      writable(worker.process?.workers)?.delete(worker);
    });
    this.#removeIfEmpty(worker.process);
  }

  #setsHolding(frame: FrameNode) {
    return [frame.page.frames, frame.parent?.children, frame.process?.frames].map(writable);
  }

  #process(processId: number, kind = 'renderer'): ProcessNode {
    return (
      this.processById(processId) ??
      this.#join<ProcessNode>({
        ...INITIAL_PROCESS,
        type: 'process',
        id: `process:${processId}`,
        processId,
        kind,
        frames: new Set(),
        workers: new Set(),
      })
    );
  }

  #removeIfEmpty(process: ProcessNode | null): void {
    if (process && process.frames.size + process.workers.size === 0) this.#leave(process);
  }

  #join<N extends GraphNode>(node: N): N {
    if (this.#byId.has(node.id)) throw new Error(`The graph already holds ${node.id}`);
    this.#byId.set(node.id, node);
    (this.#byType[node.type] as Set<GraphNode>).add(node);
    openAttachedData(node, (values) => this.#write(node, values));
    this.#notify(node, (observer) => observer.added?.(node));
    return node;
  }

  #leave(node: GraphNode, detach?: () => void): void {
    if (!this.has(node)) return;
    this.#notify(node, (observer) => observer.removing?.(node));
    detach?.();
    this.#byId.delete(node.id);
    (this.#byType[node.type] as Set<GraphNode>).delete(node);
    dropAttachedData(node);
    this.#notify(node, (observer) => observer.removed?.(node));
  }

  #write(node: GraphNode, values: object): void {
    if (!this.has(node)) return;
    const fields = node as unknown as Record<string, unknown>;
    let previous: Record<string, unknown> | undefined;
    for (const [key, value] of Object.entries(values)) {
      if (Object.is(fields[key], value)) continue;
      previous ??= {};
      previous[key] = fields[key];
      fields[key] = value;
    }
    if (!previous) return;
    if (node.type === 'page' && 'tabId' in previous) {
      this.#byTabId.delete(previous.tabId as number);
      this.#byTabId.set(node.tabId, node);
    }
    this.#notify(node, (observer) => observer.changed?.(node, previous));
  }

  #notify(node: GraphNode, call: (observer: NodeObserver<GraphNode>) => void): void {
    for (const observer of this.#observers.get(node.type) ?? []) {
      try {
        call(observer);
      } catch (error) {
        this.onObserverError(error);
      }
    }
  }
}
