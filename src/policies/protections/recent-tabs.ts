import * as v from 'valibot';
import { lastSeen } from '../../decorators/last-seen';
import type { PageNode } from '../../graph/nodes';
import { PageData } from '../../graph/page-data';
import { isScriptedUrl } from '../../graph/page-queries';
import { NEVER } from '../../time/clock';
import type { Policy, PolicyContext } from '../policy';

const recent = new PageData({
  name: 'recentTab',
  version: 1,
  lasts: 'run',
  fields: { isRecent: v.fallback(v.boolean(), false) },
});

export const isRecentTab = (page: PageNode) => !page.visible && recent.get(page).isRecent;

/** Links that were opened and never looked at do not push out the tabs that were. */
function lastSeenFirst(a: PageNode, b: PageNode): number {
  const [first, second] = [lastSeen.get(a), lastSeen.get(b)];
  return Number(second.wasShown) - Number(first.wasShown) || second.at - first.at;
}

/** Marks the `keepRecentTabs` hidden pages that were seen last. A mark is a change, so the timer hears of each. */
export class RecentTabsPolicy implements Policy {
  /** An earlier worker may have left some. */
  #mayHaveMarks = true;

  constructor(private readonly context: PolicyContext) {}

  async run(): Promise<number> {
    const { keepRecentTabs } = this.context.settings();
    if (keepRecentTabs === 0 && !this.#mayHaveMarks) return NEVER;
    const pages = [...this.context.graph.nodes('page')];
    const hidden = pages.filter((page) => !page.visible && !page.discarded && isScriptedUrl(page.url));
    const spared = new Set(hidden.sort(lastSeenFirst).slice(0, keepRecentTabs));
    for (const page of pages) recent.set(page, { isRecent: spared.has(page) });
    this.#mayHaveMarks = spared.size > 0;
    return NEVER;
  }
}
