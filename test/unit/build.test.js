import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { storeZip } from '../../scripts/store-zip.js';
import { PROTECTIONS } from '../../src/policies/protections/all-protections';
import { DEFAULT_SETTINGS } from '../../src/settings/schema';

const read = (path) => readFileSync(path, 'utf8');
const manifest = JSON.parse(read('dist/manifest.json'));

const worker = read(join('dist', manifest.background.service_worker)) + read('dist/headroom.js');
const everything = [worker, ...readdirSync('dist/assets').map((name) => read(join('dist/assets', name)))].join();

test('nothing is web-accessible, and the version is that of the package', () => {
  expect(manifest.web_accessible_resources ?? []).toEqual([]);
  expect(manifest.version).toBe(JSON.parse(read('package.json')).version);
});

test('every permission is used, and explained in the privacy statement', () => {
  const isUsed = (name) =>
    new RegExp(name === 'favicon' ? '/_favicon/' : `chrome\\.${name}\\b|[{,]${name}:\\w+[^}]*}=chrome`).test(
      everything,
    );
  expect(manifest.permissions.filter((name) => !isUsed(name) || !read('PRIVACY.md').includes(`\`${name}\``))).toEqual(
    [],
  );
});

test('the store package lacks three permissions, and no others', () => {
  const { permissions } = JSON.parse(strFromU8(unzipSync(storeZip().bytes)['manifest.json']));
  const leftOut = manifest.permissions.filter((name) => !permissions.includes(name));
  expect(leftOut).toEqual(['debugger', 'processes', 'system.cpu']);
});

test('the store listing gives the summary in the package, and a reason for just the permissions in it', () => {
  const files = unzipSync(storeZip().bytes);
  const [store, messages] = ['manifest.json', '_locales/en/messages.json'].map((path) =>
    JSON.parse(strFromU8(files[path])),
  );
  const listing = read('docs/store-listing.md');
  const justified = [...listing.matchAll(/^\| `(.+?)`/gm)].map(([, name]) => name);
  expect(justified.sort()).toEqual([...store.permissions, ...store.host_permissions].sort());
  expect(listing).toContain(messages.description.message);
});

test("the worker's bundle holds no d3, preact or profile parser", () => {
  for (const marker of ['__zoom', 'dangerouslySetInnerHTML', 'MAPPED_LIBRARIES', 'callFrame:', 'decodeValue']) {
    expect([marker, everything.includes(marker), worker.includes(marker)]).toEqual([marker, true, false]);
  }
});

test("the worker's bundle holds no importer, nor its parsers of XML and JSON", () => {
  for (const marker of ['mcx_data_timestamp', 'Root element is missing', 'allowTrailingComma']) {
    expect([marker, everything.includes(marker), worker.includes(marker)]).toEqual([marker, true, false]);
  }
});

test('every setting is in the docs and the managed schema, and every reason in the docs', () => {
  const names = Object.keys(DEFAULT_SETTINGS);
  const { recommended, ...lockable } = JSON.parse(read('dist/managed-schema.json')).properties;
  expect([Object.keys(lockable), Object.keys(recommended.properties)]).toEqual([names, names]);
  expect(names.filter((name) => !read('docs/settings.md').includes(`\`${name}\``))).toEqual([]);
  expect(PROTECTIONS.filter(({ id }) => !read('docs/protections.md').includes(`\`${id}\``))).toEqual([]);
});

test.each([
  ['policies/a.ts', "export * from '../graph/nodes';", 0],
  ['policies/a.ts', "export * from '../graph/private/writable-graph';", 1],
  ['policies/protections/a.ts', "export * from '../../mechanisms/tab-discard';", 1],
  ['policies/a.ts', 'chrome.tabs.discard(1);', 1],
  ['graph/a.ts', "export * from '../policies/policy';", 1],
  ['ui/popup/a.ts', "export * from '../../embedder/registry';", 1],
  ['agent/a.ts', "export * from 'webextension-polyfill';", 1],
])('the linter on %s with %s exits with %i', (path, code, status) => {
  const folder = mkdtempSync(join(tmpdir(), 'headroom-lint-'));
  mkdirSync(dirname(join(folder, 'src', path)), { recursive: true });
  writeFileSync(join(folder, 'src', path), code);
  writeFileSync(join(folder, 'biome.json'), JSON.stringify({ ...JSON.parse(read('biome.json')), vcs: {} }));
  const run = (script, ...args) =>
    spawnSync(process.execPath, [resolve(script), ...args], { cwd: folder, encoding: 'utf8' });
  const results = [run('node_modules/@biomejs/biome/bin/biome', 'lint', 'src'), run('scripts/check-layers.js')];
  rmSync(folder, { recursive: true });
  const complaints = results.map(({ stdout, stderr }) => stdout + stderr).join();
  expect(Math.max(...results.map((result) => result.status))).toBe(status);
  expect(/noRestricted|may not import/.test(complaints)).toBe(status === 1);
});
