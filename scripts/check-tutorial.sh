#!/usr/bin/env bash
# Runs the commands of docs/tutorial.md in turn, and holds them to the output that the page shows.
#   check-tutorial.sh PATH-TO-GPUOPINION
set -euo pipefail
tool=$(realpath "${1:?usage: check-tutorial.sh PATH-TO-GPUOPINION}")
docs=$(cd "$(dirname "$0")/../docs" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir bin docs
ln -s "$tool" bin/gpuopinion
cp -r "$docs/samples" docs

blocks() { awk -v fence="\`\`\`$1" '$0 == fence { inside = 1; next } /^```/ { inside = 0 } inside' "$docs/tutorial.md"; }
blocks sh > commands.sh
PATH=$work/bin:$PATH bash -e commands.sh > printed 2>&1 || { cat printed; exit 1; }

passed=0 failed=0
expect() { if "${@:2}"; then passed=$((passed + 1)); else echo "FAILED: $1"; failed=$((failed + 1)); fi; }
while IFS= read -r line; do
    expect "the tool does not print: $line" grep -qF -- "$line" printed
done < <(blocks text)
for picture in $(grep -oE 'results/[a-z/-]+\.png' "$docs/tutorial.md" | sort -u); do
    expect "there is no $picture" test -s "$picture"
done
expect 'the page shows no output' test "$passed" -gt 0
echo "tutorial: $passed passed, $failed failed"
[ "$failed" -eq 0 ]
