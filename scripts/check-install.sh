#!/usr/bin/env bash
# Packs the tool and the library from a clone of the last commit, installs both outside the checkout, and runs the main
# job with each, on a machine whose fonts and GPU drivers are hidden. Needs root, for the mount namespace that hides them.
set -euo pipefail

source=$(cd "$(dirname "$0")/.." && git rev-parse --show-toplevel)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
quietly() { "$@" > log 2>&1 || { cat log; exit 1; }; }

git clone --quiet "file://$source" clone
quietly dotnet pack clone/src/GpuOpinion.Cli -o packages
quietly dotnet pack clone/src/GpuOpinion -o packages
version=$(dotnet msbuild clone/src/GpuOpinion -getProperty:Version)

# A redistributed package that states no licence must stop the build.
mkdir silent
echo '<package><metadata><id>Silent</id><version>1.0</version><authors>Silent</authors></metadata></package>' > silent/silent.nuspec
echo "<Project><ItemGroup><RuntimePackAsset Include=\"$work/silent/silent.dll\" /></ItemGroup></Project>" > silent.targets
dotnet msbuild clone/src/GpuOpinion.Cli -t:PublishNotices -p:Configuration=Release \
    -p:CustomAfterMicrosoftCommonTargets="$work/silent.targets" > log 2>&1 && { echo "FAILED: a package without a licence passed"; exit 1; }
grep -q 'Silent 1.0 states no licence' log
rm -rf clone

# A package cache of its own, or an earlier build of the same version would be taken; the usual one serves as a source.
cache=$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: //')
export NUGET_PACKAGES=$work/cache
quietly dotnet tool install GpuOpinion.Cli --version "$version" --tool-path tool --source packages

/usr/bin/python3 "$source/scripts/check-notices.py" tool

mkdir app
cat > app/app.csproj << PROJECT
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings></PropertyGroup>
  <ItemGroup><PackageReference Include="GpuOpinion" Version="$version" /></ItemGroup>
</Project>
PROJECT

# The program is the first example of the library's manual.
awk '/^```csharp/ { inside = 1; next } inside && /^```/ { exit } inside' "$source/docs/library.md" > app/Program.cs
quietly dotnet build app -o app/out --source packages --source "$cache" -p:NuGetAudit=false

bare() {
    unshare --mount bash -c '
        for folder in /usr/share/fonts /usr/local/share/fonts /etc/fonts /etc/OpenCL; do [ ! -d $folder ] || mount -t tmpfs none $folder; done
        exec env -u DISPLAY "$@"' bash "$@"
}
bare tool/gpuopinion run --preset test1 --out by-tool
bare dotnet app/out/app.dll

cmp by-tool/runs.csv results/test1/runs.csv
[ "$(wc -l < by-tool/runs.csv)" -eq 10001 ]

# Without a font the labels would be missing, so the picture must equal one drawn with the machine's fonts in sight.
quietly tool/gpuopinion run --preset test1 --backend cpu --out with-fonts
for folder in by-tool results/test1; do
    cmp "$folder/histogram.png" with-fonts/histogram.png
    grep -q 'yes wins' "$folder/histogram.svg"
done
echo "install: 4 passed, 0 failed"
