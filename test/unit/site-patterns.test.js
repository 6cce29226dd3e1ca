import { expect, test } from 'vitest';
import { inEnglish } from '../../src/messages/message';
import { checkSettings, salvageSettings } from '../../src/settings/schema';
import { matchPatternsFor, siteListProblem, siteMatcher } from '../../src/settings/site-list';

test.each([
  ['example.org', 'http://a.b.example.org', 'http://notexample.org/'],
  ['.example.org', 'http://example.org/path', 'http://mail.example.org/path'],
  ['mail.example.org', 'http://mail.example.org/', 'http://example.org/'],
  ['http://example.org', 'http://www.example.org', 'https://example.org/'],
  ['example.org/doc', 'http://example.org/docs', 'http://example.org/Doc'],
  ['10.1.2.3', 'http://10.1.2.3/', 'http://10.1.2.30/'],
  ['[::1]:8080', 'http://[::1]:8080/', 'http://[::1]/'],
  ['host', 'http://host:8080', 'file:///host'],
  ['host:443', 'https://host/', 'http://host/'],
  ['file:*', 'file:///a.txt', 'http://file/'],
  ['custom://*', 'custom://app', 'customs://app'],
  ['example.org', 'chrome://example.org', 'about:example.org'],
  ['host?a=1&b=2', 'http://host?b=2&a=1&c=3', 'http://host?B=2&A=1'],
  ['host?a=1', 'http://host?a=1&a=1', 'http://host?a=1&a=2'],
  ['host?v=ab*', 'http://host?v=abc', 'http://host?v=a'],
  ['*?q=1', 'http://any.org?q=1', 'http://any.org?r=1'],
  ['*.example.org', 'https://example.org/', 'https://example.com/'],
  ['*://*.example.org/*', 'https://a.example.org/b', 'https://example.com/'],
  ['  HTTPS://me:pw@Example.ORG./a b#top ', 'https://example.org/a%20b', 'https://example.org/'],
  ['bücher.example', 'https://xn--bcher-kva.example/', 'https://bucher.example/'],
  ['/issues\\/\\d+$/', 'https://a.org/issues/12', 'https://a.org/issues/new'],
  ['/DOCS/i', 'https://a.org/docs', 'https://a.org/'],
  ['re:^https://a\\.org/$', 'https://a.org/', 'https://a.org/b'],
  ['10.8.0.0/14', 'http://10.11.255.1/', 'http://10.12.0.0/'],
  ['10.8.', 'http://10.8.3.1/', 'http://10.80.3.1/'],
  ['10.8.*.*', 'http://10.8.3.1/', 'http://10.8.test/'],
  ['10.0.0.5-20', 'http://10.0.0.20/', 'http://10.0.0.21/'],
  ['10.0.0.5-10.0.1.5', 'http://10.0.0.255/', 'http://10.0.0.4/'],
  ['http://10.0.0.5/24', 'http://10.0.0.5/24', 'http://10.0.0.6/'],
  ['host?k=1&k=2', 'http://host?k=2&k=1', 'http://host?k=1'],
  ['https://[*.]example.org:*', 'https://a.example.org:8443/', 'http://example.org/'],
  ['localhost:*', 'http://localhost:5173/', 'http://other:5173/'],
  ['nas:*', 'http://nas:5000/', 'http://other:5000/'],
  ['D:\\My Notes', 'file:///D:/My%20Notes/a.txt', 'file:///D:/Other'],
  ['http:/example.org', 'http://example.org/', 'https://example.org/'],
  ['https//example.org', 'https://example.org/', 'http://example.org/'],
])('%s matches %s and not %s', (pattern, match, miss) => {
  expect(siteListProblem([pattern])).toBeUndefined();
  expect([match, miss].map(siteMatcher([pattern]))).toEqual([true, false]);
});

test.each([
  [' ', 'empty'],
  [':8080', 'names no site'],
  ['about:newtab', 'scheme'],
  ['fe80::1', 'square brackets'],
  ['::1', 'square brackets'],
  ['[fd00::]/8', 'range'],
  ['10.8.0.0/255.255.0.0', 'range'],
  ['10.8.0.0/40', 'range'],
  ['http://10.8.0.0/16', 'range'],
  ['10.8.3', 'range'],
  ['a.org/x;b.org', 'more than one site'],
  ['a.org:81, b.org:82', 'more than one site'],
  ['https://a.org/?q=1 https://b.org/', 'more than one site'],
  ['a.org、b.org', 'more than one site'],
  ['a.org→b.org', 'not a valid site'],
  ['re:x, re:y', 'more than one site'],
  ['re:^a\\.org', 'scheme'],
  ['example.org:70000', 'port'],
  ['wrong://app', 'scheme'],
  ['exa*ple.org', '*'],
  ['a.org b.org', 'one site'],
  ['[::1] 80', 'not a valid site'],
  ['a..org', 'not a valid site'],
  ['/(/', 'not a valid regular expression'],
  ['/a(?!b)/', 'look-around'],
  ['/a{1000}b{1000}c{1000}d{1000}e{1000}f{1000}/', 'too large'],
])('"%s" is refused: %s', (pattern, reason) => {
  expect(inEnglish(siteListProblem([pattern]))).toContain(reason);
  expect(checkSettings({ keepSites: ['a.org', pattern] }).problems.map(inEnglish)).toEqual([
    expect.stringContaining('keepSites'),
  ]);
});

test('a pattern that backtracks for ever elsewhere gives its answer', () => {
  expect(siteMatcher(['/(a+)+$/', '/(.*a){30}x/'])(`https://b.org/${'a'.repeat(2000)}!`)).toBe(false);
});

test("Chrome's match patterns say as much of a list as they can", () => {
  expect(matchPatternsFor(['https://[*.]a.org:*', 'localhost:*', '10.8.0.0/16', 'C:\\x', 'file:*'])).toEqual([
    'https://*.a.org/*',
    'http://*.localhost/*',
    'https://*.localhost/*',
  ]);
});

test('a saved pattern that is now seen as a mistake stays, and blocks no other change', () => {
  const saved = { keepSites: ['a.org、b.org'] };
  expect(salvageSettings(saved)).toEqual(saved);
  expect(checkSettings({ keepSites: [...saved.keepSites, 'c.org'] }, saved).problems).toEqual([]);
});

test("one bad entry does not void an administrator's list", () => {
  expect(salvageSettings({ keepSites: ['a.org', ':1'] })).toEqual({ keepSites: ['a.org'] });
});
