// Builds the `headroom` command and `headroom/leaks` into lib/. They stay out of dist/, which is the extension.
import { readFileSync } from 'node:fs';
import { defineConfig } from 'vite';

export default defineConfig({
  logLevel: 'warn',
  publicDir: false,
  ssr: { noExternal: true, external: ['puppeteer-core', '@puppeteer/browsers', 'jiti'] },
  plugins: [
    {
      name: 'types',
      generateBundle() {
        this.emitFile({ type: 'asset', fileName: 'leaks.d.ts', source: readFileSync('src/cli/leaks-api.d.ts') });
      },
    },
  ],
  build: {
    ssr: true,
    rolldownOptions: {
      input: { cli: 'src/cli/cli.ts', leaks: 'src/cli/leaks.ts' },
      output: { chunkFileNames: '[name].js' },
    },
    outDir: 'lib',
    target: 'node20',
    license: { fileName: 'THIRD-PARTY-LICENSES.md' },
  },
});
