# A tag builds the packages and keeps them with the run. CONTRIBUTING.md says how they are published.
name: Package

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  sources:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: scripts/package crates
      - run: scripts/package sdist
      - uses: actions/upload-artifact@v4
        with:
          name: sources
          path: dist

  binaries:
    strategy:
      matrix:
        # A Linux build needs at least the glibc that it was built on, so those systems are the oldest on offer.
        system: [ubuntu-22.04, ubuntu-22.04-arm, macos-latest, windows-latest]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - run: scripts/package binary
      - run: scripts/package abi3
      - uses: actions/upload-artifact@v4
        with:
          name: binaries-${{ matrix.system }}
          path: dist

  wheels:
    strategy:
      matrix:
        system: [ubuntu-22.04, ubuntu-22.04-arm, macos-latest, windows-latest]
        # Later versions take the abi3 wheel.
        python: ["3.10", "3.11", "3.12", "3.13"]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: scripts/package wheel python
      - uses: actions/upload-artifact@v4
        with:
          name: wheel-${{ matrix.system }}-${{ matrix.python }}
          path: dist
