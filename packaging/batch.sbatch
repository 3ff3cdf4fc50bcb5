#!/usr/bin/env bash
# One task of a Slurm job array. It takes the arguments of `culprit batch`:
#
#   job=$(sbatch --parsable --array=1-20 batch.sbatch jobs.jsonl --out results)
#   sbatch --dependency=afterany:"$job" batch.sbatch jobs.jsonl --out results --merge
#
# The ids of the tasks must be evenly spaced, as in 1-20, 0-30:10 or 1,3,5,7.
#
#SBATCH --job-name=culprit
#SBATCH --cpus-per-task=4
#SBATCH --mem-per-cpu=2G
#SBATCH --time=1:00:00
#SBATCH --requeue
exec culprit batch --threads "${SLURM_CPUS_PER_TASK:-1}" "$@"
