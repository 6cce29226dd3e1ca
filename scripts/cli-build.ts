// Builds `headroom record` and `headroom report` into lib/. They stay out of dist/, which is the extension.
import { defineConfig } from 'vite';

export default defineConfig({
  logLevel: 'warn',
  publicDir: false,
  ssr: { noExternal: true, external: ['puppeteer-core', 'jiti'] },
  build: {
    ssr: 'src/cli/cli.ts',
    outDir: 'lib',
    target: 'node20',
    license: { fileName: 'THIRD-PARTY-LICENSES.md' },
  },
});
