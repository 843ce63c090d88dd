name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: test-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        # A test that lacks anything else fails.
        include:
          - { os: ubuntu-24.04, node: 20, lacks: ../shared }
          - { os: ubuntu-24.04, node: 24, lacks: ../shared }
          - { os: macos-latest, node: 24, lacks: '../shared,Linux,Weston,casacore' }
          - { os: windows-latest, node: 24, lacks: '../shared,Linux,Weston,casacore,POSIX' }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    env:
      TESTS_MAY_LACK: ${{ matrix.lacks }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: npm ci
      - run: node dist/cli/glitchscope.js --install-desktop
      - name: Install the displays and the ephemeris's source, and allow Chromium's sandbox
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends xvfb xauth weston casacore-data-jpl-de405
          sudo chown root node_modules/electron/dist/chrome-sandbox
          sudo chmod 4755 node_modules/electron/dist/chrome-sandbox
      - run: npm run lint
      - run: npm run typecheck
      - run: xvfb-run -a -s '-screen 0 1920x1200x24' npm test
        if: runner.os == 'Linux'
      - run: npm test
        if: runner.os != 'Linux'
