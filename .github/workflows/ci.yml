name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  check:
    name: Tests, lint, bundlers, installs and runtimes
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          # `test:released` reads the releases from history, and a git install clones this checkout.
          fetch-depth: 0
      - uses: actions/setup-node@v5
        with:
          node-version: 22
          cache: npm
          cache-dependency-path: '**/package-lock.json'
      - uses: dtolnay/rust-toolchain@1.95.0
        with:
          components: clippy, rustfmt
          targets: wasm32-unknown-unknown
      - run: bash .ci/run
      # The WebAssembly core that this run built and tested.
      - uses: actions/upload-artifact@v6
        with:
          name: native-wasm
          path: native/runtime.wasm.js
          if-no-files-found: error

  # Each target is built and tested on a machine of its own kind.
  native:
    name: ${{ matrix.target }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: x86_64-unknown-linux-gnu, runner: ubuntu-24.04 }
          - { target: aarch64-unknown-linux-gnu, runner: ubuntu-24.04-arm }
          - { target: x86_64-apple-darwin, runner: macos-15-intel }
          - { target: aarch64-apple-darwin, runner: macos-15 }
          - { target: x86_64-pc-windows-msvc, runner: windows-2025 }
          - { target: aarch64-pc-windows-msvc, runner: windows-11-arm }
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
          cache: npm
      - uses: dtolnay/rust-toolchain@1.95.0
        with:
          targets: ${{ matrix.target }}
      - run: node scripts/build.js --target ${{ matrix.target }}
        env:
          # On Linux, links against glibc 2.17.
          MNEMONICA_RELEASE: 1
      - run: cargo test --workspace --target ${{ matrix.target }}
      - run: node scripts/test.js
      - uses: actions/upload-artifact@v6
        with:
          name: native-${{ matrix.target }}
          path: native/*.node
          if-no-files-found: error

  # Actions cannot run inside an Alpine container on arm64, so only the build enters one.
  musl:
    name: ${{ matrix.target }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: x86_64-unknown-linux-musl, runner: ubuntu-24.04 }
          - { target: aarch64-unknown-linux-musl, runner: ubuntu-24.04-arm }
    steps:
      - uses: actions/checkout@v5
      - run: |
          docker run --rm --volume "$PWD:/repo" --workdir /repo rust:1.95-alpine sh -euc '
            apk add --no-cache git musl-dev nodejs npm
            node scripts/build.js --target ${{ matrix.target }}
            RUSTFLAGS="-C target-feature=-crt-static" cargo test --workspace
            node scripts/test.js
          '
      - uses: actions/upload-artifact@v6
        with:
          name: native-${{ matrix.target }}
          path: native/*.node
          if-no-files-found: error

  pack:
    name: One tarball for every target
    needs: [check, native, musl]
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - uses: actions/download-artifact@v7
        with:
          pattern: native-*
          path: native
          merge-multiple: true
      # Writes lib/dist, and removes a WebAssembly core that does not match the sources.
      - run: node scripts/build.js types && test -f native/runtime.wasm.js
      # `prepare` would replace the tested binary for this machine, and some versions of npm run it
      # despite --ignore-scripts.
      - run: npm pkg delete scripts.prepare && npm pack
      - uses: actions/upload-artifact@v6
        with:
          name: tarball
          path: mnemonica-*.tgz
          if-no-files-found: error
