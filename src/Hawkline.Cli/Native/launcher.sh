#!/bin/sh
# Starts Hawkline's native image if this processor can run it, and otherwise the portable program.
self=$(readlink -f "$0")
home=${self%/*}/.store/hawkline.cli/@VERSION@/hawkline.cli/@VERSION@/@FOLDER@

# Slurm jobs come through here too, since their nodes may have other processors.
export HAWKLINE_COMMAND="${HAWKLINE_COMMAND:-$self}"
if [ -z "${HAWKLINE_PORTABLE-}${DOTNET_PreferredVectorBitWidth-}" ] && [ -x "$home/native/hawkline" ] && grep -qsw @FLAG@ /proc/cpuinfo; then
  exec "$home/native/hawkline" "$@"
fi

# The runtime keeps its compiled code in a file unless told not to, and cannot start under a small limit on the size of files.
if [ "$(ulimit -f)" != unlimited ]; then
  export DOTNET_EnableWriteXorExecute="${DOTNET_EnableWriteXorExecute:-0}"
fi

if [ -x "${DOTNET_ROOT-}/dotnet" ]; then
  exec "$DOTNET_ROOT/dotnet" "$home/Hawkline.Cli.dll" "$@"
fi

exec dotnet "$home/Hawkline.Cli.dll" "$@"
