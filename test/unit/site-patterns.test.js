import { expect, test } from 'vitest';
import { checkSettings, salvageSettings } from '../../src/settings/schema';
import { siteListProblem, siteMatcher } from '../../src/settings/site-list';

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
])('%s matches %s and not %s', (pattern, match, miss) => {
  expect([match, miss].map(siteMatcher([pattern]))).toEqual([true, false]);
});

test.each([
  [' ', 'empty'],
  [':8080', 'names no site'],
  ['example.org:*', 'port'],
  ['localhost:*', 'port'],
  ['example.org:70000', 'port'],
  ['wrong://app', 'scheme'],
  ['exa*ple.org', '*'],
  ['a.org b.org', 'one site'],
  ['a..org', 'not a valid site'],
  ['/(/', 'not a valid regular expression'],
  ['/a(?!b)/', 'look-around'],
  ['/a{1000}b{1000}c{1000}d{1000}e{1000}f{1000}/', 'too large'],
])('"%s" is refused: %s', (pattern, reason) => {
  expect(siteListProblem([pattern])).toContain(reason);
  expect(checkSettings({ keepSites: ['a.org', pattern] }).problems).toEqual([expect.stringContaining('keepSites')]);
});

test('a pattern that backtracks for ever elsewhere gives its answer', () => {
  expect(siteMatcher(['/(a+)+$/', '/(.*a){30}x/'])(`https://b.org/${'a'.repeat(2000)}!`)).toBe(false);
});

test("one bad entry does not void an administrator's list", () => {
  expect(salvageSettings({ keepSites: ['a.org', ':1'] })).toEqual({ keepSites: ['a.org'] });
});
