import { ChangedPages } from '../../graph/changed-pages';
import type { PageNode } from '../../graph/nodes';
import { MINUTE, NEVER } from '../../time/clock';
import type { Discarder } from '../discarding/discarder';
import type { Policy, PolicyContext } from '../policy';

/** Chrome goes on loading restored tabs in the background for a while. */
const STARTUP = 5 * MINUTE;

/** With `discardAtStartup`, discards each restored background tab as soon as it has committed. */
export class StartupPolicy implements Policy {
  readonly #changed: ChangedPages;
  readonly #waiting = new Set<PageNode>();

  constructor(
    private readonly context: PolicyContext,
    private readonly discarder: Discarder,
    private readonly runStartedAt: number,
  ) {
    this.#changed = new ChangedPages(context);
  }

  async run(): Promise<number> {
    const { clock, settings } = this.context;
    if (!settings().discardAtStartup || clock.now() > this.runStartedAt + STARTUP) return NEVER;
    for (const page of this.#changed.take()) if (page.restored) this.#waiting.add(page);
    for (const page of this.#waiting) {
      this.#waiting.delete(page);
      if (await this.discarder.discard(page, 'startup', () => page.restored)) return clock.now();
    }
    return NEVER;
  }
}
