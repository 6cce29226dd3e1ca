// The browsers that a benchmark compares. They take turns, so that a machine whose speed drifts favours none.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Headroom } from '../test/support/headroom.js';

/** One empty content script in every frame, and the permission that routes requests through the browser process. */
async function installBaseline(h) {
  const folder = join(h.folder, 'baseline');
  const content_scripts = [{ js: ['empty.js'], matches: ['http://*/*'], all_frames: true, run_at: 'document_start' }];
  const access = { permissions: ['webRequest'], host_permissions: ['<all_urls>'] };
  mkdirSync(folder);
  writeFileSync(join(folder, 'empty.js'), ';');
  writeFileSync(
    join(folder, 'manifest.json'),
    JSON.stringify({ manifest_version: 3, name: 'Baseline', version: '1', content_scripts, ...access }),
  );
  await h.browser.installExtension(folder);
}

export const INSTALLS = { baseline: installBaseline, headroom: (h) => h.install({}) };

/** With no `install`, a browser with no extension. */
export async function startBrowser(install) {
  const h = await Headroom.start({ install: false });
  await install?.(h);
  return h;
}
