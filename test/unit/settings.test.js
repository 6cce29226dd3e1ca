import { expect, test, vi } from 'vitest';
import { settingsService } from '../../src/services/implementations/settings-service';
import { DEFAULT_SETTINGS } from '../../src/settings/schema';
import { SettingsStore } from '../../src/settings/settings-store';
import { realTimers } from '../../src/time/clock';
import { memoryStorage } from '../support/memory-storage.js';

async function load(local = memoryStorage(), managed = {}) {
  const store = new SettingsStore(local, memoryStorage(managed), realTimers);
  await store.load();
  return store;
}

test.each([
  ['discardAfterMinutes', -1],
  ['discardAfterMinutes', '5'],
  ['discardAfterMinutes', Number.NaN],
  ['tabBudgetMB', null],
  ['keepSites', 'example.com'],
  ['freeze', 1],
  ['toString', true],
])('%s = %s is refused by name, and changes nothing', async (name, value) => {
  const store = await load();
  await expect(store.update({ adaptive: false, [name]: value })).rejects.toThrow(name);
  expect(store.current).toEqual(DEFAULT_SETTINGS);
});

test('concurrent updates all land, in version 1 of the format', async () => {
  const local = memoryStorage();
  const store = await load(local);
  await Promise.all([store.update({ keepFreeMB: 5 }), store.update({ freeze: true })]);
  expect(local.items).toEqual({ settings: { version: 1, data: { keepFreeMB: 5, freeze: true } } });
});

test('a view that hears of a change from storage is given the new value', async () => {
  const storage = memoryStorage();
  let answer;
  const store = await load({
    ...storage,
    async set(values) {
      await storage.set(values);
      answer = settingsService(store).get.run([]);
    },
  });
  await store.update({ keepFreeMB: 5 });
  expect(await answer).toMatchObject({ keepFreeMB: 5 });
});

test("a view that hears of an administrator's change is given the new locks", async () => {
  const managed = {};
  const store = await load(memoryStorage(), managed);
  managed.freeze = true;
  void store.load();
  expect(await settingsService(store).locked.run([])).toEqual(['freeze']);
});

test('a damaged field costs no other', async () => {
  const store = await load(memoryStorage({ settings: { version: 1, data: { freeze: 'x', tabBudgetMB: 9 } } }));
  expect(store.current).toEqual({ ...DEFAULT_SETTINGS, tabBudgetMB: 9 });
});

test('a saved pattern that would now be refused still works, and blocks no change', async () => {
  const keepSites = ['a.test/x, b.test', '10.4.7'];
  const siteRules = [{ pattern: '10.4.7', discardAfterMinutes: 1 }];
  const store = await load(memoryStorage({ settings: { version: 1, data: { keepSites, siteRules } } }));
  expect(store.current).toMatchObject({ keepSites, siteRules });
  await store.update({ freeze: true, siteRules, keepSites: [...keepSites, 'c.test'] });
  expect(store.current.keepSites).toHaveLength(3);
  await expect(store.update({ keepSites: ['d.test/x, e.test'] })).rejects.toThrow('more than one site');
  await expect(store.update({ siteRules: [{ pattern: '10.4.8' }] })).rejects.toThrow('range');
});

test('an update that cannot be saved says why and changes nothing', async () => {
  const store = await load({ ...memoryStorage(), set: () => Promise.reject(new Error('quota exceeded')) });
  await expect(store.update({ freeze: true })).rejects.toThrow('quota exceeded');
  expect(store.current.freeze).toBe(false);
});

test('an administrator locks some settings and recommends others', async () => {
  const store = await load(memoryStorage(), { discardAfterMinutes: 5, recommended: { tabBudgetMB: 900 } });
  expect(store.current).toMatchObject({ discardAfterMinutes: 5, tabBudgetMB: 900 });
  await expect(store.update({ discardAfterMinutes: 6 })).rejects.toMatchObject({ code: 'locked-setting' });
  expect(await store.update({ tabBudgetMB: 0 })).toMatchObject({ discardAfterMinutes: 5, tabBudgetMB: 0 });
});

test('settings that cannot be read are not replaced by the next update, which works once they can', async () => {
  const local = memoryStorage({ settings: { version: 1, data: { keepSites: ['a.test'] } } });
  const get = vi.spyOn(local, 'get').mockRejectedValue(new Error('IO error'));
  const store = await load(local);
  expect(store.problem).toBe('IO error');
  await expect(store.update({ freeze: true })).rejects.toThrow('could not be read');
  get.mockRestore();
  expect(await store.update({ freeze: true })).toMatchObject({ keepSites: ['a.test'], freeze: true });
  expect(store.problem).toBeNull();
});

test("loading does not wait for an administrator's settings, which apply when they come", async () => {
  const managed = {};
  managed.promise = new Promise((resolve) => Object.assign(managed, { resolve }));
  const store = new SettingsStore(memoryStorage(), { get: () => managed.promise }, realTimers);
  await store.load();
  managed.resolve({ keepSites: ['intranet.test'] });
  await store.settled();
  await expect.poll(() => store.current.keepSites).toEqual(['intranet.test']);
});
