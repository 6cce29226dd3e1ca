import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { browserFlags, chooseFolders, snapName } from '../../scripts/launch-plan.js';
import { startBrowser } from '../../scripts/start-browser.js';

let home;
beforeEach(() => {
  home = mkdtempSync(join(tmpdir(), 'headroom-home-'));
});
afterEach(() => rmSync(home, { recursive: true }));

function write(name, content, mode = 0o755) {
  const path = join(home, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content, { mode });
  return path;
}

test("a snap is known by its path, or by Ubuntu's script that runs it", () => {
  expect(snapName('/snap/bin/brave')).toBe('brave');
  expect(snapName('/var/lib/snapd/snap/bin/chromium')).toBe('chromium');
  expect(snapName(write('chromium-browser', '#!/bin/sh\nexec /snap/bin/chromium "$@"'))).toBe('chromium');
  expect(snapName(write('chromium', '#!/bin/sh\nexec /usr/lib/chromium/chromium "$@"'))).toBeUndefined();
});

test('only a snap gets another profile, and only if there is none yet', () => {
  const profileFor = (snap) => chooseFolders({ home, dist: `${home}/headroom/dist`, snap }).profile;
  expect(profileFor(undefined)).toBe(`${home}/.headroom/profile`);
  expect(profileFor('chromium')).toBe(`${home}/snap/chromium/common/headroom/profile`);
  write('.headroom/profile/Local State', '{}');
  expect(profileFor('chromium')).toBe(`${home}/.headroom/profile`);
});

test.each([
  ['/home/a/code/headroom/dist', true],
  ['/home/a/.nvm/lib/node_modules/headroom/dist', false],
  ['/usr/lib/node_modules/headroom/dist', false],
])('a snap loads %s in place: %s', (dist, isInPlace) => {
  const { extension } = chooseFolders({ home: '/home/a', dist, snap: 'chromium' });
  expect(extension).toBe(isInPlace ? dist : '/home/a/snap/chromium/common/headroom/extension');
});

test.each(['win32', 'darwin', 'linux'])('on %s, only Windows is told to keep its rights', (platform) => {
  const flags = browserFlags({ platform, profile: 'profile', hasDisplay: true });
  expect(flags.includes('--do-not-de-elevate')).toBe(platform === 'win32');
});

describe.skipIf(process.platform === 'win32')('with a fake browser', () => {
  const GUESS = 'Is this profile already open?';

  function start(script, mode) {
    const env = { ...process.env, HOME: home, CHROME_PATH: write('browser', `#!/bin/sh\n${script}`, mode) };
    return spawnSync(process.execPath, ['scripts/headroom.js'], { env, encoding: 'utf8', timeout: 30_000 });
  }

  test.each([
    ['Failed to create SingletonLock: Permission denied (13)', 21, false],
    ['error while loading shared libraries: libnss3.so', 127, false],
    ['Failed to create SingletonLock: File exists (17)', 21, true],
    ['Opening in existing browser session.', 0, true],
  ])('"%s" is shown', (words, code, isGuessed) => {
    const { status, stderr } = start(`echo '${words}' >&2; exit ${code}`);
    expect(stderr).toContain(words);
    expect(stderr).toContain(`exit code ${code}`);
    expect([status, stderr.includes(GUESS)]).toEqual([1, isGuessed]);
  });

  test('a refusal of the extension is shown, and the browser is stopped', () => {
    const { status, stderr } = start(`printf '{"id":1,"error":{"message":"Blocked"}}\\0' >&4; exec sleep 60`);
    expect([status, stderr.trim()]).toEqual([1, 'The browser refused Extensions.loadUnpacked: Blocked']);
  });

  test('a policy that forbids remote debugging is named, and the browser is stopped', () => {
    const { status, stderr } = start(
      'echo DevTools remote debugging is disallowed by the system admin. >&2; exec sleep 60',
    );
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining('A policy of this browser forbids remote debugging.'),
    ]);
  });

  test('a browser that never answers is given up on', async ({ onTestFinished }) => {
    vi.useFakeTimers({ toFake: ['setTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    const { ended } = startBrowser('sleep', ['60']);
    vi.advanceTimersByTime(30_000);
    await expect(ended).rejects.toThrow('did not answer within 30 s');
  });

  test('a program that cannot be run is named', () => {
    expect(start('', 0o644).stderr).toMatch(/could not be started.*browser EACCES/);
  });

  test('a snap is given a profile and a build in its own folder', () => {
    const folder = `${home}/snap/chromium/common/headroom`;
    expect(start('# /snap/bin/chromium\necho "$1"; exit 1').stderr).toContain(`--user-data-dir=${folder}/profile`);
    expect(existsSync(`${folder}/extension/manifest.json`)).toBe(true);
  });
});
