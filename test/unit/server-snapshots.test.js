import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { commandIn } from '../support/command.js';

const SERVER = `const { writeHeapSnapshot } = require('node:v8');
class Session { constructor() { this.basket = new Array(100).fill(0.5); } }
globalThis.settings = new Map(Array.from({ length: 20000 }, (_, index) => [index, 'setting ' + index]));
globalThis.app = { store: { sessions: new Map() } };
function serve(requests) {
  for (let count = 0; count < requests; count++) app.store.sessions.set(Math.random(), new Session());
}
serve(10);
writeHeapSnapshot('before.heapsnapshot');
serve(2000);
writeHeapSnapshot('after.heapsnapshot');`;

test('two snapshots of a server say what holds the growth, and how many there are', async () => {
  const { run, path } = commandIn({ 'server.cjs': SERVER });
  execFileSync(process.execPath, ['server.cjs'], { cwd: path() });
  const report = (...flags) => run('report', 'after.heapsnapshot', '--base', 'before.heapsnapshot', ...flags);

  const { stdout } = await report();
  expect(stdout).toMatch(/^What holds the growth:\n 1\. collection: sessions \(Map of Session\) {2}\(\+2000, /);
  expect(stdout).toMatch(/Session {2}\(\+2000\)/);
  const { holders, rows } = JSON.parse((await report('--json')).stdout);
  expect(holders[0]).toMatchObject({ count: 2000, definedAt: 'server.cjs:2' });
  expect(holders[0].bytes).toBeGreaterThan(2000 * 800);
  expect(rows).toContainEqual(expect.objectContaining({ name: 'Session', count: 2000 }));
  expect((await report('--path', 'Map')).stdout).toContain('.sessions -> Map');
  expect((await report('--bytes')).stdout).toMatch(/^heap_space: \d+ bytes/);
});

test.each([
  ['an array', (rows) => `[${rows}]`, 'JSON'],
  ['a trace of something else', (rows) => `{"traceEvents":[${rows}]}`, 'memory dump'],
  ['an object with familiar keys', (rows) => `{"profile":{"name":"a"},"head":{"vars":[]},"nodes":[${rows}]}`, 'JSON'],
])('large JSON of the wrong kind is refused before it is parsed: %s', async (_, wrap, reason) => {
  const text = wrap(`${'{"a":{"ph":[{}]},"b":"\\"ph\\":"},'.repeat(600_000)}{}`);
  const { run } = commandIn({ 'orders.json': text }, { NODE_OPTIONS: '--max-old-space-size=48' });
  expect(await run('report', 'orders.json')).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining(reason),
  });
});
