import { callsForDecision, memoryFactsOf } from '../../src/lifecycle/memory-watch';
import { MB } from '../../src/memory/units';
import { fingerprint } from '../../src/storage/fingerprint';
import { MINUTE } from '../../src/time/clock';
import { World } from '../../test/support/world.js';
import { withBeats } from './machine.js';
import { Meter } from './meter.js';
import { eventsOf } from './trace.js';

/** So large that tabs make no difference to it, and always a quarter free: a typical tab waits as the setting says. */
const STEADY_MACHINE = { totalMB: 2 ** 22, availableMB: () => 2 ** 20 };

/** Stores serialise on a real timer, and inspection finds nothing in a trace. Both only slow a replay down. */
function skipIdleWork(world) {
  for (const store of Object.values(world.stores)) store.write = () => {};
  world.sampler.glanceAtStalePages = async () => {};
}

/** A site's name can be any text, so the host is made from its digest. */
const addressOf = (site, tab) => `https://s${fingerprint(site)}.test/${encodeURIComponent(tab)}`;

class Replay {
  #pages = new Map();
  #verdicts = new Map();
  #shown;
  #dueAt = 0;

  constructor(world, meter, machine) {
    Object.assign(this, { world, meter, machine });
    if (machine) {
      world.totalMB = machine.totalMB;
      // Windows never reads 0.
      world.availableMB = () => Math.max(machine.freeMB(this.#minute(), meter.megabytes), 1);
    }
    world.graph.observe('page', {
      changed: (page, previous) => previous.discarded === false && meter.set(this.#minute(), page, 0),
      removed: (page) => meter.set(this.#minute(), page, 0),
    });
  }

  #minute() {
    return this.meter.start + this.world.time / MINUTE;
  }

  /** Lets the policies act until then. */
  async runUntil(minute) {
    const { world } = this;
    const time = Math.max((minute - this.meter.start) * MINUTE, world.time);
    if (this.#dueAt <= time) this.#dueAt = await world.advance(time - world.time);
    else world.time = time;
  }

  async close({ tab }) {
    await this.world.deliver(this.world.browser.close(this.#pages.get(tab).tabId));
    this.#dueAt = 0;
  }

  async visit({ tab, site, megabytes, seenMB = megabytes, verdict }) {
    const { world, meter } = this;
    if (!this.#pages.has(tab)) {
      // A window has one active tab.
      if (this.#shown && world.graph.has(this.#shown)) await world.update(this.#shown, { active: false });
      this.#pages.set(tab, await world.open({ active: true, ...(site && { url: addressOf(site, tab) }) }));
    }
    const page = this.#pages.get(tab);
    this.#shown = page;
    this.#verdicts.set(page, verdict);
    if (page.discarded) meter.reloads++;
    await world.activate(page);
    if (site && page.url !== addressOf(site, tab)) await world.update(page, { url: addressOf(site, tab) });
    if (verdict?.says) world.say(page, ['used', ...(verdict.says.flags ?? [])], verdict.says.tally);
    await world.measure(page, seenMB);
    meter.set(this.#minute(), page, megabytes);
    this.#dueAt = 0;
  }

  /** Chrome's own discards go on under Headroom. Then comes the heartbeat's look at memory. */
  async beat() {
    const { world, meter, machine } = this;
    meter.advance(this.#minute());
    const loaded = () =>
      [...meter.resident]
        .filter(([page]) => !page.visible && page.autoDiscardable)
        .map(([page, megabytes]) => ({
          page,
          megabytes,
          hiddenAt: meter.start + page.visibilityChangedAt / MINUTE,
          verdict: this.#verdicts.get(page),
        }));
    const taken = machine.urgentDiscards(this.#minute(), meter.megabytes, loaded);
    for (const { page } of taken) await world.deliver(world.browser.discard(page.tabId));
    const reading = { os: world.os, totalBytes: world.totalMB * MB, availableBytes: world.availableMB() * MB };
    if (taken.length > 0 || callsForDecision(reading, memoryFactsOf(world.graph.system))) this.#dueAt = 0;
  }
}

/**
 * Replays through the production graph and policies, on a virtual clock, starting with nothing learned. Settings that
 * are not given are the shipped defaults. Headroom sees a visit's `seenMB` if it has one, but is charged for its true
 * size. A page reports what its `verdict` says.
 */
export async function replayHeadroom(visits, settings, machine) {
  const world = await World.create({ adaptive: true, ...settings }, STEADY_MACHINE);
  skipIdleWork(world);
  const meter = new Meter(visits, machine);
  const replay = new Replay(world, meter, machine);
  for (const event of machine ? withBeats(eventsOf(visits)) : eventsOf(visits)) {
    await replay.runUntil(event.minute);
    if (event.isBeat) await replay.beat();
    else if (event.closes) await replay.close(event);
    else await replay.visit(event);
  }
  return meter.result();
}
