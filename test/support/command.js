import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

/** Runs `headroom` in a folder that lasts as long as the test, and holds these files. */
export function commandIn(files = {}, env = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'headroom-command-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content, { mode: 0o755 });

  function start(...args) {
    const options = { cwd: folder, env: { ...process.env, ...env } };
    const child = spawn(process.execPath, [resolve('scripts/headroom.js'), ...args], options);
    onTestFinished(() => child.kill());
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'])
      child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
    return { child, output, ended: once(child, 'close').then(([status]) => ({ status, ...output })) };
  }
  return { path: (...names) => join(folder, ...names), start, run: (...args) => start(...args).ended };
}
