import { execFile, spawn } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';
import { until } from './until.js';

const VITE = resolve('node_modules/vite/bin/vite.js');
const rootOf = (app) => resolve('test/leaky-apps', app);

/** `src/file:line` of each line of an app that is marked as leaking. */
export const plantedIn = (app) =>
  readdirSync(join(rootOf(app), 'src')).flatMap((name) =>
    readFileSync(join(rootOf(app), 'src', name), 'utf8')
      .split('\n')
      .flatMap((line, index) => (line.includes('// Leaks.') ? `src/${name}:${index + 1}` : [])),
  );

/** Serves an app as its developers would, for as long as the test lasts. */
export async function serveApp(app, mode) {
  const folder = mkdtempSync(join(tmpdir(), 'headroom-app-'));
  const outDir = join(folder, 'dist');
  const env = { ...process.env, NODE_ENV: mode, NO_COLOR: '1', CACHE_DIR: join(folder, 'node_modules/.vite') };
  const options = { cwd: rootOf(app), env };
  const isBuilt = mode === 'production';
  if (isBuilt) await promisify(execFile)(process.execPath, [VITE, 'build', '--outDir', outDir], options);
  const command = isBuilt ? ['preview', '--outDir', outDir] : ['dev'];
  const server = spawn(process.execPath, [VITE, ...command, '--host', '127.0.0.1', '--port', '0'], options);
  onTestFinished(() => {
    server.kill();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });
  let output = '';
  server.stdout.on('data', (text) => (output += text));
  const [, port] = await until(() => /127\.0\.0\.1:(\d+)\//.exec(output));
  return { leaking: `http://leaking.localhost:${port}/`, mended: `http://mended.localhost:${port}/`, outDir };
}
