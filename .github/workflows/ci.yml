name: CI

on:
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's packages, and some tests make namespaces and mounts of their own.
    container:
      image: node:20-bookworm
      options: --privileged --init
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run

  # The form that is released, on the systems that most people use.
  compiled:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno install --frozen
      - run: deno task test
      - name: Smoke-test the compiled file
        # The build falls back on a shell script, which must not pass for it here.
        run: |
          test "$(head -c 2 dist/dashboard)" != '#!'
          bash scripts/smoke-test.sh dist/dashboard "$(deno run -A main.ts version)"
