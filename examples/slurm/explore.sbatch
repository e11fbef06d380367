#!/bin/sh
# Runs one shard of `merit explore` in each task of a Slurm job array. Its arguments go to merit.
# Submit it from a directory that all nodes share, and then run the same command with no shard:
#
#   job=$(sbatch --parsable --array=1-8 examples/slurm/explore.sbatch model.onnx --builds 400 -o farm)
#   sbatch --dependency="afterany:$job" --wrap './merit explore model.onnx --builds 400 -o farm'
#
# That last command also does whatever a shard has left undone.
# MERIT names the command, if it is neither ./merit nor on the PATH.
#
#SBATCH --job-name=merit-explore
#SBATCH --array=1-8
#SBATCH --cpus-per-task=2
#SBATCH --mem=8G
#SBATCH --time=1:00:00
#SBATCH --output=merit-explore-%A-%a.log
set -eu

: "${SLURM_ARRAY_TASK_ID:?submit this script with sbatch, as an array that starts at 1}"
if [ -z "${MERIT:-}" ]; then
  if [ -f ./merit ]; then MERIT=./merit; else MERIT=merit; fi
fi

exec "$MERIT" explore "$@" --shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_MAX}"
