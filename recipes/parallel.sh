#!/usr/bin/env bash
# Packs each night of a list into a bundle, with GNU Parallel. Run it again to finish or to retry.
#
#   stertor nights ARCHIVE --out nights.jsonl
#   recipes/parallel.sh nights.jsonl bundles [OPTIONS OF PARALLEL]
#   stertor import bundles
#
# STERTOR names the program, where it is not on the PATH.
set -euo pipefail

if (($# < 2)); then
  echo "Usage: $0 LIST BUNDLES [OPTIONS OF PARALLEL]" >&2
  exit 2
fi
nights=$(grep -c '' -- "$1") || {
  echo "$1: there is no list of nights here. Write one with: stertor nights" >&2
  exit 1
}

# Parallel reads some braces in a command as its own, so names reach each job as variables.
export STERTOR=${STERTOR:-stertor} STERTOR_LIST=$1 STERTOR_BUNDLES=$2
shift 2

# A night keeps two cores busy. The exit status is the number of nights that failed, up to 101.
# shellcheck disable=SC2016
seq "$nights" | parallel --jobs 50% --tagstring 'Line {}:' \
  --env STERTOR --env STERTOR_LIST --env STERTOR_BUNDLES "$@" \
  '"$STERTOR" pack --list="$STERTOR_LIST" --line={} --out="$STERTOR_BUNDLES"'
