#!/bin/sh
# sbatch cluster/slurm.sbatch CASE.fds [options of firemesh run]
# Submit it again to go on from the last checkpoint. Options of sbatch, such as --nodes 8, override those below.
#SBATCH --job-name=firemesh
#SBATCH --nodes=3
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --time=24:00:00
#SBATCH --signal=TERM@300
#SBATCH --requeue

# Some versions of srun do not inherit --cpus-per-task.
exec srun --kill-on-bad-exit --cpus-per-task="$SLURM_CPUS_PER_TASK" firemesh run "$@" --resume
