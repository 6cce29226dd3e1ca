import type { Graph } from '../../graph/graph';
import type { FrameNode, PageNode, WorkerNode } from '../../graph/nodes';
import { pathTo } from '../../graph/traversal';
import { resolveDump } from '../../memory/dump-graph';
import { dumpNameOf } from '../../memory/dump-providers';
import type { GlobalDump } from '../../memory/process-dump';
import { IN_USE_SPACE, type Profile, ProfileBuilder } from '../../profile/profile';
import { fitForDisk } from '../../storage/fit-for-disk';

const PART_NAMES: Record<string, string> = {
  base: 'Renderer base',
  js_heap: 'JS heap',
  dom: 'DOM',
  text: 'Text',
  cached: 'Page in the back/forward cache',
  canvas: 'Canvases',
  wasm: 'WebAssembly memory',
  loading: 'Left from loading',
  history: 'Left by earlier pages',
  shared_workers: 'Share of shared and service workers',
  other: 'Other, measured',
};

const short = (text: string) => text.slice(0, 120).toWellFormed();

/** A dump as a profile, with the graph for a stack: site, page, frames, part. Incognito tabs are left out. */
export function liveProfile(graph: Graph, dump: GlobalDump): Profile {
  const builder = new ProfileBuilder([IN_USE_SPACE]);
  const { processes } = resolveDump(dump);
  function pageFrames(page: PageNode) {
    const { url, title } = fitForDisk(page);
    const site = URL.parse(url)?.hostname || short(url);
    // A tab is the same page under any title or route, but not once it has gone to another site.
    return [
      builder.frame(`page ${short(title || url)}`, { file: short(url), identity: `${page.id} ${site}` }),
      builder.frame(`site ${site}`),
    ];
  }
  const frameOf = ({ type, url, id }: FrameNode | WorkerNode) =>
    builder.frame(`${type} ${short(fitForDisk({ url }).url)}`, type === 'frame' ? { identity: id } : {});

  function addParts(
    node: FrameNode | WorkerNode,
    holders: (FrameNode | WorkerNode)[],
    page: PageNode | undefined,
  ): void {
    if (!page || page.incognito) return;
    const parts =
      processes
        .get(node.process?.processId ?? -1)
        ?.find(dumpNameOf(node))
        ?.children.values() ?? [];
    for (const { name, effectiveSize = 0 } of parts) {
      const part = builder.frame(node.type === 'worker' ? 'Worker base' : (PART_NAMES[name] ?? name));
      builder.add([part, ...holders.map(frameOf), ...pageFrames(page)], [Math.round(effectiveSize)]);
    }
  }
  for (const frame of graph.nodes('frame')) addParts(frame, pathTo(frame).reverse(), frame.page);
  for (const worker of graph.nodes('worker'))
    if (worker.kind === 'dedicated') addParts(worker, [worker], [...worker.clients][0]?.page);
  for (const { pid, name, privateFootprintBytes } of dump.processes.values()) {
    if (privateFootprintBytes && !graph.processById(pid)?.frames.size && !graph.processById(pid)?.workers.size)
      builder.add([builder.frame(`process ${name}`), builder.frame('Outside any tab')], [privateFootprintBytes]);
  }
  return builder.profile;
}
