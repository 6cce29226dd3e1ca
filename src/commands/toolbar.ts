import type { Registry } from '../embedder/registry';
import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import type { TypedTextNet } from '../history/typed-text';
import { openBeside, selectedWith } from '../mechanisms/tab-actions';
import { markTab, Toolbar } from '../mechanisms/toolbar';
import type { ExplicitDiscards } from '../policies/triggers/explicit-discards';
import { unloadedLink } from '../policies/triggers/unloaded-links';
import type { SettingsStore } from '../settings/settings-store';
import type { Clock } from '../time/clock';
import type { Command } from './command-names';
import { commandRunner, type Notice } from './commands';
import { TextMarks } from './text-marks';

interface ToolbarParts {
  graph: Graph;
  clock: Clock;
  registry: Registry;
  typedText: TypedTextNet;
  discards: ExplicitDiscards;
  settings: SettingsStore;
  save(): Promise<void>;
}

/** The badge, keyboard commands and menu items. */
export function buildToolbar({ graph, clock, registry, typedText, discards, settings, save }: ToolbarParts) {
  const toolbar = new Toolbar<Notice>();
  const run = commandRunner(graph, discards, settings, selectedWith);
  const textMarks = new TextMarks(typedText, markTab);
  let discardedCount = 0;
  const count = (change: number) => {
    discardedCount += change;
  };
  graph.observe('page', {
    added: (page) => count(Number(page.discarded)),
    changed: (page, previous) => 'discarded' in previous && count(page.discarded ? 1 : -1),
    removed: (page) => count(-Number(page.discarded)),
  });

  function updateBadge(): void {
    textMarks.update();
    if (!settings.current.badge) toolbar.setBadge('');
    else toolbar.setBadge(graph.system.pausedUntil > clock.now() ? 'off' : String(discardedCount || ''));
  }

  return {
    updateBadge,
    noteTextSeen: (page: PageNode) => textMarks.noteSeen(page),
    takeNotice(): Notice | undefined {
      const notice = toolbar.takeNotice();
      updateBadge();
      return notice;
    },
    async openUnloaded(url: string, sourceTabId: number): Promise<void> {
      await registry.withPage(await openBeside(url, sourceTabId), (page) =>
        unloadedLink.set(page, { isWaiting: true, isBySetting: false }),
      );
      await save();
    },
    async runCommand(command: Command, tabId: number): Promise<void> {
      await registry.refresh(tabId);
      const page = graph.pageByTabId(tabId);
      const notice = page && (await run(command, page));
      if (notice) await toolbar.show(notice);
    },
  };
}

export type BrowserToolbar = ReturnType<typeof buildToolbar>;
