import { fingerprint } from '../../src/storage/fingerprint';
import { MINUTE } from '../../src/time/clock';
import { World } from '../../test/support/world.js';
import { Meter } from './meter.js';
import { eventsOf } from './trace.js';

/** Stores serialise on a real timer, and inspection finds nothing in a trace. Both only slow a replay down. */
function skipIdleWork(world) {
  for (const store of Object.values(world.stores)) store.write = () => {};
  world.sampler.glanceAtStalePages = async () => {};
}

/**
 * Replays through the production graph and policies, on a virtual clock, starting with nothing learned. Headroom sees
 * a visit's `seenMB` if it has one, but is charged for its true size. A page reports what its `verdict` says.
 */
export async function replayHeadroom(visits, settings) {
  const world = await World.create({ keepFreeMB: 0, ...settings });
  skipIdleWork(world);
  const meter = new Meter(visits);
  const pages = new Map();
  const minuteNow = () => meter.start + world.time / MINUTE;
  world.graph.observe('page', {
    changed: (page, previous) => previous.discarded === false && meter.set(minuteNow(), page, 0),
    removed: (page) => meter.set(minuteNow(), page, 0),
  });

  let shown;
  for (const { minute, tab, site, megabytes, seenMB = megabytes, verdict, closes } of eventsOf(visits)) {
    await world.advance(Math.max((minute - meter.start) * MINUTE - world.time, 0));
    if (closes) {
      await world.deliver(world.browser.close(pages.get(tab).tabId));
      continue;
    }
    if (!pages.has(tab)) {
      // A window has one active tab.
      if (shown && world.graph.has(shown)) await world.update(shown, { active: false });
      pages.set(tab, await world.open({ active: true, ...(site && { url: addressOf(site, tab) }) }));
    }
    shown = pages.get(tab);
    if (shown.discarded) meter.reloads++;
    await world.activate(shown);
    if (site && shown.url !== addressOf(site, tab)) await world.update(shown, { url: addressOf(site, tab) });
    if (verdict?.says) world.say(shown, ['used', ...(verdict.says.flags ?? [])], verdict.says.tally);
    await world.measure(shown, seenMB);
    meter.set(minuteNow(), shown, megabytes);
  }
  return meter.result();
}

/** A site's name can be any text, so the host is made from its digest. */
const addressOf = (site, tab) => `https://s${fingerprint(site)}.test/${encodeURIComponent(tab)}`;
