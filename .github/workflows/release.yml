name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  compile:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno install --frozen
      - run: deno task release
      - uses: actions/upload-artifact@v4
        with:
          name: release
          path: dist/release

  smoke-test:
    needs: compile
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: ubuntu-latest, file: dashboard-x86_64-unknown-linux-gnu }
          - { system: ubuntu-24.04-arm, file: dashboard-aarch64-unknown-linux-gnu }
          - { system: macos-15-intel, file: dashboard-x86_64-apple-darwin }
          - { system: macos-latest, file: dashboard-aarch64-apple-darwin }
          - { system: windows-latest, file: dashboard-x86_64-pc-windows-msvc.exe }
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: release
          path: dist/release
      - shell: bash
        run: bash scripts/smoke-test.sh "dist/release/$FILE" "${GITHUB_REF_NAME#v}"
        env:
          FILE: ${{ matrix.file }}

  publish:
    needs: smoke-test
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: release
      - run: sha256sum --check SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --generate-notes ./*
        env:
          GH_TOKEN: ${{ github.token }}
