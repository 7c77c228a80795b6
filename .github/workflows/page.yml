# Builds the page. A push to main, or a run by hand, publishes it to GitHub Pages. A release gets the single file.
name: Page

on:
  push:
    branches: [main]
  release:
    types: [published]
  workflow_dispatch:

permissions: {}

# Whole runs take turns, so that an older page is never published over a newer one.
concurrency:
  group: page-${{ github.ref }}

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      # scripts/setup compiles Trunk and wasm-bindgen into this folder, which takes some minutes.
      - uses: actions/cache@v5
        with:
          path: ~/.cache/meterside
          key: tools-${{ runner.os }}-${{ hashFiles('scripts/setup', 'Cargo.lock') }}
      - run: scripts/build
      - if: github.event_name != 'release'
        uses: actions/upload-pages-artifact@v5
        with:
          path: dist
      - if: github.event_name == 'release'
        uses: actions/upload-artifact@v7
        with:
          name: single-file
          path: dist/meterside.html
          if-no-files-found: error

  publish:
    if: github.event_name != 'release'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5

  attach:
    if: github.event_name == 'release'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: single-file
      - run: gh release upload "$TAG" meterside.html --clobber
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
          TAG: ${{ github.event.release.tag_name }}
