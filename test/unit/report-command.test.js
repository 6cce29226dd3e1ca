import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { storeZip } from '../../scripts/store-zip.js';
import { commandIn } from '../support/command.js';
import { APP_FUNCTIONS, appProfile, elfFile } from '../support/elf.js';
import { heapSnapshot } from '../support/heap-snapshots.js';
import { heapProfileOf, minify, SHOP } from '../support/minified.js';

const node = (functionName, selfSize, children = []) => ({ callFrame: { functionName }, selfSize, children });
const v8Profile = (sizes) =>
  JSON.stringify({
    head: node(
      '(root)',
      0,
      Object.entries(sizes).map(([name, size]) => node(name, size)),
    ),
  });
const rowsOf = ({ stdout }) =>
  [...stdout.matchAll(/^ *(-?\d+) ?B? .*% {2}(.+)$/gm)].map(([, flat, name]) => `${name} ${flat}`);

test.each([
  [[], ['cache 900', 'leak 500']],
  [['--base', 'before'], ['leak 400']],
  [['--focus', '^le'], ['leak 500']],
  [['--ignore', '^le'], ['cache 900']],
])('the table with %j', async (flags, rows) => {
  const files = { before: v8Profile({ cache: 900, leak: 100 }), after: v8Profile({ cache: 900, leak: 500 }) };
  const result = await commandIn(files).run('report', 'after', ...flags);
  expect([result.status, rowsOf(result)]).toEqual([0, rows]);
});

test('source maps and programs name the frames', async () => {
  const { code, map } = minify(SHOP);
  const files = {
    v8: heapProfileOf(code),
    'app.min.js.map': map,
    native: appProfile(),
    app: elfFile({ functions: APP_FUNCTIONS }),
  };
  const { run } = commandIn(files);
  expect((await run('report', 'v8', '--symbols', 'app.min.js.map')).stdout).toMatch(
    /\d KB .*% {2}declared {2}src\/shop\.js:\d+\n/,
  );
  expect((await run('report', 'v8', '--symbols', 'app.min.js.map', '--bytes')).stdout).toMatch(/\dB .*% {2}declared\n/);
  const [bare, named] = [await run('report', 'native'), await run('report', 'native', '--symbols', 'app')];
  expect(bare.stderr).toContain('--symbols');
  expect([bare.stdout.includes('app+0x'), named.stdout.includes('app+0x'), named.status]).toEqual([true, false, 0]);
});

test('--path prints what keeps a class of a snapshot alive', async () => {
  const heap = JSON.stringify(
    heapSnapshot([
      { name: 'Window', to: [[1, 'cart']] },
      { name: 'Cart', size: 40 },
    ]),
  );
  const { run } = commandIn({ heap });
  expect((await run('report', 'heap', '--path', 'Cart')).stdout).toContain('40 B  .cart -> Cart @2');
  expect(await run('report', 'heap', '--path', 'Car')).toMatchObject({ status: 1, stdout: '' });
});

test('control characters in a name do not reach the terminal', async () => {
  const result = await commandIn({ file: v8Profile({ 'a\x1b[2J\n\x9b\u202eb': 5 }) }).run('report', 'file');
  expect(rowsOf(result)).toEqual(['a\ufffd[2J\ufffd\ufffd\ufffdb 5']);
});

test.each([
  [[], 'Give one file'],
  [['missing'], 'missing cannot be read'],
  [['.'], 'report.json cannot be read'],
  [['text'], 'text of another kind'],
  [['good', '--focus', '('], 'not a regular expression'],
  [['good', '--symbols', 'text'], 'not an ELF file'],
  [['good', '--sample-type', 'cpu'], 'only inuse_space'],
  [['good', '--colour'], "Unknown option '--colour'"],
])('report %j fails and says why', async (args, reason) => {
  const result = await commandIn({ good: v8Profile({ a: 1 }), text: 'hello' }).run('report', ...args);
  expect(result).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(reason) });
});

test('the commands are not in the store package', () => {
  const files = Object.values(unzipSync(storeZip().bytes));
  expect(files.some((bytes) => Buffer.from(bytes).includes('Usage: headroom'))).toBe(false);
});
