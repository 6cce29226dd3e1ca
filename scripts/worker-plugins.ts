// The worker starts on every heartbeat, so what it costs to start matters. A classic script gets V8's code cache, which
// a module does not, and the entry's one `import()` becomes a second script that a heartbeat never loads.
import { readFileSync, writeFileSync } from 'node:fs';
import { type BuildEnvironmentOptions, build, type Plugin } from 'vite';
import { onlyErrorTexts } from './error-texts-plugin.ts';
import { selfContainedProbe } from './probe-plugin.ts';

const ENTRY = 'src/background.ts';
const OUTPUT = 'service-worker.js';

const REST = { entry: 'src/wiring/headroom.ts', output: 'headroom.js' };
const DYNAMIC_IMPORT = /import\(('[^']+')\)/;

const isEntry = (id: string) => id.split('?')[0]?.endsWith(ENTRY);

/** A worker may later import only the scripts that it imported while it was being installed. */
const importRestAsScript: Plugin = {
  name: 'import-rest-as-script',
  enforce: 'pre',
  transform(code, id) {
    if (!isEntry(id)) return undefined;
    const load = `(self.headroom ?? (importScripts('${REST.output}'), self.headroom))`;
    return `${code.replace(DYNAMIC_IMPORT, load)}\naddEventListener('install', () => ${load});`;
  },
};

const buildScript = (entry: string, output: string, options: BuildEnvironmentOptions = {}) =>
  build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    plugins: [importRestAsScript, selfContainedProbe(), onlyErrorTexts()],
    build: {
      target: 'chrome132',
      emptyOutDir: false,
      lib: { entry, formats: ['iife'], name: 'headroom', fileName: () => output },
      ...options,
    },
  });

/** For builds. Give crxjs a manifest without `background`; this adds it. */
export const classicWorker = (): Plugin => ({
  name: 'classic-worker',
  apply: 'build',
  enforce: 'post',
  async closeBundle() {
    await buildScript(ENTRY, OUTPUT);
    await buildScript(REST.entry, REST.output, { license: { fileName: 'THIRD-PARTY-LICENSES-worker.md' } });
    const manifest = JSON.parse(readFileSync('dist/manifest.json', 'utf8'));
    writeFileSync(
      'dist/manifest.json',
      JSON.stringify({ ...manifest, background: { service_worker: OUTPUT } }, null, 2),
    );
  },
});

/** For the dev server, where the worker is a module and may not call `import()`. */
export const staticWorkerImport = (): Plugin => ({
  name: 'static-worker-import',
  apply: 'serve',
  enforce: 'pre',
  transform(code, id) {
    if (!isEntry(id)) return undefined;
    const path = DYNAMIC_IMPORT.exec(code)?.[1];
    return `${code.replace(DYNAMIC_IMPORT, 'imported')}\nimport * as imported from ${path};`;
  },
});
