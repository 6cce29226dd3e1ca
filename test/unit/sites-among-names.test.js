import { describe, expect, test } from 'vitest';
import { preview, savedEveryWay } from '../support/import-preview.js';

const [ONE, TWO] = ['https://one.test/inbox', 'https://two.test/'];
const HOSTS = ['one.test', 'two.test'];

// biome-ignore format: a table to a line
describe.each([
  ['addresses beat a fuller column of names', `Tool,Where\nWix.com,${ONE}\nCal.com,\nFly.io,${TWO}`, [ONE, TWO], false],
  ['addresses need no heading', `Wix.com,${ONE}\nCal.com,\nFly.io,`, [ONE], false],
  ['addresses beat a heading', `Site,Where\nWix.com,${ONE}\nCal.com,${TWO}`, [ONE, TWO], false],
  ['a heading beats a fuller column of people', 'Who,Domain\nann.li,one.test\nbo.de,\ncy.no,two.test', HOSTS, false],
  ['a heading about the site is not the site', 'Site owner,Host name\nann.li,one.test\nbo.de,two.test', HOSTS, false],
  ['a heading may be in another language', '担当,サイト\nann.li,one.test\nbo.de,two.test', HOSTS, false],
  ['a heading parts two columns of addresses', `Ticket,URL\n${TWO}1,${ONE}\n${TWO}2,${TWO}`, [ONE, TWO], false],
  ['links in the notes do not beat a heading', `Site,Notes\none.test,${ONE}\ntwo.test,${TWO}`, HOSTS, false],
  ['a stray link does not beat a heading', `Site,Ticket\none.test,${ONE}\ntwo.test,`, HOSTS, false],
  ['addresses against a heading over hosts are unclear', `Site,Ticket\na.test,${ONE}\nb.test,${TWO}`, [ONE, TWO], true],
  ['people against hosts are a guess', 'ann.smith,one.test\nbo.jones,two.test', HOSTS, true],
  ['a grid of hosts is taken whole', 'one.test,two.test\na.test,b.test', [...HOSTS, 'a.test', 'b.test'], true],
  ['names do not stand in for an empty column of sites', 'Who,Site\nann.smith,payroll\nbo.jones,', [], true],
])('%s', (_, table, sites, isUnclear) => {
  test.each([',', ';', '\t', '|', '，'])('with %j, however it is saved', (separator) => {
    for (const bytes of savedEveryWay(table.replaceAll(',', separator)))
      expect(preview(bytes)).toMatchObject({ sites, columnChoice: { isUnclear } });
  });
});

test("the user's choice of column overrules Headroom's", () => {
  const table = 'Old,Count,New\na.test,1,one.test\nb.test,2,two.test';
  expect(preview(table).columnChoice).toEqual({
    chosen: 0,
    isUnclear: true,
    columns: [
      { index: 0, heading: 'Old', examples: ['a.test', 'b.test'] },
      { index: 2, heading: 'New', examples: HOSTS },
    ],
  });
  expect(preview(table, 2)).toMatchObject({ sites: HOSTS, columnChoice: { chosen: 2 } });
  expect(preview(table, 'all').sites).toHaveLength(4);
  expect(preview('Title,URL\nPost,one.test').columnChoice).toBeUndefined();
});

test.each([
  `Wix.com: Plans\n${ONE}\n\nWhy VB.NET lives\n${TWO}`,
  `${ONE}\nWix.com\n${TWO}\nCal.com`,
  `Saved tabs\nWix.com\n${ONE}\nCal.com\n${TWO}`,
  `Post, new\n${ONE}\nKettle, Wix.com\n${TWO}`,
  `Post\n${ONE}\nfly.io - Docs\n${TWO}`,
  `Wix.com: Plans ${ONE}\nDocs at fly.io (${TWO})`,
  `Who        Link\nann.smith  ${ONE}\nbo.jones   ${TWO}`,
  JSON.stringify([
    { title: 'Wix.com', url: ONE },
    { title: 'Talk', url: TWO },
  ]),
])('names in the titles of %j are not sites', (text) => {
  for (const bytes of savedEveryWay(text)) expect(preview(bytes).sites).toEqual([ONE, TWO]);
});

test.each([
  ['Wix.com: Plans\none.test\nWhy VB.NET lives\ntwo.test', HOSTS],
  ['Wix.com: one.test\nCal.com - two.test', HOSTS],
  [`${ONE}\none.test (work)`, [ONE, 'one.test']],
  [`Work\n${ONE}\none.test\nHome\n${TWO}\ntwo.test`, [ONE, 'one.test', TWO, 'two.test']],
  [`Work: one.test ${ONE}\nHome: two.test ${TWO}`, ['one.test', ONE, 'two.test', TWO]],
  [`one.test\n${ONE}\ntwo.test\n${TWO}`, ['one.test', ONE, 'two.test', TWO]],
  [
    `One.test\n${ONE}\nTwo.test\n${TWO}\nthree.test\nFour.test`,
    ['One.test', ONE, 'Two.test', TWO, 'three.test', 'Four.test'],
  ],
])('the hosts in %j are sites', (text, sites) => {
  expect(preview(text).sites).toEqual(sites);
});

test('a title is named, and so is a site that may be a name', () => {
  expect(preview(`Wix.com: Plans\n${ONE}`).leftOut).toEqual(['"Wix.com: Plans" was taken for a title, not a site.']);
  expect(preview('one.test\nann.smith').caveats).toEqual(['These may be names rather than sites: ann.smith']);
});

test.each([
  'one.test、two.test',
  'Work: one.test, two.test',
  '保留：one.test，two.test。',
  'one.test；two.test',
  'one.test، two.test',
  'one.test\u2028two.test',
  "'one.test','two.test'",
  '‘one.test’ “two.test”',
  '„one.test“; « two.test »',
  '「one.test」「two.test」',
  "sites = [\n  'one.test',\n  'two.test',\n];",
])('%j holds two sites', (text) => {
  for (const bytes of savedEveryWay(text)) expect(preview(bytes).sites).toEqual(HOSTS);
});

test.each(["a.test/it's", 'a.test/wiki/春、夏', 'col·legi.test'])('%s stays whole', (site) => {
  expect(preview(site).sites).toEqual([site]);
});

test.each([
  ['Shift_JIS', [0x81, 0x41]],
  ['GBK', [0xa1, 0xa2]],
])('an ideographic comma in %s parts sites', (_, comma) => {
  expect(preview(Buffer.concat([Buffer.from(HOSTS[0]), Buffer.from(comma), Buffer.from(HOSTS[1])])).sites).toEqual(
    HOSTS,
  );
});

test('sites whose letters rest on a guessed encoding are named', () => {
  expect(preview(Buffer.from('bücher.test\na.test', 'latin1')).caveats).toEqual([
    expect.stringMatching(/1252.*bücher/),
  ]);
});
