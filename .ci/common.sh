# What the checks share. Source it from the root of the clone.
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1 MSBUILDDISABLENODEREUSE=1

# The main command builds this.
tool=$PWD/src/LatticeNotebooks.Cli/bin/Release/net10.0/LatticeNotebooks.Cli

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
  echo "FAILED: $*" >&2
  exit 1
}
