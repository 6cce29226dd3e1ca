import * as v from 'valibot';
import { ChangedPages } from '../../graph/changed-pages';
import type { PageNode } from '../../graph/nodes';
import { PageData } from '../../graph/page-data';
import { NEVER, SECOND } from '../../time/clock';
import type { Discarder } from '../discarding/discarder';
import type { Policy, PolicyContext } from '../policy';

/** The tab was opened to be unloaded, and that has yet to be done. */
export const unloadedLink = new PageData({
  name: 'unloadedLink',
  version: 1,
  lasts: 'tab',
  fields: {
    isWaiting: v.fallback(v.boolean(), false),
    /** It was only opened in the background, and `unloadBackgroundTabs` applies. */
    isBySetting: v.fallback(v.boolean(), false),
  },
});

/** A page that is still loading gets this long to give its title. */
const TITLE_WAIT = 3 * SECOND;
/** A tab that nobody asked to have unloaded gets this long to load, and then a moment in case it redirects by script. */
const LOAD_WAIT = 30 * SECOND;
const REDIRECT_WAIT = SECOND;

function dueAtOf(page: PageNode): number {
  if (unloadedLink.get(page).isBySetting) return page.loadingChangedAt + (page.loading ? LOAD_WAIT : REDIRECT_WAIT);
  return page.loading ? page.loadingChangedAt + TITLE_WAIT : 0;
}

/** Chrome cannot open a tab unloaded, and one that is discarded before it commits loses its address. So this waits. */
export class UnloadedLinkPolicy implements Policy {
  readonly #changed: ChangedPages;
  readonly #waiting = new Set<PageNode>();

  constructor(
    private readonly context: PolicyContext,
    private readonly discarder: Discarder,
  ) {
    this.#changed = new ChangedPages(context);
  }

  get takesBackgroundTabs(): boolean {
    return this.context.settings().unloadBackgroundTabs;
  }

  noteBackgroundTab(page: PageNode): void {
    if (!unloadedLink.get(page).isWaiting) unloadedLink.set(page, { isWaiting: true, isBySetting: true });
  }

  async run(): Promise<number> {
    const { graph, clock } = this.context;
    for (const page of this.#changed.take()) if (unloadedLink.get(page).isWaiting) this.#waiting.add(page);
    let next = NEVER;
    for (const page of this.#waiting) {
      const { isBySetting } = unloadedLink.get(page);
      const isUnseen = () => graph.has(page) && !page.visible && page.revisits === 0 && !page.discarded;
      const isWanted = () => isUnseen() && (!isBySetting || this.takesBackgroundTabs);
      const dueAt = dueAtOf(page);
      if (isWanted() && page.committed && dueAt > clock.now()) next = Math.min(next, dueAt);
      else if (isWanted() && page.committed)
        await this.discarder.discard(page, isBySetting ? 'background' : 'link', isWanted);
      if (isWanted()) continue;
      this.#waiting.delete(page);
      unloadedLink.set(page, { isWaiting: false });
    }
    return next;
  }
}
