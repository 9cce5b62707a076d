name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: bash .ci/run

  firmware:
    # nanobuild knows Visual Studio 2019 and 2022 only.
    runs-on: windows-2022
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: nanoframework/nanobuild@v1
        with:
          gitHubAuth: ${{ secrets.GITHUB_TOKEN }}
      - uses: microsoft/setup-msbuild@v2
        with:
          msbuild-architecture: x64
      - uses: nuget/setup-nuget@v2
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x

      # One command a step, because PowerShell reports the last one's status only.
      - run: nuget restore firmware/GoertzelNano.App/packages.config -PackagesDirectory packages
      - run: nuget restore tests/GoertzelNano.DeviceTests/packages.config -PackagesDirectory packages
      - run: msbuild firmware/GoertzelNano.App/GoertzelNano.App.nfproj -p:Configuration=Release
      - run: msbuild tests/GoertzelNano.DeviceTests/GoertzelNano.DeviceTests.nfproj -p:Configuration=Release
      - run: dotnet pack -c Release -o artifacts

      - uses: actions/upload-artifact@v4
        with:
          name: image
          path: firmware/GoertzelNano.App/bin/Release/GoertzelNano.App.bin
          if-no-files-found: error
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: artifacts/*.nupkg
          if-no-files-found: error
