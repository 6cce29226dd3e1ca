import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import { navigateTab } from '../mechanisms/tab-recovery';
import type { ExplicitDiscards } from '../policies/explicit-discards';
import { suspendedTarget } from '../settings/importers/suspended-url';
import { type Implementation, noArgs } from './broker';
import type { SwitchingService } from './interfaces';

const AT_ONCE = 3;

export function switchingService(graph: Graph, discards: ExplicitDiscards): Implementation<SwitchingService> {
  const stranded = () => [...graph.nodes('page')].filter((page) => suspendedTarget(page.url));

  return {
    stranded: {
      args: noArgs,
      run: () => stranded().map(({ tabId, url }) => ({ tabId, url: suspendedTarget(url) as string })),
    },
    recover: {
      args: noArgs,
      async run() {
        const outcome = { recovered: 0, failures: [] as string[] };
        async function recover(page: PageNode): Promise<void> {
          const url = suspendedTarget(page.url);
          if (!url) return;
          try {
            await navigateTab(graph, page, url);
            outcome.recovered++;
            // These tabs were suspended to save memory, and there may be hundreds.
            await discards.many([page]);
          } catch (error) {
            outcome.failures.push(`${url}: ${(error as Error).message}`);
          }
        }
        const queue = stranded().values();
        const work = async () => {
          for (const page of queue) await recover(page);
        };
        await Promise.all(Array.from({ length: AT_ONCE }, work));
        return outcome;
      },
    },
  };
}
