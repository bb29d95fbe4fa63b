#!/usr/bin/env bash
# Builds the tool for one platform into a folder, with its own .NET runtime and only that platform's native libraries.
#   publish.sh RUNTIME DIR      RUNTIME is linux-x64, linux-arm64, win-x64, osx-arm64, osx-x64 or another of .NET's
set -euo pipefail
[ $# -eq 2 ] || { echo "usage: publish.sh RUNTIME DIR" >&2; exit 2; }
root=$(cd "$(dirname "$0")/.." && pwd)

# An incremental build would mix up assemblies that were compiled together with those that were compiled apart.
artifacts=$root/artifacts/standalone-$([ "${PublishReadyToRunComposite:-true}" = true ] && echo together || echo apart)
log=$(dotnet publish "$root/src/GpuOpinion.Cli" --runtime "$1" --self-contained --output "$2" \
    --artifacts-path "$artifacts" 2>&1) || { echo "$log" >&2; exit 1; }
rm -f "$2"/*.pdb "$2"/*.xml "$2"/GpuOpinion.Cli "$2"/GpuOpinion.Cli.exe
cp "$root/README.md" "$root/src/GpuOpinion/Pictures/FONT-LICENSE.txt" "$2"
