#!/bin/bash
# Runs a study under Slurm. The arguments are those of `vecgame study`:
#
#   sbatch --nodes=4 studies/study.sbatch circuits --races 5000 --out circuits.sqlite
#
# If the job runs out of time or loses a node, submit the same line again and it goes on.
# Options given to sbatch override those below. VECGAME names the program if it is not on the PATH.
# Every node must see the program and the study's files under the same paths.

#SBATCH --job-name=vecgame-study
#SBATCH --nodes=1
#SBATCH --exclusive
#SBATCH --time=01:00:00
#SBATCH --requeue
#SBATCH --open-mode=append

set -euo pipefail

# Load your site's Open MPI here, if it needs that: the one that vecgame was built with.

# One rank a node, unbound, with a thread for each core that the node gives it.
exec mpirun --map-by ppr:1:node --bind-to none "${VECGAME:-vecgame}" study "$@"
