name: checks

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm  # Debian has Chromium, ngspice and OpenFOAM as packages
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0  # pip cannot install from the URL of a shallow clone
      - run: git config --global --add safe.directory '*'
      - run: .ci/run
