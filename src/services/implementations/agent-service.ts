import * as v from 'valibot';
import { takeLastLoaded } from '../../decorators/last-loaded';
import type { Graph } from '../../graph/graph';
import { NO_TALLY } from '../../graph/work-rules';
import type { TypedTextNet } from '../../history/typed-text';
import {
  detailsSchema,
  flagsSchema,
  labelsSchema,
  ruleSchema,
  tallySchema,
  typedTextSchema,
} from '../../inspection/answers';
import type { FrameReports } from '../../inspection/frame-reports';
import type { PageInspector } from '../../inspection/page-inspector';
import { notePlaced } from '../../inspection/reading-places';
import { type Implementation, noArgs, type Sender } from '../broker';
import type { AgentService } from '../interfaces';

interface AgentServiceParts {
  graph: Graph;
  inspector: PageInspector;
  reports: FrameReports;
  typedText: TypedTextNet;
  reread(tabId: number): Promise<void>;
}

/** An agent speaks only for the document that the browser names as the sender. */
export function agentService({
  graph,
  inspector,
  reports,
  typedText,
  reread,
}: AgentServiceParts): Implementation<AgentService> {
  async function frameOf({ tab, documentId = '' }: Sender, mayBeNew: boolean) {
    if (mayBeNew || !graph.frameByDocumentId(documentId)) await reread(tab?.id ?? -1);
    return graph.frameByDocumentId(documentId);
  }
  return {
    report: {
      args: v.tuple([flagsSchema, detailsSchema, ruleSchema, tallySchema, labelsSchema]),
      async run([flags, details, rule, tally = NO_TALLY, unheld = []], sender) {
        const frame = await frameOf(sender, false);
        const ofDocument = [...(frame?.flags ?? []), ...(flags.includes('asleep') ? flags : [])];
        if (frame) reports.record(frame, { flags, details, rule, tally, unheld }, ofDocument);
      },
    },
    terms: {
      args: noArgs,
      run: async (_, { origin = '', tab }) => ({
        site: (await import('./site-of')).siteOf(origin),
        wantsText: typedText.wants({ incognito: tab?.incognito ?? true }),
      }),
    },
    offerTypedText: {
      args: v.tuple([typedTextSchema]),
      async run([typed], sender) {
        const frame = await frameOf(sender, false);
        if (frame) typedText.hold(frame, typed);
      },
    },
    leftScrolled: {
      args: noArgs,
      async run(_, sender) {
        const frame = await frameOf(sender, true);
        if (frame) await inspector.inspect(frame.page, 'routine');
      },
    },
    returned: {
      args: noArgs,
      async run(_, sender) {
        const page = (await frameOf(sender, true))?.page;
        if (!page) return { isStale: false, hadInput: false, wasUnseen: false };
        const { isStale, input, wasUnseen } = takeLastLoaded(page);
        return {
          isStale,
          wasUnseen,
          hadInput: input === 'work' || (input === 'text' && !typedText.holdsLatestOf(page)),
        };
      },
    },
    placed: {
      args: noArgs,
      async run(_, sender) {
        const frame = await frameOf(sender, false);
        if (frame && !frame.parent) notePlaced(frame);
      },
    },
    frameEntered: {
      args: noArgs,
      async run(_, sender) {
        const frame = await frameOf(sender, true);
        if (frame?.page.visible) await inspector.inspect(frame.page, 'routine');
      },
    },
  };
}
