import { crx, type ManifestV3Export } from '@crxjs/vite-plugin';
import { defineConfig } from 'vite';
import manifest from './manifest.json' with { type: 'json' };
import { onlyErrorTexts } from './scripts/error-texts-plugin.ts';
import { managedSchema } from './scripts/managed-schema-plugin.ts';
import { pageScripts } from './scripts/page-scripts-plugin.ts';
import { selfContainedProbe } from './scripts/probe-plugin.ts';
import { classicWorker, staticWorkerImport } from './scripts/worker-plugins.ts';

const { background: _, ...withoutWorker } = manifest;

export default defineConfig(({ command }) => ({
  // The dev server's lines say where it listens and what it has reloaded.
  logLevel: command === 'build' ? 'warn' : 'info',
  plugins: [
    crx({ manifest: (command === 'build' ? withoutWorker : manifest) as ManifestV3Export }),
    classicWorker(),
    pageScripts(),
    managedSchema(),
    staticWorkerImport(),
    selfContainedProbe(),
    onlyErrorTexts(),
  ],
  build: {
    target: 'chrome132',
    license: { fileName: 'THIRD-PARTY-LICENSES.md' },
    reportCompressedSize: false,
    modulePreload: { polyfill: false },
    // The pages that the manifest does not name.
    rolldownOptions: { input: ['pages/dashboard.html', 'pages/welcome.html'] },
  },
}));
