#!/usr/bin/env bash
# One task of a Slurm job array that is numbered from 0: shard.sbatch MANIFEST OUT_DIR SHARDS
#SBATCH --job-name=shieldsynth
#SBATCH --cpus-per-task=1
set -euo pipefail

exec "${SHIELDSYNTH:-shieldsynth}" batch --out-dir="$2" --shard "$SLURM_ARRAY_TASK_ID/$3" \
  -j "${SLURM_CPUS_PER_TASK:-1}" -- "$1"
