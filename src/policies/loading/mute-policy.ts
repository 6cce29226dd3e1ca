import * as v from 'valibot';
import { ChangedPages } from '../../graph/changed-pages';
import { PageData } from '../../graph/page-data';
import { NEVER } from '../../time/clock';
import type { Mechanisms, Policy, PolicyContext, Sensors } from '../policy';

/** A discard drops the user's mute, which Headroom then puts back as its own. */
export const takenMute = new PageData({
  name: 'takenMute',
  version: 1,
  lasts: 'page',
  fields: {
    /** The tab that last had it. If it is gone from that very tab, someone has lifted it. */
    tabId: v.fallback(v.nullable(v.number()), null),
  },
});

/** The browser forgets an extension's mute when it restores a tab, under a new id. This puts it back. */
export class MutePolicy implements Policy {
  readonly #changed: ChangedPages;

  constructor(
    context: PolicyContext,
    private readonly sensors: Sensors,
    private readonly mechanisms: Mechanisms,
  ) {
    this.#changed = new ChangedPages(context);
  }

  async run(): Promise<number> {
    for (const page of this.#changed.take()) {
      const { tabId } = takenMute.get(page);
      if (tabId !== null && tabId !== page.tabId && !page.isMutedByHeadroom) {
        await this.mechanisms.mute(page.tabId);
        await this.sensors.rereadTab(page);
      }
      takenMute.set(page, { tabId: page.isMutedByHeadroom ? page.tabId : null });
    }
    return NEVER;
  }
}
