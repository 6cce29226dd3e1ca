// Each fixture was recorded from a release: what it left on disk, and the shape of its answer to each call.
import { expect, test } from 'vitest';
import { fingerprint, loadSaltedHash } from '../../src/storage/fingerprint';
import first from '../fixtures/release-0.1.0.json';
import second from '../fixtures/release-0.2.0.json';
import third from '../fixtures/release-0.3.0.json';
import fourth from '../fixtures/release-0.4.0.json';
import { apiShapes } from '../support/api-shapes.js';
import { useHeadroom } from '../support/fixture.js';
import { until } from '../support/until.js';
import { expectFreed } from '../support/verdicts.js';

const RELEASES = Object.entries({ '0.1.0': first, '0.2.0': second, '0.3.0': third, '0.4.0': fourth });

let h;
useHeadroom({}, (started) => {
  h = started;
});

function storeProfiles({ index, first }) {
  const opening = indexedDB.open('profiles');
  opening.onupgradeneeded = () => opening.result.createObjectStore('series');
  return new Promise((resolve) => {
    opening.onsuccess = () => {
      const series = opening.result.transaction('series', 'readwrite').objectStore('series');
      series.put(index, 'index');
      series.put(
        Uint8Array.from(atob(first), (letter) => letter.charCodeAt(0)),
        1,
      );
      series.transaction.oncomplete = () => resolve(opening.result.close());
    };
  });
}

test.each(RELEASES)('an update from %s loses nothing', async (_, release) => {
  const urls = { kept: await h.open(), gone: await h.open(), draft: await h.open() };
  await h.chrome('tabs.discard', (await h.tab(urls.gone)).id);
  const local = structuredClone(release.local);
  const salted = local.salt ? await loadSaltedHash({ read: () => local.salt.data }) : (plain) => plain;
  const hash = (text) => salted(fingerprint(text));
  for (const [name, url] of Object.entries(urls)) {
    const [{ id, lastAccessed }, { data }] = [await h.tab(url), local[release.pageIds[name]]];
    if (name !== 'gone') await h.chrome('tabs.update', id, { autoDiscardable: false });
    Object.assign(data, { urlHash: hash(url), state: { ...data.state, tabId: id, lastAccessed } });
  }
  // The recording was too short for a site's habits, so one is added: a site that is always returned to.
  local.learned.data.sites = { [hash(new URL(urls.draft).hostname)]: [900, 1] };
  await h.control.evaluate(storeProfiles, release.profiles);
  await until(async () => {
    await h.stopWorker();
    for (const area of ['session', 'local']) await h.chrome(`storage.${area}.clear`);
    await h.chrome('storage.local.set', local);
    return !(await h.workerId()) && !(await h.chrome('storage.session.get', 'pulse')).pulse;
  });

  const rows = { kept: await h.row(urls.kept), gone: await h.row(urls.gone), draft: await h.row(urls.draft) };
  expect(rows).toMatchObject({
    kept: { id: release.pageIds.kept, keptBecause: ['kept-tab'], revisits: 1, autoDiscardable: false },
    gone: { id: release.pageIds.gone, discardCause: 'manual', discardCount: 1 },
    draft: { id: release.pageIds.draft, returnChance: 1 },
  });
  expect(await h.call('settings.get')).toMatchObject(local.settings.data);
  expect(await h.call('activity.log')).toEqual(local.log.data);
  await expect.poll(() => h.chrome('storage.local.get', 'allowance')).toEqual({});
  expect(await h.call('profiles.recording')).toEqual(local.recording.data.triggers);
  expect(await h.call('profiles.list')).toEqual(release.profiles.index.data.entries);
  expect(await h.call('profiles.export', 1)).toBe(release.profiles.first);
  // This tab holds no draft, so the shield that the old release put on it is known as Headroom's own, and lifted.
  await expectFreed(h, urls.draft);
});

test('every call of each release answers in the same shape', async () => {
  const shapes = await apiShapes(h);
  for (const [version, release] of RELEASES)
    expect(
      release.shapes.filter((shape) => !shapes.includes(shape)),
      version,
    ).toEqual([]);
});
