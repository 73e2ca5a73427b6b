#!/bin/bash
# Runs a case on the cores of one Slurm node:  sbatch one-node.sbatch case.fds
# Firemesh starts its own processes, so the job asks for one task with many cores.
#SBATCH --job-name=firemesh
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=16

exec firemesh run "$1" --threads "$SLURM_CPUS_PER_TASK"
