import { crx, type ManifestV3Export } from '@crxjs/vite-plugin';
import { defineConfig } from 'vite';
import manifest from './manifest.json' with { type: 'json' };

export default defineConfig({
  plugins: [crx({ manifest: manifest as ManifestV3Export })],
  build: {
    target: 'chrome132',
    // The notices of the bundled libraries.
    license: { fileName: 'THIRD-PARTY-LICENSES.md' },
    modulePreload: { polyfill: false },
    // The pages that the manifest does not name.
    rolldownOptions: { input: ['pages/dashboard.html', 'pages/welcome.html'] },
  },
});
