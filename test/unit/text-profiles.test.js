import { expect, test } from 'vitest';
import { inEnglish } from '../../src/messages/message';
import { analyse, top } from '../support/analyse.js';
import { cpuLayout, GO_PROFILE, JAVA_PROFILE, SYMBOLISED_TEXT, symbolisedWords } from '../support/profile-files.js';

const SYMBOLISED_ROWS = ['grow 500 500', 'Cart::add(int) 0 500', 'Count::operator-- 0 500', 'main 0 500'];

test.each([
  ['Go', GO_PROFILE, ['main.(*Cache).put 600 600', 'main.main 300 900', 'main.fill[...] 0 600']],
  ['Java', JAVA_PROFILE, ['GC 2107167 2107167', 'shop.Cart.add 528909 528909', 'shop.Main.run 0 528909']],
  ['symbolised', SYMBOLISED_TEXT, SYMBOLISED_ROWS],
])('a %s profile has its own names, however it is saved', async (_, text, rows) => {
  const forms = [
    text,
    text.replaceAll('\n', '\r\n'),
    text.trimEnd(),
    `# a note\n\n${text}`,
    Buffer.from(`\ufeff${text}`, 'utf16le'),
  ];
  for (const form of forms) expect(await top(form)).toEqual(rows);
});

test('a symbolised profile in words opens, and says that its unit is unknown', async () => {
  expect(await top(symbolisedWords())).toEqual(SYMBOLISED_ROWS);
  expect(inEnglish((await analyse(symbolisedWords())).warning)).toMatch('does not say what its numbers count');
});

test("Go's source files can be focused on", async () => {
  expect(await top(GO_PROFILE, { focus: '^/my src/fill.go$' })).toContain('main.main 0 600');
});

test('a Go header may count freed stacks that have no row, but missing live bytes get a warning', async () => {
  expect(await analyse(GO_PROFILE)).toMatchObject({ total: 900, warning: undefined });
  expect(await analyse(GO_PROFILE.replace('900', '950'))).toMatchObject({
    total: 900,
    warning: { key: 'error_heap_text_rows_missing' },
  });
});

test.each([
  ['cut short', GO_PROFILE.slice(0, GO_PROFILE.indexOf('put'))],
  ['Line 1 of', 'heap profile: 3: 900 [40: 7000] @ hea'],
  ['Line 7 of', GO_PROFILE.replace('2: 300 [', '2: 300 ')],
  ['how it was sampled', GO_PROFILE.replace(' @ heap/2', '')],
  ['Java heap profile is cut short', JAVA_PROFILE.slice(0, JAVA_PROFILE.indexOf('00c'))],
  ['bytes but no objects', JAVA_PROFILE.replace('4 @', '0 @')],
  ['symbolised profile is damaged or cut short', SYMBOLISED_TEXT.slice(0, 60)],
  ['symbolised profile is damaged or cut short', symbolisedWords().subarray(0, -3)],
  ['a CPU profile', symbolisedWords(10_000)],
  ['a CPU profile', cpuLayout(10_000)],
  ['goroutines or locks', 'goroutine profile: total 1\n1 @ 0x1\n'],
  ['goroutines or locks', '--- mutex:\ncycles/second=1\n'],
  ['goroutines or locks', '--- contentionz 1 ---\nformat = java\n'],
  ['goroutines or locks', SYMBOLISED_TEXT.replace('--- heap', '--- contention')],
  ['jemalloc', 'heap_v2/524288\n  t*: 1: 2 [0: 0]\n'],
  ['text of another kind', 'PKG_NAME=a\n'],
  ['text of another kind', Buffer.from('\ufeffHello', 'utf16le')],
  ['a zip archive', 'PK\x03\x04'],
])('it says: %s', (message, content) => expect(analyse(content)).rejects.toThrow(message));

test.each(['utf8', 'utf16le'])('JSON in %s is cut short wherever it is cut', async (encoding) => {
  const bytes = Buffer.from('{"head":{"callFrame":{"functionName":"é€😀', encoding);
  for (let cut = 1; cut < 10; cut++) await expect(analyse(bytes.subarray(0, -cut))).rejects.toThrow('cut short');
});
