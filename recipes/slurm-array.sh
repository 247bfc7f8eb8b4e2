#!/usr/bin/env bash
# Packs each night of a list into a bundle, as a Slurm array. Submit it again to finish or to retry.
#
#   stertor nights ARCHIVE --out nights.jsonl
#   sbatch --array=1-100 recipes/slurm-array.sh nights.jsonl bundles
#   stertor import bundles
#
# The tasks share the nights between them, so the array may have any size: most clusters allow no
# more than 1,000 tasks. STERTOR names the program, where it is not on the PATH.
#
#SBATCH --job-name=stertor
#SBATCH --cpus-per-task=2
#SBATCH --mem=1G
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --output=stertor-%A-%a.log
set -euo pipefail

if (($# != 2)) || [[ -z ${SLURM_ARRAY_TASK_ID:-} ]]; then
  echo 'Usage: sbatch --array=1-TASKS slurm-array.sh LIST BUNDLES' >&2
  exit 2
fi
tasks=$SLURM_ARRAY_TASK_COUNT
if ((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN + 1 != tasks)); then
  echo 'With gaps in the array some nights would be missed. Give it as --array=1-TASKS.' >&2
  exit 2
fi
nights=$(grep -c '' -- "$1") || {
  echo "$1: there is no list of nights here. Write one with: stertor nights" >&2
  exit 1
}

status=0
for ((line = SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN + 1; line <= nights; line += tasks)); do
  printf 'Line %d: ' "$line"
  "${STERTOR:-stertor}" pack --list="$1" --line="$line" --out="$2" || status=1
done
exit "$status"
