import { setTimeout as delay } from 'node:timers/promises';
import { privateBytes, rendererPid } from '../../test/support/processes.js';

// Chrome gives back the memory that it loaded a page in after 30 to 40 s. Each tab is read well before that, and after.
const LONGEST_UNREAD_MS = 8000;
const SETTLE_MS = 50_000;
const LAST_PAINT_MS = 1500;
/** Headroom stores a sample up to a second after taking it. */
const STORING_MS = 1200;

/** Sets Headroom's estimate of each tab, and the counts behind it, beside what Linux says of the tab's processes. */
async function read(h, tabs, moment) {
  const [{ nodes }, rows] = [await h.call('graph.snapshot'), await h.call('tabs.list')];
  await delay(STORING_MS);
  const records = await h.chrome('storage.session.get', null);
  return tabs.map(({ tabId, ...tab }) => {
    const row = rows.find((other) => other.tabId === tabId);
    const frames = nodes.filter((node) => node.type === 'frame' && node.tabId === tabId && node.processId);
    const processes = [...new Set(frames.map(({ processId }) => processId))].map((processId) => ({
      actual: privateBytes(rendererPid(h.browser, processId)),
      workers: nodes.filter((node) => node.type === 'worker' && node.processId === processId).length,
      frames: frames
        .filter((frame) => frame.processId === processId)
        .map(({ id, cached }) => {
          const { sample = null, sampledAt = -1 } = records[row.id].data.frames[id.replace('frame:', '')] ?? {};
          return { sample, sampledAt, cached };
        }),
    }));
    const actual = processes.reduce((sum, process) => sum + process.actual, 0);
    return { ...tab, moment, processes, actual, estimate: row.memoryBytes };
  });
}

/** Reads each tab twice, hidden: when it has just `loaded`, and when it has `settled`. */
export class TabReadings {
  #h;
  #tabs = [];
  #loaded = [];
  #readAt = Date.now();

  constructor(h) {
    this.#h = h;
  }

  /** A reading samples every open tab, so new tabs are read a few at a time. */
  async add(tab) {
    this.#tabs.push(tab);
    if (Date.now() - this.#readAt > LONGEST_UNREAD_MS) await this.#readNew();
  }

  async finish() {
    await this.#readNew();
    await delay(SETTLE_MS);
    return [...this.#loaded, ...(await read(this.#h, this.#tabs, 'settled'))];
  }

  async #readNew() {
    await delay(LAST_PAINT_MS);
    await this.#h.hideTabs();
    this.#loaded.push(...(await read(this.#h, this.#tabs.slice(this.#loaded.length), 'loaded')));
    this.#readAt = Date.now();
  }
}
