import type { Settings } from './schema';

export const PRESETS = {
  gentle: { discardAfterMinutes: 240, protectRecentMinutes: 30, adaptive: true, discardAtStartup: false },
  balanced: { discardAfterMinutes: 60, protectRecentMinutes: 10, adaptive: true, discardAtStartup: false },
  aggressive: { discardAfterMinutes: 15, protectRecentMinutes: 2, adaptive: true, discardAtStartup: true },
} as const satisfies Record<string, Partial<Settings>>;

export type PresetName = keyof typeof PRESETS;

export function matchesPreset(settings: Settings, name: PresetName): boolean {
  return Object.entries(PRESETS[name]).every(([key, value]) => settings[key as keyof Settings] === value);
}
