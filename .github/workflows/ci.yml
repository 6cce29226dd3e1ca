name: CI

on:
  pull_request:
  push:
    branches: [main]
    tags: ["v*"]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # The tests need the `processes` API, which Debian's Chromium has and the runner's own Chrome lacks.
    container:
      image: node:20-bookworm
      options: --init --shm-size=2g
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
      - run: .ci/run
      - run: npx vitest run --project soak
      - run: npm run package
      - uses: actions/upload-artifact@v7
        with:
          name: package
          path: out/*.zip
          if-no-files-found: error

  systems:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 20
      - run: npm run lint
      - run: npm run build
      - run: npx vitest run --project unit
      - name: Start the runner's own Chrome with Headroom, for the first time and again
        run: npx vitest run --project browser test/browser/launcher.test.js

  release:
    if: github.ref_type == 'tag'
    needs: [check, systems]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: package
      - run: gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
      - run: gh release upload "$GITHUB_REF_NAME" *.zip --clobber
