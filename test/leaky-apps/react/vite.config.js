export default {
  cacheDir: process.env.CACHE_DIR,
  oxc: { jsx: { runtime: 'automatic', importSource: 'react' } },
  build: { sourcemap: 'hidden' },
};
