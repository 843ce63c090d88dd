import type { Configuration } from 'electron-builder';

const config: Configuration = {
  appId: 'org.glitchscope.app',
  artifactName: '${name}-${version}-${os}-${arch}.${ext}',
  directories: { output: 'release' },
  icon: 'resources/icon.svg',
  files: [
    'dist/*.cjs',
    'dist/page',
    'dist/licences.txt',
    'resources',
    'LICENSE',
    'README.md',
    'docs',
  ],
  extraMetadata: {
    desktopName: 'glitchscope-desktop.desktop',
    // A deb must name a home page, and the manual is all that there is.
    homepage: 'file:///opt/Glitchscope/resources/app/README.md',
  },
  // Helper threads and the ephemeris are read as plain files, which an archive would hide.
  asar: false,
  npmRebuild: false,
  publish: null,
  electronLanguages: ['en', 'en-US'],
  fileAssociations: {
    ext: 'glitchscope',
    name: 'Glitchscope project',
    description: 'Glitchscope project',
    mimeType: 'application/x-glitchscope',
    role: 'Editor',
  },
  // Nothing in the environment or on the command line can turn the app into a way to run scripts.
  electronFuses: {
    runAsNode: false,
    enableNodeOptionsEnvironmentVariable: false,
    enableNodeCliInspectArguments: false,
    // Setting a fuse breaks the signature without which Apple silicon will not start the app.
    resetAdHocDarwinSignature: true,
  },
  linux: {
    target: ['AppImage', 'deb', 'tar.gz'],
    // The command line, installed with npm, is `glitchscope`.
    executableName: 'glitchscope-desktop',
    syncDesktopName: true,
    category: 'Science;Astronomy',
    synopsis: 'Find and measure pulsar glitches',
    maintainer: 'The Glitchscope maintainers',
  },
  // Left to itself, electron-builder puts --no-sandbox in the AppImage's desktop entry.
  appImage: { executableArgs: [] },
  deb: {
    packageCategory: 'science',
    // electron-builder's own list lacks the last two, without which the app does not start.
    depends: ['libgtk-3-0', 'libnss3', 'libxss1', 'libxtst6', 'xdg-utils', 'libasound2', 'libgbm1'],
  },
  mac: { target: 'dmg', category: 'public.app-category.education' },
  win: { target: 'nsis' },
  // electron-builder registers file types only in an install for all users.
  nsis: { oneClick: false, perMachine: true, allowToChangeInstallationDirectory: true },
};

export default config;
