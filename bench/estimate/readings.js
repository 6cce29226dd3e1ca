// All that the estimate is fitted to and judged on. Each group has a browser of its own, so that the first tabs are
// read before their cached documents expire.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { APPS, MEMORY_APPS } from '../../test/apps/apps.js';
import { fittingPages } from './fitting-pages.js';
import { observeApps, observePages } from './observe.js';
import { unseenPages } from './unseen-pages.js';

export const GROUPS = {
  apps: () => observeApps(APPS.filter((app) => app.pages)),
  'more-apps': () => observeApps(MEMORY_APPS),
  fitting: () => observePages(fittingPages, 'fitting'),
  unseen: () => observePages(unseenPages, 'unseen'),
};

/** With `--readings <folder>`, a group that is in the folder is not measured again, and one that is not is put there. */
export async function readingsOf(groups) {
  const folder = parseArgs({ options: { readings: { type: 'string' } } }).values.readings;
  if (folder) mkdirSync(folder, { recursive: true });
  const readings = [];
  for (const group of groups) {
    const path = folder && join(folder, `${group}.json`);
    const isKept = path && existsSync(path);
    const taken = isKept ? JSON.parse(readFileSync(path, 'utf8')) : await GROUPS[group]();
    if (path && !isKept) writeFileSync(path, JSON.stringify(taken));
    readings.push(...taken);
  }
  return readings;
}
