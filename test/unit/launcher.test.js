import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { BrowserProcess, pipeFlags } from '../../src/cli/browser/browser-process';
import { installExtension } from '../../src/cli/launch/install-extension';
import { fingerprint, noteInstall, readProfile } from '../../src/cli/launch/install-record';
import { browserFlags, chooseFolders, snapName } from '../../src/cli/launch/launch-plan';
import { commandIn } from '../support/command.js';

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

test.each(['win32', 'darwin', 'linux'])('on %s, only Windows is told not to start again', (platform) => {
  for (const flag of ['--do-not-de-elevate', '--edge-skip-compat-layer-relaunch'])
    expect(pipeFlags(platform).includes(flag)).toBe(platform === 'win32');
});

test('a start that installs nothing has no flag that shows a warning bar', () => {
  expect(browserFlags('profile', { hasDisplay: true, hasPipe: false })).toEqual([
    '--user-data-dir=profile',
    '--no-first-run',
    '--no-default-browser-check',
  ]);
});

test.each([
  ['as it was left', {}, true],
  ['after a new build', { build: 'another' }, false],
  ['once removed', { settings: {} }, false],
  ['once turned off', { settings: { abc: { path: 'dist', disable_reasons: [1] } } }, false],
  ['without Developer mode', { ui: {} }, false],
])('Headroom is up to date in a profile %s', (_, { build, ...changes }, expected) => {
  const [dist, profile] = [dirname(write('dist/manifest.json', '{}')), join(home, 'profile')];
  const extensions = { settings: { abc: { path: 'dist' } }, ui: { developer_mode: true }, ...changes };
  write('profile/Default/Secure Preferences', JSON.stringify({ extensions }));
  noteInstall(profile, { id: 'abc', build: build ?? fingerprint(dist) });
  expect(readProfile(profile, fingerprint(dist)).isUpToDate).toBe(expected);
});

/** A browser whose chrome://extensions pins with `pin`. */
function browserThatPins(pin) {
  const developerPrivate = { updateProfileConfiguration() {}, updateExtensionConfiguration: pin, reload: vi.fn() };
  const chrome = { developerPrivate, management: { setEnabled() {} } };
  async function evaluate(_, { expression }) {
    return { result: { value: await runInNewContext(expression, { chrome }) } };
  }
  return { control: { send: async () => ({ id: 'abc' }), sendTo: () => evaluate }, reload: developerPrivate.reload };
}

test.each([
  ['forbids it', () => Promise.reject(new Error('Cannot pin.'))],
  [
    'does not know the option',
    () => {
      throw new TypeError("Unexpected property: 'pinnedToToolbar'.");
    },
  ],
])('Headroom stays installed without its pin in a browser that %s', async (_, refuse) => {
  const pin = vi.fn(refuse);
  const { control, reload } = browserThatPins(pin);
  expect(await installExtension(control, 'dist', { installedIds: ['abc'] })).toBe('abc');
  expect([pin.mock.calls.length, reload.mock.calls.length]).toEqual([1, 1]);
});

test('a mistyped command gets a suggestion, and --version gives the version', async () => {
  const { run } = commandIn({}, { CHROME_PATH: 'no browser' });
  expect(await run('recrod', 'http://localhost', '--out', 'out')).toMatchObject({
    status: 1,
    stderr: 'There is no command "recrod". Did you mean "headroom record"?\n',
  });
  expect((await run('--version')).stdout.trim()).toBe(JSON.parse(readFileSync('manifest.json')).version);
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
    const { status, stderr } = start(
      `head -c 1 <&3; printf '{"id":1,"error":{"message":"Blocked"}}\\0' >&4; exec sleep 60`,
    );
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
    const { ended } = new BrowserProcess(write('browser', '#!/bin/sh\nexec sleep 60'), [], { hasPipe: true });
    vi.advanceTimersByTime(30_000);
    await expect(ended).rejects.toThrow('did not answer within 30 s');
  });

  test('a browser is asked to close over its pipe', async () => {
    const browser = new BrowserProcess(write('browser', '#!/bin/sh\nhead -c 42 <&3'), [], { hasPipe: true });
    expect(await browser.close(1)).toBe(true);
    expect(await browser.ended).toMatchObject({ code: 0, output: expect.stringContaining('Browser.close') });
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
