import { describe, expect, test } from 'vitest';
import { siteMatcher } from '../../src/settings/site-list';
import { preview, savedEveryWay } from '../support/import-preview.js';

const LIST = ['desk.test', 'https://erp.test:8443/a?x=1&y=2', 'payroll'];
const ID = 'ponmlkjihgfedcbaponmlkjihgfedcba';
const CHROME = 'HKEY_LOCAL_MACHINE\\SOFTWARE\\Policies\\Google\\Chrome';

const registry = (...lines) => `Windows Registry Editor Version 5.00\n\n${lines.flat().join('\n')}\n`;
const numbered = (list) => list.map((entry, i) => `"${i + 1}"=${JSON.stringify(entry)}`);
const inHex = (text) =>
  Buffer.from(`${text}\0`, 'utf16le').toString('hex').match(/../g).join().replace(/.{30}/g, '$&\\\n  ');
const inForce = (value) => ({ level: 'mandatory', scope: 'machine', source: 'platform', value });

function element(value) {
  if (Array.isArray(value)) return `<array>${value.map(element).join('\n')}</array>`;
  if (typeof value === 'string') return `<string>${value.replaceAll('&', '&amp;')}</string>`;
  if (typeof value === 'number') return `<integer>${value}</integer>`;
  return typeof value === 'boolean' ? `<${value}/>` : `<dict>${keys(value)}</dict>`;
}
const keys = (values) =>
  Object.entries(values)
    .map(([key, value]) => `<key>${key}</key>\n${element(value)}`)
    .join('\n');
const plist = (value) => `<?xml version="1.0" encoding="UTF-8"?>\n<plist version="1.0">${element(value)}</plist>`;
const profile = (...payloads) => plist({ PayloadType: 'Configuration', PayloadVersion: 1, PayloadContent: payloads });

describe("Chrome's list of exceptions", () => {
  const policies = { TabDiscardingExceptions: LIST, URLBlocklist: ['games.test'] };
  const exported = { TabDiscardingExceptions: inForce(LIST), URLBlocklist: inForce(['games.test']) };
  const blocklist = [`[${CHROME}\\URLBlocklist]`, '"1"="games.test"'];
  const key = `[${CHROME}\\TabDiscardingExceptions]`;

  // biome-ignore format: a file to a line
  test.each([
    ['a managed policy', JSON.stringify(policies, null, 2)],
    ['JSON with comments and a trailing comma', `/* IT */\n{ // why\n${JSON.stringify(policies).slice(1, -1)},\n}`],
    ['an export', JSON.stringify({ chromeMetadata: { OS: 'Linux' }, policyValues: { chrome: { name: 'Chrome Policies', policies: exported }, extensions: {} }, status: { user: {} } })],
    ['an older export', JSON.stringify({ chromePolicies: exported })],
    ['a .reg file', registry('; why', key, numbered(LIST), blocklist)],
    ['a .reg file in small letters', registry(key.toLowerCase(), numbered(LIST), blocklist)],
    ['a .reg file that deletes first', registry(key, '"8"="old.test"', key.replace('[', '[-'), key, numbered([...LIST, 'x.test']), '"4"=-', blocklist)],
    ['a .reg file with expandable text', registry(key, LIST.map((entry, i) => `"${i + 1}"=hex(2):${inHex(entry)}`), blocklist)],
    ['a .reg file with the list as JSON', registry(`[${CHROME}]`, `"TabDiscardingExceptions"=${JSON.stringify(JSON.stringify(LIST))}`, blocklist)],
    ['a property list', plist(policies)],
    ['a property list copied from a page', `\n${plist(policies).replaceAll(' ', '\xa0')}`],
    ['the keys of a property list', `<!-- <key>Old</key> -->\n${keys(policies)}`],
    ['a profile', profile({ PayloadType: 'com.google.Chrome', ...policies })],
    ['a profile of managed preferences', profile({ PayloadContent: { 'com.google.Chrome': { Forced: [{ mcx_preference_settings: policies }] } } })],
  ])('is read from %s, however it is saved, and the other policy is named', (_, text) => {
    for (const bytes of savedEveryWay(text))
      expect(preview(bytes)).toMatchObject({
        source: "Chrome's policy",
        sites: LIST,
        leftOut: ['The rest of the file is not imported: URLBlocklist.'],
        caveats: [],
      });
  });

  test.each([
    ['a.test', 'https://x.a.test/', 'https://xa.test/'],
    ['.a.test', 'https://a.test/', 'https://x.a.test/'],
    ['https://*', 'https://a.test/', 'http://a.test/'],
    ['*:8080', 'http://a.test:8080/', 'http://a.test/'],
    ['file:*', 'file:///a.txt', 'http://a.test/'],
    ['me:secret@a.test/doc', 'http://a.test/docs', 'http://a.test/Doc'],
    ['a.test?v=x*', 'http://a.test/?v=xy', 'http://a.test/?v=y'],
  ])('%s keeps its meaning', (filter, match, miss) => {
    const { sites, leftOut, caveats } = preview({ TabDiscardingExceptions: [filter] });
    expect([[match, miss].map(siteMatcher(sites)), leftOut, caveats]).toEqual([[true, false], [], []]);
  });

  test.each(['*.a.test', '[*.]a.test', '*://a.test', 'a.test/*', 'a.test:*', 'localhost:*', '10.0.0.0/8'])(
    '%s is taken as it was meant, with a word that Chrome did not',
    (filter) =>
      expect(preview({ TabDiscardingExceptions: [filter] })).toMatchObject({
        sites: [filter],
        caveats: [expect.stringContaining(filter)],
      }),
  );

  test.each(['/docs/', 're:docs', 'about:blank', 'a.test:99999', 'a.test, b.test', 7])(
    '%j is left out by name',
    (entry) => {
      expect(preview({ TabDiscardingExceptions: [entry, 'z.test'] })).toMatchObject({
        sites: ['z.test'],
        leftOut: [expect.stringContaining(`"${entry}"`)],
      });
    },
  );

  test('an overruled value and an empty list are named', () => {
    const TabDiscardingExceptions = { ...inForce(['a.test']), conflicts: [inForce(['b.test'])] };
    expect(preview({ chromePolicies: { TabDiscardingExceptions } })).toMatchObject({
      sites: ['a.test'],
      leftOut: [expect.stringContaining('b.test')],
    });
    expect(preview(registry(key)).leftOut).toEqual([expect.stringContaining('empty')]);
  });

  test('a script that sets it is read as a list, with a warning', () => {
    expect(preview('TabDiscardingExceptions:\n  - a.test').caveats).toEqual([
      expect.stringContaining('another policy'),
    ]);
  });
});

describe("Headroom's own policy", () => {
  const locked = { keepSites: ['a.test'], keepPinned: false, siteRules: [{ pattern: 'b.test', ignoreInput: true }] };
  const own = { ...locked, recommended: { discardAfterMinutes: 25 } };
  const wrapped = (wrap) => Object.fromEntries(Object.entries(own).map(([name, value]) => [name, wrap(value)]));
  const key = `${CHROME}\\3rdparty\\extensions\\${ID}\\policy`;

  // biome-ignore format: a file to a line
  test.each([
    ['a managed policy', { '3rdparty': { extensions: { [ID]: own } } }],
    ['its settings alone', own],
    ['the Admin console', wrapped((Value) => ({ Value }))],
    ['an export', { policyValues: { extensions: { [ID]: { name: 'Headroom', policies: wrapped(inForce) } } } }],
    ['a profile', profile({ PayloadType: `com.google.Chrome.extensions.${ID}`, ...own })],
    ['a .reg file', registry(`[${key}]`, '"keepPinned"=dword:00000000', `[${key}\\keepSites]`, '"1"="a.test"', `[${key}\\siteRules\\1]`, '"pattern"="b.test"', '"ignoreInput"=dword:1', `[${key}\\recommended]`, '"discardAfterMinutes"="25"')],
  ])('is read from %s', (_, file) => {
    const { source, patch, leftOut } = preview(file);
    expect([source, patch, leftOut]).toEqual(["Headroom's policy", { ...locked, discardAfterMinutes: 25 }, []]);
  });

  test("a locked value wins; invalid ones, unknown ones and another extension's are named", () => {
    const extensions = {
      [ID]: { recommended: { tabBudgetMB: 1 }, tabBudgetMB: 2, freeze: 'yes', keepSits: [] },
      other: { badge: true, theme: 'dark' },
    };
    const { patch, leftOut } = preview({ '3rdparty': { extensions } });
    expect(patch).toEqual({ tabBudgetMB: 2 });
    for (const name of ['tabBudgetMB', 'freeze', 'keepSits', 'other']) expect(leftOut.join()).toContain(name);
  });
});

test.each([
  ['binary property list', Buffer.from('bplist00\xd1\x01\x02', 'latin1')],
  ['signed', Buffer.from('308006092a864886f70d010702a080', 'hex')],
  ['Registry.pol', Buffer.from('PReg\x01\0\0\0')],
  ['Save the list as CSV', Buffer.from('PK\x03\x04\x14\0')],
  ['sets neither', { HomepageLocation: 'https://a.test' }],
  ['sets neither', registry(`[${CHROME}\\URLBlocklist]`, '"1"="a.test"')],
  ['sets neither', plist({ CFBundleName: 'a.test' })],
  ['should be a list', { TabDiscardingExceptions: true }],
  ['Line 4 of the registry file', registry(`[${CHROME}\\TabDiscardingExceptions]`, '"1"="a.te')],
  ['property list but is damaged', plist({ TabDiscardingExceptions: LIST }).slice(0, -30)],
  ['"Lonely" lacks', '<dict><key>Lonely</key></dict>'],
  ['property list but is damaged', '<!DOCTYPE plist [<!ENTITY x "a.test">]><plist><string>&x;</string></plist>'],
  ['line 3, column 1', '{\n"TabDiscardingExceptions": ["a.test"\n}'],
  ['nested too deeply', '['.repeat(100_000)],
])('a file is refused with "%s"', (cause, file) => {
  expect(() => preview(file)).toThrow(cause);
});
