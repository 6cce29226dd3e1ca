import { expect, test } from 'vitest';
import { suspendedTarget } from '../../src/services/implementations/suspended-url';
import { checkSettings } from '../../src/settings/schema';
import { siteMatcher } from '../../src/settings/site-list';
import { preview } from '../support/import-preview.js';

const kept = ({ patch }, urls) => urls.filter(siteMatcher(patch.keepSites));

test('Auto Tab Discard: exact hosts, regular expressions and defaults keep their meaning', () => {
  const whitelist = ['a.test', 're:^https://b\\.test/X$', '*.c.test', 're:(a{1'];
  const result = preview({ 'chrome.storage.local': { whitelist, 'whitelist-url': ['d.test'], tmp: 1 } });
  const urls = ['https://a.test:8/', 'https://b.test/X'];
  expect(
    kept(result, [...urls, 'https://www.a.test/', 'https://b.test/x', 'https://x.c.test/', 'https://d.test/']),
  ).toEqual(urls);
  expect(result.patch).toMatchObject({ discardAfterMinutes: 10, keepPinned: false });
  for (const name of ['*.c.test', 're:(a{1', 'd.test', 'tmp']) expect(result.leftOut.join()).toContain(name);
});

const autoTabDiscard = (values) => preview({ 'chrome.storage.local': values });

test("Auto Tab Discard's list-only mode becomes rules, and no timer for other sites", () => {
  expect(autoTabDiscard({ mode: 'url-based', period: 120, 'whitelist-url': ['a.test'] }).patch).toMatchObject({
    discardAfterMinutes: 0,
    siteRules: [{ pattern: '.a.test', discardAfterMinutes: 2 }],
  });
});

test.each([
  ['paused', 'keepPausedMedia'],
  ['notification.permission', 'keepNotifying'],
  ['startup-unpinned', 'discardAtStartup'],
])("Auto Tab Discard's %s sets %s, if the file holds it", (key, name) => {
  for (const value of [true, false])
    expect(autoTabDiscard({ [key]: value })).toMatchObject({ patch: { [name]: value }, leftOut: [] });
  expect(autoTabDiscard({}).patch).not.toHaveProperty(name);
});

test("Auto Tab Discard's forced hosts become rules only while their plugin is on", () => {
  const forced = { 'force.hostnames': ['a.test', '*.b.test'] };
  expect(autoTabDiscard({ ...forced, './plugins/force/core.js': true }).patch.siteRules).toEqual(
    ['.a.test', '*.b.test'].map((pattern) => ({ pattern, discardAfterMinutes: 0.1 })),
  );
  expect(autoTabDiscard(forced).leftOut).toEqual([expect.stringContaining('not in use')]);
});

test.each([{ 'chrome.storage.local': { battery: true, period: 300 } }, { batteryCheck: true, gsTimeToSuspend: '5' }])(
  'a timer that runs only on battery stays one: %j',
  (file) => expect(preview(file).patch).toMatchObject({ discardAfterMinutes: 0, onBatteryAfterMinutes: 5 }),
);

test.each([
  ['60', '10', false, { discardAfterMinutes: 60, onBatteryAfterMinutes: 10 }, 0],
  ['0', '10', false, { discardAfterMinutes: 0, onBatteryAfterMinutes: 10 }, 0],
  ['60', '90', true, { discardAfterMinutes: 0, onBatteryAfterMinutes: 90 }, 0],
  ['60', '', false, { discardAfterMinutes: 60 }, 0],
  ['60', '90', false, { discardAfterMinutes: 60 }, 1],
  ['60', '0', false, { discardAfterMinutes: 60 }, 1],
])(
  "The Marvellous Suspender's delays of %j, and %j on battery (only then: %j)",
  (usual, battery, only, timers, notes) => {
    const { patch, leftOut } = preview({
      gsTimeToSuspend: usual,
      gsTimeToSuspendOnBattery: battery,
      batteryCheck: only,
    });
    expect(patch).toEqual({ ...timers, keepPinned: true, keepWhileOffline: false });
    expect(leftOut).toHaveLength(notes);
  },
);

test("The Marvellous Suspender's switch for app windows carries over", () => {
  expect(preview({ gsDontSuspendAppWindows: false })).toMatchObject({ patch: { keepWebApps: false }, leftOut: [] });
});

test("The Marvellous Suspender's sites to always suspend become rules", () => {
  expect(preview({ gsTimeToSuspend: '20', gsAlwaysSuspendList: 'a.test' }).patch.siteRules).toEqual([
    { pattern: 're:a\\.test', discardAfterMinutes: 20 },
  ]);
});

test('an export with patterns that release 0.1.0 accepted still loads, and can be saved', () => {
  const sites = ['10.4.0.0/16', 'a.test/x; b.test', '10.4.7'];
  const settings = { badge: true, keepSites: sites, ignoreSites: sites };
  const { patch, leftOut } = preview({ format: 'headroom-settings', version: 1, settings });
  const usable = ['10.4.0.0/16', 'a.test/x', 'b.test'];
  expect(patch).toEqual({ badge: true, keepSites: usable, ignoreSites: usable });
  expect(leftOut[0]).toContain('10.4.7');
  expect(checkSettings(patch).problems).toEqual([]);
});

test('The Marvellous Suspender: substrings and regular expressions keep their meaning', () => {
  const result = preview({ gsTimeToSuspend: '0.33', gsWhitelist: 'Mail.a\n/docs/  x*y' });
  const urls = ['https://z.test/?to=Mail.a', 'https://mydocs.test/', 'https://z.test/x*y'];
  expect(kept(result, [...urls, 'https://mail.a/', 'https://z.test/MailXa', 'https://z.test/xzy'])).toEqual(urls);
  expect(result.patch.discardAfterMinutes).toBe(0.33);
});

const LIST = 'a.test\nbücher.test/x\nhttps://c.test/?q=1,2\n/d{1,2}/\n';
test.each([
  ['a byte-order mark', `\ufeff${LIST}`],
  ['UTF-16', Buffer.from(`\ufeff${LIST}`, 'utf16le')],
  ['UTF-16 with no mark', Buffer.from(LIST, 'utf16le').swap16()],
  ['CRLF and blank lines', LIST.replaceAll('\n', ' \r\n\r\n')],
  ['a heading and a comment', `Sites to keep\nsite\n# mine\n${LIST}`],
  ['a code fence', `\`\`\`\n${LIST}\`\`\``],
  ['mixed separators', 'a.test bücher.test/x;\thttps://c.test/?q=1,2 | /d{1,2}/'],
  ['bullets and comments', LIST.replace(/^.+/gm, '- $& # why')],
  ['a heading with a slash', `Site/URL\n${LIST}`],
  ['other columns', `Title,URL,Added\n${LIST.replace(/^.+/gm, '"Two\nlines, news.test","$&",18.12.2026')}`],
  ['commas', LIST.replace('\n', ', ')],
  ['semicolons and quotes', `"a.test";"bücher.test/x";"https://c.test/?q=1,2";;\n/d{1,2}/`],
])('a list with %s reads as the clean one does', (_, content) => {
  expect(preview(content)).toMatchObject({ patch: { keepSites: LIST.trim().split('\n') }, leftOut: [] });
});

test('what is not a site is named, wherever it stands in the list', () => {
  const { patch, leftOut } = preview(
    'intranet\n/a/;/b/\nNode.js\n18.12.2026\nhttps://m.test/@5.1,4.3,9z\nlocalhost:3000',
  );
  expect(patch.keepSites).toEqual(['/a/', '/b/', 'https://m.test/@5.1,4.3,9z', 'localhost:3000']);
  expect(leftOut.map((note) => note.split('"')[1])).toEqual(['intranet', 'Node.js', '18.12.2026']);
});

test("all of a long list of The Marvellous Suspender's plain entries is taken", () => {
  const gsWhitelist = Array.from({ length: 900 }, (_, i) => `www.site-number-${i}.test`).join('\n');
  expect(preview({ gsWhitelist }).patch.keepSites).toHaveLength(900);
});

test.each([
  ['', 'empty'],
  ['time,amount\n1.5,2.25\n', 'not a list of sites'],
  [{ format: 'headroom-settings', version: 1, settings: { keepSites: [null] } }, 'keepSites'],
  ['{"gsWhitelist": "a', 'cut short'],
  [{ savedTabs: [] }, 'Tab Wrangler'],
  [{ gsTimeToSuspend: 'soon' }, 'gsTimeToSuspend'],
  [{ format: 'headroom-settings', version: 2 }, 'version 2'],
  [{ format: 'headroom-settings', version: 1, settings: { freeze: 3 } }, 'freeze'],
  ['<html>', 'HTML'],
  ['Dear reader, this is a letter.', 'not a list of sites'],
  ['{\\rtf1\\mac x.test}', 'rich text'],
  ['Title;URL;Added\n', 'heading but no sites'],
  ['payroll\nhelpdesk\nprinter', 'no dot'],
  [{ format: 'headroom-settings', settings: {} }, '"version" is missing'],
  [Buffer.from('{"gsWhitelist": "ü').subarray(0, -1), 'cut short'],
])('%j is refused, naming the cause', (content, cause) => {
  expect(() => preview(content)).toThrow(cause);
});

const TARGET = 'https://a.test/p?x=1&url=b%20c#part';
const PAGE = 'chrome-extension://abc/suspended.html';
test.each([
  [`${PAGE}#id=3&url=${TARGET}`, TARGET],
  [`${PAGE}#url=${encodeURIComponent(TARGET)}`, TARGET],
  [`${PAGE}#uri=${TARGET}`, TARGET],
  [`${PAGE}#ttl=my%20uri=%E0%A4%A&pos=9&uri=${TARGET}`, TARGET],
  [`${PAGE}#ttl=x&uri=${PAGE}#url=${encodeURIComponent(TARGET)}`, TARGET],
  [`${PAGE}#url=https%3A%2F%2Fa.test%2F100%`, 'https://a.test/100%'],
  [`chrome-extension://abc/park.html?tabId=1&url=${encodeURIComponent(TARGET)}&icon=https://x`, TARGET],
  [`${PAGE}#uri=file:///a.txt`, 'file:///a.txt'],
  [`${PAGE}#uri=javascript:alert(1)`, undefined],
  [`${PAGE}#url=data%3Atext%2Fhtml%2Cx`, undefined],
  [`https://evil.test/suspended.html#uri=${TARGET}`, undefined],
])('%s stands for %s', (address, target) => {
  expect(suspendedTarget(address)).toBe(target);
});
