# A tag such as v1.2.3 builds the installers, tries each on its own system, and drafts a release with them.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  linux:
    runs-on: ubuntu-24.04
    # A bundle needs the C library that it was built with, or a later one.
    container: debian:12
    steps:
      - uses: actions/checkout@v4
      - run: packaging/build
      - name: Try the portable archive
        run: |
          tar -xzf dist/*.tar.gz -C "$RUNNER_TEMP"
          packaging/try-program "$RUNNER_TEMP"/winnow-*/winnow
      - name: Try the package
        run: |
          apt-get install --yes --no-install-recommends ./dist/*.deb
          packaging/try-program winnow
      - uses: actions/upload-artifact@v4
        with: { name: linux, path: dist/*, if-no-files-found: error }

  others:
    strategy:
      fail-fast: false
      matrix:
        system: [windows-2022, macos-14]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with: { python-version: "3.11" }
      - if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress
      - run: python -m pip install --constraint packaging/constraints.txt --editable ".[bundle]"
      - run: python -m installers
        working-directory: packaging
      - if: runner.os == 'Windows'
        name: Install
        shell: pwsh
        run: Start-Process (Get-Item dist/*.exe) -ArgumentList /S -Wait
      - if: runner.os == 'Windows'
        name: Try the installed program
        run: packaging/try-program "$(cygpath "$LOCALAPPDATA")/Programs/Winnow/winnow.exe"
      - if: runner.os == 'Windows'
        name: Uninstall
        shell: pwsh
        run: |
          $folder = "$env:LOCALAPPDATA\Programs\Winnow"
          Start-Process "$folder\uninstall.exe" -ArgumentList /S -Wait
          if (Test-Path $folder) { Get-ChildItem -Recurse $folder; exit 1 }
      - if: runner.os == 'macOS'
        name: Try the disk image
        run: |
          hdiutil attach dist/*.dmg -mountpoint "$RUNNER_TEMP/image"
          packaging/try-program "$RUNNER_TEMP/image/Winnow.app/Contents/MacOS/winnow"
      - uses: actions/upload-artifact@v4
        with: { name: "${{ matrix.system }}", path: dist/*, if-no-files-found: error }

  draft:
    if: github.ref_type == 'tag'
    needs: [linux, others]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with: { path: dist, merge-multiple: true }
      - name: The tag must name the version that was built
        run: ls dist/winnow-"${GITHUB_REF_NAME#v}"-linux-*
      - run: sha256sum -- * >SHA256SUMS
        working-directory: dist
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
