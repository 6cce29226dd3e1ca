import type { Graph } from '../../graph/graph';
import type { PageNode } from '../../graph/nodes';
import { navigateTab } from '../../mechanisms/tab-recovery';
import { inEnglish, message, type Wording } from '../../messages/message';
import type { ExplicitDiscards } from '../../policies/triggers/explicit-discards';
import { fewAtATime } from '../../time/few-at-a-time';
import { type Implementation, noArgs } from '../broker';
import type { SwitchingService } from '../interfaces';
import { suspendedTarget } from './suspended-url';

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
        let recovered = 0;
        const texts: Wording[] = [];
        async function recover(page: PageNode): Promise<void> {
          const url = suspendedTarget(page.url);
          if (!url) return;
          try {
            if (!(await navigateTab(graph, page, url))) {
              texts.push(message('error_storage_still_loading', url));
              return;
            }
            recovered++;
            // These tabs were suspended to save memory, and there may be hundreds.
            await discards.many([page]);
          } catch (error) {
            texts.push(`${url}: ${(error as Error).message}`);
          }
        }
        await fewAtATime(stranded(), AT_ONCE, recover);
        return { recovered, failures: texts.map(inEnglish), failureTexts: texts };
      },
    },
  };
}
