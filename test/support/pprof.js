import { execFileSync, spawnSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { Profile, StringTable } from 'pprof-format';
import { seededRandom } from './random.js';

export const hasGo = spawnSync('go', ['version']).status === 0;

/** What `go tool pprof -top` prints, as numbers. */
export function pprofTop(path, flags = []) {
  const text = execFileSync('go', ['tool', 'pprof', '-top', '-unit=B', '-symbolize=none', ...flags, path], {
    encoding: 'utf8',
    stdio: 'pipe',
  });
  const rows = [...text.matchAll(/^ *(\S+) +(\S+)% +(\S+)% +(\S+) +(\S+)% +(.+?)(?: \((?:partial-)?inline\))?$/gm)];
  return {
    total: Number.parseFloat(/of (\S+) total/.exec(text)[1]),
    rows: rows.map((row) => ({ name: row[6], numbers: row.slice(1, 6).map(Number.parseFloat) })),
  };
}

export const SAMPLE_TYPES = ['alloc_objects', 'alloc_space', 'inuse_objects', 'inuse_space'];

/** A heap profile with recursion, inlined calls, labels and allocator frames, from an encoder that Headroom's export does not use. */
export function randomPprof(seed, types = SAMPLE_TYPES) {
  const { next, pick } = seededRandom(seed);
  const stringTable = new StringTable();
  const text = (string) => stringTable.dedup(string);
  const ids = Array.from({ length: 40 }, (_, i) => i + 1);
  const skewed = () => 1 + Math.floor(next() ** 3 * ids.length);
  const message = new Profile({
    stringTable,
    sampleType: types.map((type) => ({ type: text(type), unit: text(type.endsWith('space') ? 'bytes' : 'count') })),
    periodType: { type: text('space'), unit: text('bytes') },
    dropFrames: text('alloc.*'),
    mapping: [{ id: 1, memoryStart: 4096, memoryLimit: 2 ** 20, filename: text('/bin/app'), hasFunctions: true }],
    function: ids.map((id) => ({
      id,
      name: text(id === 9 ? 'allocate(int)' : `fn${id % 30}`),
      filename: text(`dir${id % 4}/file.go`),
    })),
    location: ids.map((id) => ({
      id,
      mappingId: 1,
      address: 4096 + id,
      line: [{ functionId: id, line: id }, ...(id % 7 === 0 ? [{ functionId: id - 1, line: 1 }] : [])],
    })),
    sample: Array.from({ length: 400 }, () => ({
      locationId: Array.from({ length: pick([1, 1, 2, 3, 8]) }, skewed),
      value: types.map(() => Math.floor(next() ** 4 * 1e7)),
      label: [{ key: text('bytes'), num: pick([16, 32]) }],
    })),
  });
  return gzipSync(message.encode());
}
