#!/usr/bin/env bash
# Builds archives of the tool that need no .NET, and prints their paths. Those for Windows need zip.
#   build-archives.sh DIR [RUNTIME…]     by default linux-x64, linux-arm64, win-x64, osx-arm64 and osx-x64
set -euo pipefail
[ $# -ge 1 ] || { echo "usage: build-archives.sh DIR [RUNTIME…]" >&2; exit 2; }
scripts=$(cd "$(dirname "$0")" && pwd)
out=$(mkdir -p "$1" && cd "$1" && pwd)
shift
[ $# -gt 0 ] || set -- linux-x64 linux-arm64 win-x64 osx-arm64 osx-x64
version=$(dotnet msbuild "$scripts/../src/GpuOpinion" -getProperty:Version)

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
for runtime; do
    name=gpuopinion-$version-$runtime
    "$scripts/publish.sh" "$runtime" "$work/$name"
    if [[ $runtime == win-* ]]; then
        archive=$out/$name.zip
        rm -f "$archive"
        (cd "$work" && zip -qr "$archive" "$name")
    else
        archive=$out/$name.tar.gz
        tar -C "$work" -czf "$archive" "$name"
    fi
    rm -r "${work:?}/$name"
    echo "$archive"
done
