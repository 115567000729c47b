#!/usr/bin/env bash
# Runs all tests; arguments go to `dotnet test`. As root on Debian it first installs the peers that they use.
# Elsewhere, a test whose peer is missing is skipped, and named with the reason.
set -euo pipefail
cd "$(dirname "$0")"

packages=(bzip2 cadical chromium cvc5 fish flatzinc gcc git glpk-utils libc6-dev make minisat minizinc munge
  nextpnr-ice40 perl r-cran-survival slurm-wlm strace why3 xz-utils yosys z3 zlib1g-dev zsh)

if [[ $EUID == 0 && -f /etc/debian_version ]]; then
  missing=()
  for package in "${packages[@]}"; do
    [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == 'install ok installed' ]] || missing+=("$package")
  done
  if ((${#missing[@]})); then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
  fi
  if ! command -v dafny >/dev/null; then
    [[ -x artifacts/peers/dafny ]] || dotnet tool install dafny --version 4.11.0 --tool-path artifacts/peers >/dev/null
    export PATH=$PATH:$PWD/artifacts/peers
  fi
fi

exec tests/slurm-cluster dotnet test -c Release "$@"
