import { dsvFormat } from 'd3-dsv';
import { describe, expect, test } from 'vitest';
import { inEnglish } from '../../src/messages/message';
import { previewImport } from '../../src/settings/importers/settings-file';
import { DEFAULT_SETTINGS } from '../../src/settings/schema';
import { tabsAsCsv } from '../../src/ui/dashboard/tabs-csv';

function read(content) {
  const { patch, leftOut } = previewImport(Buffer.from(content), DEFAULT_SETTINGS);
  return { sites: patch.keepSites, leftOut: leftOut.map((note) => inEnglish(note).split('"')[1]) };
}

const [ONE, TWO] = ['https://one.test/inbox', 'https://two.test/'];
const ENCODINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(text, 'latin1'),
];

// biome-ignore format: a table to a line
describe.each([
  ['comment marks in titles', [['Name', 'Link'], ['#random', ONE], ['// Bug # 7; soon, maybe', TWO]]],
  ['a numbered heading and sites in the notes', [['#', 'Address', 'Why'], ['1', ONE, 'was gone.test'], ['2', TWO, '']]],
  ['no heading', [[ONE, 'post'], [TWO, 'Café']]],
  ['no heading and titles first', [['# 1', ONE], ['Re: "lunch"', TWO]]],
  ['no heading and an empty first column', [['', ONE, 'Post'], ['', TWO, 'Talk']]],
  ['a heading that names the wrong column', [['Site', 'Where'], ['Post', ONE], ['Talk', TWO]]],
  ['a heading that breaks a tie', [['title', 'page_url'], ['x.test', ONE], ['y.test', TWO]]],
  ['a title in braces', [['{Draft} Plan', ONE], ['Talk', TWO]]],
  ['a row with no site', [['Title', 'URL'], ['Post', ONE], ['Wiki', 'ask Zoë'], ['Talk', TWO]], ['Wiki, ask Zoë']],
  ['a site in another column', [['Post', ONE], ['x.test', TWO]], ['x.test']],
])('a table with %s', (_, rows, leftOut = []) => {
  test.each([',', ';', '\t'])('reads the same with %j, in any encoding and with any line ends', (separator) => {
    for (const start of ['', `sep=${separator}\n`])
      for (const lineEnd of ['\n', '\r\n', '\r'])
        for (const encode of ENCODINGS) {
          const text = `${start}${dsvFormat(separator).formatRows(rows)}`.replaceAll('\n', lineEnd);
          expect(read(encode(text)), text).toEqual({ sites: [ONE, TWO], leftOut });
        }
  });
});

test("Headroom's own table of tabs imports", () => {
  const tab = (title, url) => ({ title, url, state: 'hidden', keptBecause: [], notFrozenBecause: [] });
  const csv = tabsAsCsv([tab('#dev // "Team", chat', ONE), tab('two.test', TWO), tab('Blank', 'about:blank')]);
  expect(read(csv)).toEqual({ sites: [ONE, TWO], leftOut: ['about:blank, hidden'] });
});

test.each([',', ', ', ';', '\t', ' ', '\n'])('regular expressions parted by %j stay apart', (separator) => {
  const sites = ['re:x{1,2}', 're:[,;]y', 'z.test', '10.1.0.0/16', '[*.]w.test'];
  expect(read(sites.join(separator))).toEqual({ sites, leftOut: [] });
});

test.each([
  `1. [Post #1](${ONE})\n2. [x.test](${TWO} "Talk")`,
  `<${ONE}>\n* \`${TWO}\``,
  `| Name | Link |\n|---|:-:|\n| Post | [open](${ONE}) |\n| Talk | ${TWO} |`,
])('Markdown gives its links: %j', (text) => {
  expect(read(text)).toEqual({ sites: [ONE, TWO], leftOut: [] });
});

test.each([
  ['a.test,b.test\nc.test,d.test', ['a.test', 'b.test', 'c.test', 'd.test'], []],
  ['Work sites,Home sites\na.test,b.test', ['a.test'], ['b.test']],
  ['a.test, payroll', ['a.test'], ['payroll']],
  ['# b.test\na.test', ['a.test'], ['b.test']],
  ['https://m.test/@5.1,4.3', ['https://m.test/@5.1,4.3'], []],
  ['a.test/café', ['a.test/café'], []],
  ['Title,URL\nA,a.test\n"B,b.test\nC,c.test', ['a.test'], ['B,b.test', 'C,c.test']],
])('nothing in %j vanishes without a word', (text, sites, leftOut) => {
  expect(read(Buffer.from(text, 'latin1'))).toEqual({ sites, leftOut });
});
