import * as v from 'valibot';
import { forgetLeftInput } from '../../decorators/left-input';
import type { Graph } from '../../graph/graph';
import type { PageNode } from '../../graph/nodes';
import type { TypedTextNet } from '../../history/typed-text';
import type { FrameReports } from '../../inspection/frame-reports';
import { showTab } from '../../mechanisms/show-tab';
import { message } from '../../messages/message';
import { ServiceError } from '../../messages/service-error';
import { lostFields } from '../../policies/discarding/discarder';
import type { Freezer } from '../../policies/freezing/freezer';
import type { LoadQueue } from '../../policies/loading/load-queue';
import type { Eligibility } from '../../policies/protections/eligibility';
import { keptTab } from '../../policies/protections/user-protections';
import type { ExplicitDiscards } from '../../policies/triggers/explicit-discards';
import { type Implementation, noArgs } from '../broker';
import type { TabsService } from '../interfaces';
import type { Presenter } from '../live/presenter';
import { forceOption, pageOfTab, pagesOfTabs, tabIdSchema as tabId, tabIdsSchema as tabIds } from './tab-ids';

interface TabsServiceParts {
  graph: Graph;
  presenter: Presenter;
  discards: ExplicitDiscards;
  eligibility: Eligibility;
  loadQueue: LoadQueue;
  typedText: TypedTextNet;
  reports: FrameReports;
  freezer: Freezer | undefined;
  noteTextSeen(page: PageNode): void;
  decideSoon(): void;
  refresh(): Promise<void>;
  save(): Promise<void>;
}

export function tabsService(parts: TabsServiceParts): Implementation<TabsService> {
  const { graph, presenter, discards } = parts;
  const pagesOf = (ids: number[]) => pagesOfTabs(graph, ids);
  const pageOf = (id: number) => pageOfTab(graph, id);
  return {
    list: {
      args: noArgs,
      async run() {
        await parts.refresh();
        return presenter.pages();
      },
    },
    discard: {
      args: v.tuple([tabId, forceOption]),
      run: ([id, options]) => discards.one(pageOf(id), options?.force ?? false),
    },
    discardMany: {
      args: v.tuple([
        tabIds,
        v.optional(v.object({ includeInDoubt: v.optional(v.boolean()), leaveWanted: v.optional(v.boolean()) })),
      ]),
      run: ([ids, options]) => discards.many(pagesOf(ids), options),
    },
    show: { args: v.tuple([tabId]), run: ([id]) => showTab(pageOf(id)) },
    freeze: {
      args: v.tuple([tabId, forceOption]),
      async run([id, options]) {
        if (!parts.freezer) throw new ServiceError('unavailable', message('error_no_debugger'));
        const page = pageOf(id);

        const objections = () =>
          parts.eligibility.check(page, options?.force ? 'forced-freeze' : 'manual-freeze').reasons;
        if (page.discarded) throw new ServiceError('unavailable', message('error_freeze_discarded'));
        await parts.freezer
          .freeze(page, 'user', () => objections().length === 0)
          .catch((error: Error) => {
            throw new ServiceError('refused', message('error_freeze_refused', error.message));
          });
        return objections();
      },
    },
    wake: {
      args: v.tuple([tabIds]),
      async run([ids]) {
        const pages = pagesOf(ids);
        const [only] = pages;
        if (only?.discarded && pages.length === 1) return parts.loadQueue.load(only).then(() => 1);
        const frozen = parts.freezer ? pages.filter((page) => page.frozen) : [];
        for (const page of frozen) await parts.freezer?.thaw(page);
        parts.decideSoon();
        return frozen.length + parts.loadQueue.add(pages);
      },
    },
    waiveInput: {
      args: v.tuple([tabId]),
      run([id]) {
        const page = pageOf(id);
        for (const frame of page.frames) parts.reports.waiveInput(frame);
        forgetLeftInput(page);
      },
    },
    typedText: {
      args: v.tuple([tabId]),
      run([id]) {
        parts.noteTextSeen(pageOf(id));
        return parts.typedText.of(pageOf(id));
      },
    },
    typedFields: {
      args: v.tuple([tabId]),
      run([id]) {
        const page = pageOf(id);
        parts.noteTextSeen(page);
        return { held: parts.typedText.inReadingOrder(page), unheld: lostFields.get(page).labels };
      },
    },
    keep: {
      args: v.tuple([tabId, v.boolean()]),
      run([id, keptByUser]) {
        keptTab.set(pageOf(id), { keptByUser });
        return parts.save();
      },
    },
  };
}
