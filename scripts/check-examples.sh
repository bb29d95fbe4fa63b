#!/usr/bin/env bash
# Runs the commands of some pages of the manual, and holds them to the output that each page shows.
#   check-examples.sh PATH-TO-GPUOPINION PAGE…
# The tool stands in for `dotnet run`. Other dotnet commands, and blocks that are marked `shell`, are not run.
set -euo pipefail
[ $# -ge 2 ] || { echo "usage: check-examples.sh PATH-TO-GPUOPINION PAGE…" >&2; exit 2; }
tool=$(realpath "$1")
samples=$(cd "$(dirname "$0")/../docs/samples" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/bin"
ln -s "$tool" "$work/bin/gpuopinion"

passed=0 failed=0
expect() { if "${@:2}"; then passed=$((passed + 1)); else echo "FAILED: $page: $1"; failed=$((failed + 1)); fi; }
blocks() { awk -v fence="\`\`\`$1" '$0 == fence { inside = 1; next } /^```/ { inside = 0 } inside' "$page"; }
for page in "${@:2}"; do
    folder=$(mktemp -d -p "$work")
    mkdir "$folder/docs"
    cp -r "$samples" "$folder/docs"
    blocks sh | sed -E 's/^dotnet run .* -- /gpuopinion /; /^dotnet /d' > "$folder/commands.sh"
    run() { (cd "$folder" && PATH=$work/bin:$PATH bash -e commands.sh > printed 2>&1) || { tail "$folder/printed"; false; }; }
    expect 'it has no commands' test -s "$folder/commands.sh"
    expect 'a command fails' run
    while IFS= read -r line; do
        expect "the tool does not print: $line" grep -qF -- "$line" "$folder/printed"
    done < <(blocks text | grep .)
    for picture in $(grep -oE 'results/[a-z0-9/-]+\.png' "$page" | sort -u); do
        expect "there is no $picture" test -s "$folder/$picture"
    done
done
echo "examples: $passed passed, $failed failed"
[ "$failed" -eq 0 ]
