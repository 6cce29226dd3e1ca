import * as v from 'valibot';
import type { Settings } from '../../settings/schema';
import type { SettingsStore } from '../../settings/settings-store';
import { type Implementation, noArgs } from '../broker';
import type { SettingsService } from '../interfaces';

// The store checks each field, and names the bad ones.
const patch = v.custom<Partial<Settings>>(
  (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
  'it must be an object of settings',
);

export function settingsService(store: SettingsStore): Implementation<SettingsService> {
  return {
    get: { args: noArgs, run: async () => (await store.caughtUp()).current },
    update: { args: v.tuple([patch]), run: ([values]) => store.update(values) },
    locked: { args: noArgs, run: async () => (await store.caughtUp()).lockedNames },
  };
}
