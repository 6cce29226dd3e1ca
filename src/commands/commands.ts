import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import { isWebUrl } from '../graph/page-queries';
import { Problem, textOf, type Wording } from '../messages/message';
import { keptTab } from '../policies/protections/user-protections';
import type { BulkOutcome, DiscardOutcome, ExplicitDiscards } from '../policies/triggers/explicit-discards';
import type { SettingsStore } from '../settings/settings-store';
import type { Command } from './command-names';

/** What the user must be told, or asked, after a command. */
export type Notice =
  | { kind: 'kept'; pageId: string; outcome: DiscardOutcome }
  | { kind: 'bulk'; outcome: BulkOutcome }
  | { kind: 'kept-in-incognito' }
  | { kind: 'error'; message: string; text: Wording };

function noticeOf(outcome: BulkOutcome): Notice | undefined {
  const isWorthSaying = outcome.holdingWork > 0 || outcome.inDoubt.length > 0 || outcome.discarded === 0;
  return isWorthSaying ? { kind: 'bulk', outcome } : undefined;
}

/** What keyboard shortcuts and menu items do. Resolves with undefined when there is nothing to say. */
export function commandRunner(
  graph: Graph,
  discards: ExplicitDiscards,
  settings: SettingsStore,
  selectedWith: (page: PageNode) => Promise<number[]>,
) {
  const discardAll = async (which: (other: PageNode) => boolean, moveFocus: boolean) =>
    noticeOf(await discards.many([...graph.nodes('page')].filter(which), { moveFocus }));

  async function run(command: Command, page: PageNode): Promise<Notice | undefined> {
    if (command === 'discard-others') return discardAll((other) => other !== page, false);
    if (command === 'discard-window') return discardAll((other) => other.windowId === page.windowId, true);
    if (command === 'discard-group' && page.groupId !== null)
      return discardAll((other) => other.groupId === page.groupId, true);
    if (command === 'keep-site') {
      if (!isWebUrl(page.url)) throw new Problem('error_not_a_web_page');
      // The list of sites is on disk, where an incognito tab must leave no trace. So only the tab is kept.
      if (page.incognito) {
        keptTab.set(page, { keptByUser: true });
        return { kind: 'kept-in-incognito' };
      }
      await settings.update(({ keepSites }) => ({
        keepSites: [...new Set([...keepSites, new URL(page.url).hostname])],
      }));
      return undefined;
    }
    const selected = command === 'discard-tab' ? await selectedWith(page) : [];
    if (selected.length > 1)
      return noticeOf(await discards.selected(selected.flatMap((id) => graph.pageByTabId(id) ?? [])));
    // A tab outside any group is a group of one.
    const outcome = await discards.one(page, false);
    return outcome.discarded ? undefined : { kind: 'kept', pageId: page.id, outcome };
  }

  return (command: Command, page: PageNode) =>
    run(command, page).catch(
      (error: Error): Notice => ({ kind: 'error', message: error.message, text: textOf(error) }),
    );
}
