// Builds the `headroom` command into lib/. It stays out of dist/, which is the extension.
import { defineConfig } from 'vite';

export default defineConfig({
  logLevel: 'warn',
  publicDir: false,
  ssr: { noExternal: true, external: ['puppeteer-core', '@puppeteer/browsers', 'jiti'] },
  build: {
    ssr: 'src/cli/cli.ts',
    outDir: 'lib',
    target: 'node20',
    license: { fileName: 'THIRD-PARTY-LICENSES.md' },
  },
});
