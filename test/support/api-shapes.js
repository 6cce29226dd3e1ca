import { until } from './until.js';

/** The paths in a value, with their types. Null and an empty list say nothing. Keys that are ids are left out. */
export function shapeOf(value, path = '') {
  if (value === null) return [];
  if (Array.isArray(value)) return [...new Set(value.flatMap((item) => shapeOf(item, `${path}[]`)))];
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => (key === 'args' ? [] : shapeOf(item, `${path}.${key}`)));
}

/** Makes every call of the released APIs, and resolves with the shape of each reply. */
export async function apiShapes(h) {
  const [idle, other, { url: draft }] = [await h.open(), await h.open(), await h.openDraft()];
  await until(async () => (await h.reasons(draft)).includes('unsaved-input'));
  await h.set({ discardAfterMinutes: 60, keepSites: ['mail.example'] });
  const id = async (url) => (await h.tab(url)).id;
  const calls = {
    'settings.get': [],
    'settings.update': [{ badge: true }],
    'settings.locked': [],
    'memory.freedBy': [[await id(idle)]],
    'tabs.keep': [await id(other), false],
    'tabs.freeze': [await id(other)],
    'tabs.discard': [await id(draft)],
    'tabs.discardMany': [[await id(idle)]],
    'tabs.list': [],
    'tabs.typedText': [await id(other)],
    'tabs.waiveInput': [await id(other)],
    'scenario.get': [],
    'tabs.wake': [[]],
    'graph.snapshot': [],
    'graph.describe': [(await h.row(other)).id],
    'memory.dump': [],
    'memory.totals': [],
    'profiles.export': [],
    'profiles.take': [],
    'profiles.list': [],
    'profiles.record': [{ everyMinutes: 60, growthMB: 0 }],
    'profiles.recording': [],
    'profiles.clear': [],
    'activity.log': [],
    'activity.timeline': [],
    'activity.clear': [],
    'activity.forgetHabits': [],
    'control.pause': [5],
    'control.resume': [],
    'control.takeNotice': [],
    'switching.stranded': [],
    'switching.recover': [],
  };
  await until(async () => (await h.call('activity.timeline')).length > 0);
  const shapes = [];
  for (const [name, args] of Object.entries(calls)) shapes.push(...shapeOf(await h.send(name, ...args), name));
  return shapes;
}
