#!/bin/sh
# Runs one shard of `merit regress` in each task of a Slurm job array. Its arguments go to merit.
# Submit it from a directory that all nodes share:
#
#   job=$(sbatch --parsable --array=1-16 examples/slurm/regress.sbatch --count 10000 -o farm)
#   sbatch --dependency="afterany:$job" --wrap './merit regress --merge farm -o farm'
#
# To run shard 5 of 16 again: SHARDS=16 sbatch --array=5 ..., with the same arguments.
# MERIT names the command, if it is neither ./merit nor on the PATH.
#
#SBATCH --job-name=merit-regress
#SBATCH --array=1-8
#SBATCH --cpus-per-task=2
#SBATCH --mem=4G
#SBATCH --time=2:00:00
#SBATCH --output=merit-regress-%A-%a.log
set -eu

: "${SLURM_ARRAY_TASK_ID:?submit this script with sbatch, as an array that starts at 1}"
if [ -z "${MERIT:-}" ]; then
  if [ -f ./merit ]; then MERIT=./merit; else MERIT=merit; fi
fi

exec "$MERIT" regress --shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_MAX}" \
  --jobs "${SLURM_CPUS_PER_TASK:-1}" "$@"
