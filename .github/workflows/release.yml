# Builds a package on each system, and runs its self-test in a real Pd. A tag publishes them.
name: release

on:
  push:
    branches: [main]
    tags: ["*"]

permissions:
  contents: read

env:
  PD_VERSION: 0.56-5

jobs:
  # Debian 12's C library is old enough for Raspberry Pi OS. The runner's own is not.
  linux:
    strategy:
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.runner }}
    container: debian:12
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates gcc git make
      - uses: actions/checkout@v4
      - run: make tested-package
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.runner }}
          path: build/tested

  macos:
    strategy:
      matrix:
        runner: [macos-15, macos-15-intel]
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/checkout@v4
        with:
          repository: pure-data/pd-lib-builder
          ref: v0.7.0
          path: pd-lib-builder
      - run: |
          curl -fsSL -o pd.zip "https://msp.ucsd.edu/Software/pd-$PD_VERSION.macos.zip"
          unzip -q pd.zip
          pd="$PWD/Pd-$PD_VERSION.app/Contents/Resources"
          make tested-package PD="$pd/bin/pd" PDINCLUDEDIR="$pd/src"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.runner }}
          path: build/tested

  # Pd links msvcrt, as MINGW64 does. The runner's own gcc links UCRT.
  windows:
    runs-on: windows-2025
    defaults:
      run:
        shell: msys2 {0}
    steps:
      - uses: msys2/setup-msys2@v2
        with:
          msystem: MINGW64
          install: diffutils make mingw-w64-x86_64-gcc unzip zip
      - uses: actions/checkout@v4
      - uses: actions/checkout@v4
        with:
          repository: pure-data/pd-lib-builder
          ref: v0.7.0
          path: pd-lib-builder
      - run: |
          curl -fsSL -o pd.zip "https://msp.ucsd.edu/Software/pd-$PD_VERSION.msw.zip"
          unzip -q pd.zip
          make tested-package PD="$PWD/pd-$PD_VERSION/bin/pd.com" PDDIR="$PWD/pd-$PD_VERSION"
      - uses: actions/upload-artifact@v4
        with:
          name: windows
          path: build/tested

  publish:
    if: github.ref_type == 'tag'
    needs: [linux, macos, windows]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          path: build/tested
          merge-multiple: true
      - run: make publish TAG="$GITHUB_REF_NAME"
        env:
          GH_TOKEN: ${{ github.token }}
          DEKEN_USERNAME: ${{ secrets.DEKEN_USERNAME }}
          DEKEN_PASSWORD: ${{ secrets.DEKEN_PASSWORD }}
