# Installs the release in eprints-static.tgz for a workflow, which may hold the archive's key and a
# token that can push. So every dependency is checked against its lock file, and none runs a script.
set -eu
folder="$RUNNER_TEMP/eprints"
mkdir "$folder"
tar -xzf .github/eprints-static.tgz -C "$folder" --strip-components=1
cd "$folder"
npm ci --ignore-scripts --no-audit --no-fund
mkdir bin
chmod +x dist/cli/main.js
ln -s ../dist/cli/main.js bin/eprints
echo "$folder/bin" >>"$GITHUB_PATH"
