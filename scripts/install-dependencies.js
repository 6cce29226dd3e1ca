// Runs `npm ci` unless node_modules already matches the lockfile.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const packagesIn = (path) => JSON.parse(readFileSync(new URL(path, root), 'utf8')).packages;

function isInstalled() {
  const record = 'node_modules/.package-lock.json';
  if (!existsSync(new URL(record, root))) return false;
  const installed = packagesIn(record);
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, wanted]) => !path || wanted.optional || installed[path]?.version === wanted.version,
  );
}

// An outer `npm install --global`, or `npm pack --dry-run`, passes its flags down through the environment.
const COMMAND = 'npm ci --include=dev --ignore-scripts --global=false --dry-run=false --prefix=. --loglevel=error';
if (!isInstalled()) execSync(COMMAND, { cwd: root, stdio: 'inherit' });
