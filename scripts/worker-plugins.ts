// The worker starts on every heartbeat, so what it costs to start matters. A classic script gets V8's code cache, which
// a module does not, and in one bundle an `import()` becomes code that is evaluated only when it is asked for.
import { readFileSync, writeFileSync } from 'node:fs';
import { build, type Plugin } from 'vite';

const ENTRY = 'src/background.ts';
const OUTPUT = 'service-worker.js';

/** For builds. Give crxjs a manifest without `background`; this adds it. */
export const classicWorker = (): Plugin => ({
  name: 'classic-worker',
  apply: 'build',
  enforce: 'post',
  async closeBundle() {
    await build({
      configFile: false,
      logLevel: 'warn',
      publicDir: false,
      build: {
        target: 'chrome132',
        emptyOutDir: false,
        license: { fileName: 'THIRD-PARTY-LICENSES-worker.md' },
        lib: { entry: ENTRY, formats: ['iife'], name: 'headroom', fileName: () => OUTPUT },
      },
    });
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
    if (!id.split('?')[0]?.endsWith(ENTRY)) return undefined;
    return code.replace(/import\(('[^']+')\)([\s\S]*)/, 'Promise.resolve(imported)$2\nimport * as imported from $1;');
  },
});
