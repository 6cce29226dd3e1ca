import { MINUTE, NEVER } from '../time/clock';
import { ChangedPages } from './changed-pages';
import type { Discarder } from './discarder';
import type { Eligibility } from './eligibility';
import type { Policy, PolicyContext } from './policy';

/** Chrome goes on loading restored tabs in the background for a while. */
const STARTUP = 5 * MINUTE;

/** With `discardAtStartup`, discards each restored background tab as soon as it has committed. */
export class StartupPolicy implements Policy {
  readonly #changed: ChangedPages;

  constructor(
    private readonly context: PolicyContext,
    private readonly eligibility: Eligibility,
    private readonly discarder: Discarder,
    private readonly runStartedAt: number,
  ) {
    this.#changed = new ChangedPages(context);
  }

  async run(): Promise<number> {
    const { clock, settings } = this.context;
    if (!settings().discardAtStartup || clock.now() > this.runStartedAt + STARTUP) return NEVER;
    for (const page of this.#changed.take()) {
      if (page.restored && this.eligibility.allows(page, 'startup'))
        await this.discarder.discard(page, 'startup', () => page.restored);
    }
    return NEVER;
  }
}
