name: Test and build

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - if: runner.os == 'Linux'
        name: Install the test tools, and allow Chromium's sandbox
        run: |
          sudo apt-get update
          sudo apt-get install -y socat gpsbabel gpsd gpsd-clients poppler-utils rtklib fonts-wqy-microhei xvfb xdotool
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - if: runner.os == 'macOS'
        name: Install the test tools
        run: brew install socat poppler
      - run: npm ci
      - name: Download Electron and Chromium
        run: |
          npx install-electron
          npx playwright install chromium
          node -p "'AZIMUTH_CHROMIUM=' + require('@playwright/test').chromium.executablePath()" >> "$GITHUB_ENV"
      - run: npm run lint && npm run typecheck && npm run check:imports
      - name: Run the tests, with the scenarios in Electron
        run: npm test && npm run test:long
      - name: Build the unsigned installer
        run: npm run installers
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: "false"
      - uses: actions/upload-artifact@v4
        with:
          name: installer-${{ matrix.os }}
          path: |
            release/*.AppImage
            release/*.deb
            release/*.dmg
            release/*.exe
