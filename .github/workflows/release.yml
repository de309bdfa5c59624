name: Test, build and release

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-2025, macos-15, macos-15-intel]
        include:
          # An old glibc gives the archive that runs on the most systems.
          - os: ubuntu-latest
            container: ubuntu:22.04
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    timeout-minutes: 90
    env:
      PIP_CONSTRAINT: packaging/pinned.txt
      PYTHONUTF8: "1"
      SIGN: ${{ startsWith(matrix.os, 'macos') && github.ref_type == 'tag' && secrets.MACOS_CERTIFICATE != '' }}
    steps:
      # setup-python would bring the runner's Python, which needs the runner's newer glibc.
      - name: Install Python in the container
        if: matrix.container
        env:
          DEBIAN_FRONTEND: noninteractive
        run: |
          apt-get update -qq
          apt-get install -y -qq git gpg-agent software-properties-common
          add-apt-repository -y ppa:deadsnakes/ppa
          apt-get install -y -qq python3.11 python3.11-venv libpython3.11
          ln -s /usr/bin/python3.11 /usr/local/bin/python
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        if: ${{ !matrix.container }}
        with:
          python-version: "3.11"

      - name: Install system packages
        if: runner.os == 'Linux'
        run: python packaging/system_packages.py xvfb xauth nsis poppler-utils
      - name: Install NSIS
        if: runner.os == 'Windows'
        run: choco install nsis --no-progress

      - name: Lint, and check the other platforms
        if: runner.os == 'Linux'
        run: |
          python packaging/bootstrap.py lint
          python packaging/bootstrap.py platforms
      - name: Test
        run: python packaging/bootstrap.py test

      - name: Set up signing and notarisation
        if: env.SIGN == 'true'
        env:
          CERTIFICATE: ${{ secrets.MACOS_CERTIFICATE }}
          CERTIFICATE_PASSWORD: ${{ secrets.MACOS_CERTIFICATE_PASSWORD }}
          IDENTITY: ${{ secrets.MACOS_SIGNING_IDENTITY }}
          APPLE_ID: ${{ secrets.APPLE_ID }}
          APPLE_TEAM: ${{ secrets.APPLE_TEAM_ID }}
          APPLE_PASSWORD: ${{ secrets.APPLE_APP_PASSWORD }}
        run: |
          keychain="$RUNNER_TEMP/signing.keychain-db"
          password="$(uuidgen)"
          security create-keychain -p "$password" "$keychain"
          security set-keychain-settings -lut 7200 "$keychain"
          security unlock-keychain -p "$password" "$keychain"
          security list-keychains -d user -s "$keychain" login.keychain-db
          base64 --decode <<<"$CERTIFICATE" >"$RUNNER_TEMP/certificate.p12"
          security import "$RUNNER_TEMP/certificate.p12" -k "$keychain" -P "$CERTIFICATE_PASSWORD" -T /usr/bin/codesign
          security set-key-partition-list -S apple-tool:,apple: -k "$password" "$keychain" >/dev/null
          echo "RAILMODAL_SIGNING_IDENTITY=$IDENTITY" >>"$GITHUB_ENV"
          if [ -n "$APPLE_ID" ]; then
            xcrun notarytool store-credentials railmodal --apple-id "$APPLE_ID" --team-id "$APPLE_TEAM" --password "$APPLE_PASSWORD"
            echo "RAILMODAL_NOTARY_PROFILE=railmodal" >>"$GITHUB_ENV"
          fi

      - name: Build
        run: python packaging/bootstrap.py build
      - name: Self-test under Xvfb
        if: runner.os == 'Linux'
        run: xvfb-run -a -s "-screen 0 1366x768x24" python packaging/bootstrap.py prove
      - name: Self-test
        if: runner.os != 'Linux'
        run: python packaging/bootstrap.py prove

      - uses: actions/upload-artifact@v6
        if: always()
        with:
          name: self-test-${{ matrix.os }}
          path: build/self-test
          if-no-files-found: ignore
      - uses: actions/upload-artifact@v6
        with:
          name: download-${{ matrix.os }}
          path: dist/RailModal-*
          compression-level: 0
          if-no-files-found: error

  lowest:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: sudo python3 packaging/system_packages.py poppler-utils
      - run: python packaging/bootstrap.py lowest

  release:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          pattern: download-*
          merge-multiple: true
      - name: Attach the downloads to the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum RailModal-* >SHA256SUMS
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --generate-notes
          gh release upload "$GITHUB_REF_NAME" --clobber RailModal-* SHA256SUMS
