import { expect, test, vi } from 'vitest';
import { browserLocations, findBrowser } from '../../src/cli/browser/find-browser';

test.each([
  ['linux', { PATH: '/opt/bin' }, '/opt/bin/brave-browser'],
  ['darwin', { HOME: '/Users/a' }, '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome'],
  ['win32', { PROGRAMFILES: 'C:\\Programs' }, 'C:\\Programs\\Microsoft\\Edge\\Application\\msedge.exe'],
])('it knows where browsers live on %s', (platform, env, path) => {
  expect(browserLocations(platform, env)).toContain(path);
});

test('a wrong CHROME_PATH is named', async () => {
  vi.stubEnv('CHROME_PATH', '/no/such/browser');
  await expect(findBrowser()).rejects.toThrow('CHROME_PATH is "/no/such/browser"');
});
