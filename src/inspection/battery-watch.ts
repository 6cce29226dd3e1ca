import type { Graph } from '../graph/graph';
import type { PageNode } from '../graph/nodes';
import { canBeAsked } from '../graph/page-queries';
import type { Settings } from '../settings/schema';
import { siteMatcher } from '../settings/site-list';
import { type Clock, MINUTE, NEVER, SECOND } from '../time/clock';
import { withDeadline } from '../time/deadline';
import type { Task } from '../time/task';
import type { FrameScripts } from './frame-scripts';

const READ_EVERY = 2 * MINUTE;
const MOST_PAGES_TRIED = 3;
/** Only a secure page may see the battery. */
const SECURE = /^(https:|http:\/\/([^/]*\.)?(localhost|127\.0\.0\.1)[:/])/;

/** A worker cannot see the battery, so this reads it through an open page, and only while a setting needs it. */
export class BatteryWatch implements Task {
  #readAt = -NEVER;

  constructor(
    private readonly context: { graph: Graph; clock: Clock; settings(): Settings },
    private readonly scripts: FrameScripts,
    private readonly onReading: (isCharging: boolean | null) => void,
  ) {}

  async run(): Promise<number> {
    const { graph, clock, settings } = this.context;
    if (settings().onBatteryAfterMinutes === null) return NEVER;
    if (clock.now() < this.#readAt + READ_EVERY) return this.#readAt + READ_EVERY;
    const isIgnored = siteMatcher(settings().ignoreSites);
    const pages = [...graph.nodes('page')].filter(
      (page) => canBeAsked(page) && SECURE.test(page.url) && !isIgnored(page.url),
    );
    this.onReading(await this.#read(pages.slice(0, MOST_PAGES_TRIED)));
    if (pages.length === 0) return NEVER;
    this.#readAt = clock.now();
    return this.#readAt + READ_EVERY;
  }

  async #read(pages: readonly PageNode[]): Promise<boolean | null> {
    for (const { mainFrame } of pages) {
      const asking = mainFrame && this.scripts.isCharging(mainFrame).catch(() => null);
      const answer = asking && (await withDeadline(asking, SECOND, this.context.clock));
      if (typeof answer === 'boolean') return answer;
    }
    return null;
  }
}
