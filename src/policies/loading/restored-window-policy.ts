import { ChangedPages } from '../../graph/changed-pages';
import { NEVER } from '../../time/clock';
import type { Policy, PolicyContext } from '../policy';
import type { LoadQueue } from './load-queue';

/** Loads the active tab of a window that is no longer minimised, in case the browser has not. */
export class RestoredWindowPolicy implements Policy {
  readonly #changed: ChangedPages;

  constructor(
    private readonly context: PolicyContext,
    private readonly loadQueue: LoadQueue,
  ) {
    this.#changed = new ChangedPages(context);
  }

  async run(): Promise<number> {
    if (!this.context.settings().discardMinimized) return NEVER;
    for (const page of this.#changed.take())
      if (page.visible && page.discarded && page.discardCause) await this.loadQueue.load(page);
    return NEVER;
  }
}
