import * as v from 'valibot';
import { type FrameReports, flagsSchema } from '../decorators/frame-reports';
import type { PageInspector } from '../decorators/page-inspector';
import type { Graph } from '../graph/graph';
import { type Implementation, noArgs, type Sender } from './broker';
import type { AgentService } from './interfaces';

interface AgentServiceParts {
  graph: Graph;
  inspector: PageInspector;
  reports: FrameReports;
  reread(tabId: number): Promise<void>;
}

/** An agent speaks only for the document that the browser names as the sender. */
export function agentService({ graph, inspector, reports, reread }: AgentServiceParts): Implementation<AgentService> {
  async function frameOf({ tab, documentId = '' }: Sender, mayBeNew: boolean) {
    if (mayBeNew || !graph.frameByDocumentId(documentId)) await reread(tab?.id ?? -1);
    return graph.frameByDocumentId(documentId);
  }
  return {
    report: {
      args: v.tuple([flagsSchema]),
      async run([flags], sender) {
        const frame = await frameOf(sender, false);
        if (frame) reports.record(frame, flags);
      },
    },
    frameEntered: {
      args: noArgs,
      async run(_, sender) {
        const frame = await frameOf(sender, true);
        if (frame?.page.visible) await inspector.inspect(frame.page, 'thorough');
      },
    },
  };
}
