// Usage: npm run bench:snapshots [-- [--runs N] [--keep FOLDER] [FILE...]]
// Opens heap snapshots with Headroom and with DevTools' reader, and compares their cost and their retained sizes.
// With no files it records one of 20 MB and one of 200 MB. --keep saves those, and uses them again if they are there.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { compareWithDevTools } from '../test/support/devtools-reader.js';
import { MB, median, printMachine, printTable } from './report.js';
import { recordSnapshots } from './snapshots/record.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '3' }, keep: { type: 'string' } },
});
const OPEN_ONCE = fileURLToPath(new URL('snapshots/open-once.js', import.meta.url));

async function recordedIn(folder) {
  const targets = [20, 200].map((megabytes) => ({ megabytes, path: join(folder, `app-${megabytes}.heapsnapshot`) }));
  mkdirSync(folder, { recursive: true });
  if (!targets.every(({ path }) => existsSync(path))) await recordSnapshots(targets);
  return targets.map(({ path }) => path);
}

/** Each run has a process of its own, so that its peak memory is its own. */
function costOf(reader, path) {
  const runs = Array.from({ length: Number(values.runs) }, () =>
    JSON.parse(execFileSync(process.execPath, [...process.execArgv, OPEN_ONCE, reader, path], { encoding: 'utf8' })),
  );
  const [seconds, bytes] = ['seconds', 'bytes'].map((figure) => median(runs.map((run) => run[figure])));
  return `${seconds.toFixed(2)} s, ${Math.round(bytes / MB)} MB`;
}

const folder = values.keep ?? mkdtempSync(join(tmpdir(), 'headroom-snapshots-'));
try {
  const paths = positionals.length > 0 ? positionals : await recordedIn(folder);
  // Linux starts a child's peak at its parent's size, so costs are measured while this process is still small.
  const rows = paths.map((path) => [
    `${basename(path)}, ${(statSync(path).size / MB).toFixed(1)} MB`,
    costOf('Headroom', path),
    costOf('DevTools', path),
  ]);
  for (const [index, path] of paths.entries()) {
    const { compared, differing } = await compareWithDevTools(path);
    for (const kind of ['objects', 'classes']) {
      rows[index].push(`${compared[kind] - differing[kind].length} of ${compared[kind]}`);
      if (differing[kind].length > 0) console.log(`Some ${kind} that differ in ${path}:`, differing[kind].slice(0, 5));
    }
  }
  printMachine();
  printTable(['Snapshot', 'Headroom', 'DevTools', 'Objects that agree', 'Classes that agree'], rows);
} finally {
  if (!values.keep) rmSync(folder, { recursive: true });
}
