import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { transformSync } from 'esbuild';

export const minify = (source, options) =>
  transformSync(source, { minify: true, format: 'iife', sourcemap: true, sourcefile: 'src/shop.js', ...options });

/** What `node --heap-prof` records of this code, run as app.min.js. */
export function heapProfileOf(code) {
  const cwd = mkdtempSync(join(tmpdir(), 'headroom-minified-'));
  writeFileSync(join(cwd, 'app.min.js'), code);
  const flags = ['--heap-prof', '--heap-prof-name=profile', '--heap-prof-interval=1024', '--no-opt'];
  execFileSync(process.execPath, [...flags, 'app.min.js'], { cwd });
  const profile = readFileSync(join(cwd, 'profile'), 'utf8');
  rmSync(cwd, { recursive: true });
  return profile;
}

/** Every way of naming a function, each of which allocates. */
export const SHOP = `
const kept = (globalThis.kept = []);
function declared(count) { kept.push(new Array(count).fill(0)); }
const arrow = (count) => { kept.push(new Array(count).fill(1)); };
const expression = function (count) { kept.push(new Array(count).fill(2)); };
const waiting = async function (count) { kept.push(new Array(count).fill(3)); };
const waitingArrow = async (count) => { kept.push(new Array(count).fill(4)); };
class Basket {
  constructor(count) { kept.push(new Array(count).fill(5)); }
  refill(count) { kept.push(new Array(count).fill(6)); }
}
for (const call of [declared, arrow, expression, waiting, waitingArrow]) call(20000);
new Basket(20000).refill(20000);
[20000].forEach((count) => { kept.push(new Array(count).fill(7)); });
[20000].forEach(function callback(count) { kept.push(new Array(count).fill(8)); });
kept.push(declared, arrow, expression, waiting, waitingArrow, Basket);
`;
