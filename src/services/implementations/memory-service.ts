import * as v from 'valibot';
import { bytesFreedBy } from '../../aggregators/freed-bytes';
import type { Graph } from '../../graph/graph';
import type { DumpManager } from '../../memory/dump-manager';
import { groupBy } from '../../memory/group-by';
import { writeTrace } from '../../memory/trace-writer';
import { type Implementation, noArgs } from '../broker';
import type { MemoryService } from '../interfaces';

export function memoryService(
  graph: Graph,
  dumps: DumpManager,
  refresh: () => Promise<void>,
  wallTime: () => number,
): Implementation<MemoryService> {
  return {
    dump: {
      args: v.tuple([v.optional(v.picklist(['background', 'light', 'detailed']))]),
      async run([level = 'detailed']) {
        await refresh();
        return writeTrace(await dumps.dump(level), wallTime());
      },
    },
    freedBy: {
      args: v.tuple([v.array(v.number())]),
      run: ([tabIds]) => bytesFreedBy(tabIds.flatMap((tabId) => graph.pageByTabId(tabId) ?? [])),
    },
    totals: {
      args: noArgs,
      async run() {
        await refresh();
        const processes = [...(await dumps.dump('background')).processes.values()];
        const processBytes = processes.reduce((sum, process) => sum + (process.privateFootprintBytes ?? 0), 0);
        const known = [...graph.nodes('page')].filter((page) => page.memoryBytes);
        const sites = [...groupBy(known, (page) => URL.parse(page.url)?.hostname ?? '')].map(([site, pages]) => ({
          site,
          memoryBytes: pages.reduce((sum, page) => sum + (page.memoryBytes ?? 0), 0),
        }));
        const { tabBytes } = graph.system;
        const tabsWithoutSize = [...graph.nodes('page')].filter(
          (page) => !page.discarded && page.memoryBytes === null,
        ).length;
        return { processBytes, tabBytes, tabsWithoutSize, unattributedBytes: processBytes - tabBytes, sites };
      },
    },
  };
}
