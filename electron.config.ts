import type { Configuration } from 'electron-builder';

const config: Configuration = {
  appId: 'org.glitchscope.app',
  directories: { output: 'release' },
  files: ['dist/*.cjs', 'dist/page', 'resources/de405.bsp'],
  // Helper threads and the ephemeris are read as plain files, which an archive would hide.
  asar: false,
  npmRebuild: false,
  publish: null,
  linux: { category: 'Science', target: 'dir' },
};

export default config;
