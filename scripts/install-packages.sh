#!/usr/bin/env bash
# Installs the Debian or Ubuntu packages that are missing, as root or through sudo.
# usage: install-packages.sh GROUP...   where a group is build, wheel, test, bench, data, system or lint
set -euo pipefail

library=(g++ make cmake pkg-config coinor-libclp-dev coinor-libcoinutils-dev coinor-libcbc-dev libboost-dev libfmt-dev
    nlohmann-json3-dev zlib1g-dev libcctz-dev tzdata libzip-dev libpugixml-dev libxlsxwriter-dev libhdf5-dev
    libdnnl-dev libeigen3-dev libcereal-dev)
wanted=()
for group in "$@"; do
    case "$group" in
        build) wanted+=("${library[@]}" openmpi-bin libopenmpi-dev libboost-program-options-dev) ;;
        wheel) wanted+=("${library[@]}" python3-dev python3-venv) ;;
        test) wanted+=(libgtest-dev libgmock-dev python3 python3-matplotlib python3-openpyxl chromium coinor-clp) ;;
        bench) wanted+=(libbenchmark-dev libsimgrid-dev python3 python3-matplotlib) ;;
        data) wanted+=(git poppler-utils python3-venv tzdata) ;;
        system) wanted+=(slurmctld slurmd slurm-client munge iproute2 dpkg-dev file git) ;;
        lint) wanted+=(git clang-format clang-tidy shellcheck python3-venv) ;;
        *) echo "install-packages.sh: unknown group '$group'" >&2; exit 2 ;;
    esac
done

if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu. Install the equivalents of: ${wanted[*]}" >&2
    exit 0
fi

missing=()
for package in "${wanted[@]}"; do
    status=$(dpkg-query --show --showformat='${db:Status-Status}\n' "$package" 2>/dev/null || true)
    grep -qx installed <<<"$status" || missing+=("$package")
done
[ ${#missing[@]} -gt 0 ] || exit 0

as_root=()
if [ "$(id -u)" -ne 0 ]; then
    command -v sudo >/dev/null || { echo "Ask an administrator to install: ${missing[*]}" >&2; exit 1; }
    as_root=(sudo)
fi
echo "Installing ${missing[*]}"
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
