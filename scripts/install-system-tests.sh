#!/usr/bin/env bash
# Installs the Debian packages that `npm run test:system` needs. Both want root.
set -euo pipefail

packages=(openmpi-bin mpich openssh-client openssh-server iproute2 procps util-linux hostname chromium python3-vtk9)
missing=()
for package in "${packages[@]}"; do
  [ "$(dpkg-query --show --showformat '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
done
[ ${#missing[@]} -gt 0 ] || exit 0

apt-get update
DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends "${missing[@]}"
