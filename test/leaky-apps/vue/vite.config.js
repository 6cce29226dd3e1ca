import vue from '@vitejs/plugin-vue';

export default { cacheDir: process.env.CACHE_DIR, plugins: [vue()], build: { sourcemap: true } };
