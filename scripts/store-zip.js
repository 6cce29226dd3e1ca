import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { strFromU8, strToU8, zipSync } from 'fflate';

/**
 * The Web Store refuses `processes`, and `debugger` brings a warning that few users would accept. It also wants each
 * permission to serve the extension's purpose, and `system.cpu` gives only one figure, which decides nothing.
 */
const LEFT_OUT = ['processes', 'debugger', 'system.cpu'];

/** The files of the build in dist/, as the Web Store takes them, by path. */
export function storeFiles() {
  const paths = readdirSync('dist', { recursive: true }).filter((path) => statSync(join('dist', path)).isFile());
  const files = Object.fromEntries(paths.map((path) => [path.replaceAll(sep, '/'), readFileSync(join('dist', path))]));
  const manifest = JSON.parse(files['manifest.json']);
  manifest.permissions = manifest.permissions.filter((name) => !LEFT_OUT.includes(name));
  return { ...files, 'manifest.json': strToU8(JSON.stringify(manifest, null, 2)) };
}

export function storeZip() {
  const files = storeFiles();
  return { version: JSON.parse(strFromU8(files['manifest.json'])).version, bytes: zipSync(files) };
}
