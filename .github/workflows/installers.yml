# Builds each system's installer, installs it, and self-tests what was installed.
name: installers

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  # Qt's wheels hold no text of the LGPL, and only the Linux runner has one.
  licence-texts:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/upload-artifact@v4
        with:
          name: licence-texts
          path: /usr/share/common-licenses/*GPL-3

  build:
    needs: licence-texts
    strategy:
      fail-fast: false
      matrix:
        include:
          # The app runs only on its builder's glibc or a later one. So it is built in Debian 12,
          # whichever Ubuntu the runner has.
          - os: ubuntu-latest
            container: python:3.12-bookworm
          - os: windows-latest
          - os: macos-latest  # Apple silicon
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    timeout-minutes: 45
    env:
      GRIDPLANNER_LICENCE_TEXTS: build/licence-texts
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        if: runner.os != 'Linux'
        with:
          python-version: "3.12"
      - uses: actions/download-artifact@v4
        with:
          name: licence-texts
          path: build/licence-texts

      - name: Install a screen
        if: runner.os == 'Linux'
        run: |
          apt-get update
          apt-get install -y xvfb xauth
      - name: Install NSIS
        if: runner.os == 'Windows'
        run: choco install nsis -y --no-progress

      - name: Self-test the oldest versions that pyproject.toml allows
        if: runner.os == 'Linux'
        run: python packaging/dev.py floors

      - name: Build
        run: python packaging/dev.py installers

      - name: Install and self-test the .deb and the archive
        if: runner.os == 'Linux'
        run: |
          apt-get install -y ./dist/*.deb
          xvfb-run -a gridplanner self-test
          tar -xf dist/*.tar.xz -C "$RUNNER_TEMP"
          xvfb-run -a "$RUNNER_TEMP/gridplanner/gridplanner" self-test

      - name: Install, self-test both launchers, and uninstall
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          function Invoke-Program($path, $argument) {
            $done = Start-Process $path $argument -Wait -PassThru -NoNewWindow
            if ($done.ExitCode) { throw "$path ended with status $($done.ExitCode)" }
          }
          $app = "$env:LOCALAPPDATA\Programs\gridplanner"
          $traces = $app, "HKCU:\Software\Classes\.gridplan",
            "$env:APPDATA\Microsoft\Windows\Start Menu\Programs\gridplanner.lnk"
          Invoke-Program (Get-Item dist\*-setup.exe).FullName /S
          $traces | ForEach-Object { if (-not (Test-Path $_)) { throw "$_ is missing" } }
          Invoke-Program "$app\gridplanner.exe" self-test
          Invoke-Program "$app\gridplanner-window.exe" self-test
          Invoke-Program "$app\uninstall.exe" /S
          $traces | ForEach-Object { if (Test-Path $_) { throw "$_ was left behind" } }

      - name: Self-test the app in the disk image
        if: runner.os == 'macOS'
        run: |
          hdiutil attach dist/*.dmg -readonly -nobrowse -mountpoint "$RUNNER_TEMP/image"
          codesign --verify --deep "$RUNNER_TEMP/image/gridplanner.app"
          "$RUNNER_TEMP/image/gridplanner.app/Contents/MacOS/gridplanner" self-test
          "$RUNNER_TEMP/image/gridplanner.app/Contents/MacOS/gridplanner-window" self-test

      - uses: actions/upload-artifact@v4
        with:
          name: gridplanner-${{ runner.os }}
          path: dist/*
          compression-level: 0
