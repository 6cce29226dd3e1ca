import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { recordingFlags } from '../../src/cli/record/browser';
import { Growth } from '../../src/cli/record/growth';
import { KnownFrames } from '../../src/cli/record/known-frames';
import { TraceFile } from '../../src/cli/record/memory-dumps';
import { HeapMerger } from '../../src/cli/record/merge-heaps';
import { takeProfiles, warmUp } from '../../src/cli/record/schedule';
import { MB } from '../../src/memory/units';
import { commandIn } from '../support/command.js';

const node = (functionName, url, selfSize, children = []) => ({
  callFrame: { functionName, url, lineNumber: url ? 0 : -1, columnNumber: url ? 0 : -1 },
  selfSize,
  children,
});
const heap = (...children) => ({ targets: [{ type: 'page' }], head: node('(root)', '', 0, children) });
const stacksOf = ({ samples, frames }) =>
  samples.map(({ stack }) => stack.map((frame) => frames[frame].name).join(' < '));

test('a built-in is charged to its caller', () => {
  const merged = new HeapMerger().merge([heap(node('add', 'a.js', 0, [node('push', '', 8)]), node('(PARSER)', '', 8))]);
  expect(stacksOf(merged)).toEqual(['add < (page)', '(PARSER) < (page)']);
});

test('a function keeps its name when another of that name turns up, or goes', () => {
  const merger = new HeapMerger();
  const namesWith = (...files) => stacksOf(merger.merge([heap(...files.map((file) => node('update', file, 8)))]));
  expect([namesWith('a.js'), namesWith('a.js', 'b.js'), namesWith('b.js')]).toEqual([
    ['update < (page)'],
    ['update < (page)', 'update b.js:1:1 < (page)'],
    ['update b.js:1:1 < (page)'],
  ]);
});

test('a function keeps its place when V8 frees its script', () => {
  const known = new KnownFrames();
  const [loaded, freed] = ['a.js', ''].map((url) => ({ id: 'heap', ...heap({ id: 2, ...node('build', url, 8) }) }));
  for (const sampled of [loaded, freed]) known.restore(sampled);
  expect(freed).toEqual(loaded);
});

test('growth is told from start-up, garbage, sampling noise and a single rise', () => {
  const megabytes = {
    leak: [0, 1, 2, 3],
    startUp: [9, 9, 9, 9],
    garbage: [1, 8, 5, 1],
    noise: [50, 49, 50, 51],
    lazy: [0, 0, 2, 2],
    '(BYTECODE_COMPILER)': [0, 0.1, 0.2, 0.3],
  };
  const [growth, merger] = [new Growth(), new HeapMerger()];
  for (const step of [0, 1, 2, 3])
    growth.add(
      merger.merge([heap(...Object.entries(megabytes).map(([name, sizes]) => node(name, 'a.js', sizes[step] * MB)))]),
    );
  expect(growth.functions).toEqual([
    { name: 'leak', source: 'a.js:1:1', bytes: 3 * MB, isOneOff: false },
    { name: 'lazy', source: 'a.js:1:1', bytes: 2 * MB, isOneOff: true },
  ]);
});

describe('the schedule', () => {
  /** A recording on a clock of its own. `liveAt` and `garbage` are in MB. */
  function recording(liveAt, { garbage = 0, ...options }) {
    const series = {
      seconds: 0,
      taken: [],
      async take(trigger) {
        series.taken.push(`${series.seconds} ${trigger}`);
        return { seconds: series.seconds, size: { script: liveAt(series.seconds) * MB, buffers: 0, dom: 0 } };
      },
    };
    const liveBytes = async () => liveAt(series.seconds) * MB;
    return {
      series,
      options: {
        seconds: 10,
        repeats: Infinity,
        intervalSeconds: 4,
        riseBytes: 10 * MB,
        warmUpSeconds: 600,
        ...options,
      },
      heaps: { liveBytes, usedBytes: async () => (await liveBytes()) + garbage * MB },
      look: async () => {},
      controls: { pause: async (seconds) => (series.seconds += seconds) },
    };
  }

  test.each([
    ['garbage is no rise', () => 5, { garbage: 50 }, ['0 start', '4 interval', '8 interval', '10 end']],
    [
      'a rise',
      (seconds) => seconds * 3,
      { intervalSeconds: 60 },
      ['0 start', '3.5 high-water mark', '7 high-water mark', '10 end'],
    ],
  ])('%s', async (_, liveAt, options, expected) => {
    const made = recording(liveAt, options);
    await takeProfiles(made);
    expect(made.series.taken).toEqual(expected);
  });

  test('the first profile waits for start-up to end', async () => {
    const made = recording((seconds) => Math.min(Math.floor(seconds), 5), {});
    await warmUp(made);
    expect(made.series.seconds).toBe(7.5);
  });
});

test('a full trace keeps its first dumps and its latest', async () => {
  const path = commandIn().path('memory.json');
  const trace = new TraceFile(path, 500);
  for (const number of [1, 2, 3, 4, 5]) await trace.add([{ ph: 'v', args: 'é'.repeat(50) }], number);
  expect(JSON.parse(readFileSync(path, 'utf8')).traceEvents.map(({ id }) => id)).toEqual(['0x1', '0x2', '0x5']);
});

test("the user's V8 flags join the recorder's", () => {
  expect(recordingFlags(['--js-flags=--expose-gc']).filter((flag) => flag.startsWith('--js-flags'))).toEqual([
    expect.stringMatching(/no-turbo-inlining.* --expose-gc$/),
  ]);
});

const PAGE = 'http://page.localhost/';
test.skipIf(process.platform === 'win32').each([
  [['--out', 'out'], 'Give one address'],
  [['ftp://host', '--out', 'out'], 'is no address or file'],
  [['./index.html', '--out', 'out'], 'The file ./index.html does not exist'],
  [[PAGE], 'with --out DIR'],
  [[PAGE, '--out', 'out', '--seconds', 'ten'], '--seconds takes a number above 0, not "ten"'],
  [[PAGE, '--out', 'out', '--fail-over', ''], '--fail-over takes a number'],
  [[PAGE, '--out', 'out', '--repeat', '3'], '--repeat needs --script'],
  [[PAGE, '--out', '.'], 'already holds a series (heap.0001.pb.gz)'],
  [[PAGE, '--out', 'browser'], 'cannot be used for the profiles'],
  [[PAGE, '--out', 'out', '--script', 'missing.mjs'], 'does not exist'],
  [[PAGE, '--out', 'out', '--script', 'broken.mjs'], 'could not be loaded'],
  [[PAGE, '--out', 'out', '--script', 'empty.mjs'], 'must export a function iteration(page)'],
  [[PAGE, '--out', 'out'], 'The browser stopped (exit code 127).\nIt said:\nno libnss3'],
])('record %j fails and says why', async (args, reason) => {
  const browser = '#!/bin/sh\necho no libnss3; exit 127';
  const files = { browser, 'heap.0001.pb.gz': '', 'broken.mjs': 'export {', 'empty.mjs': '' };
  const result = await commandIn(files, { CHROME_PATH: './browser' }).run('record', ...args);
  expect(result).toEqual({ status: 1, stdout: '', stderr: expect.stringContaining(reason) });
});
