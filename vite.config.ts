import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vite';

// It would print where its time went on every `npm ci`.
const rolldownOptions = { checks: { bundlerTimings: false } };

// One build of the renderer serves both the desktop window and the static page.
export default defineConfig({
  root: 'src-renderer',
  base: './',
  plugins: [svelte({ configFile: false })],
  // The engine's worker loads the report's code only when it is asked for one.
  worker: { format: 'es', rolldownOptions },
  build: {
    outDir: '../dist/page',
    emptyOutDir: true,
    target: 'chrome114',
    assetsInlineLimit: 0,
    license: { fileName: 'licences.json' },
    chunkSizeWarningLimit: 1500,
    rolldownOptions,
  },
});
