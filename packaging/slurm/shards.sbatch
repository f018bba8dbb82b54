#!/bin/sh
#SBATCH --job-name=evident
#SBATCH --output=evident-%A-%a.log
#
# Runs one shard of a proof or a sweep in each task of a job array:
#
#     sbatch --wait --array=1-8 shards.sbatch results prove protocol.hcl
#     evident merge results/*.json
#
# Set EVIDENT if the program is not on the PATH of the nodes.
set -u

if [ $# -lt 3 ] || [ -z "${SLURM_ARRAY_TASK_ID:-}" ]; then
	echo "usage: sbatch --array=1-N shards.sbatch FOLDER prove|bound FILE [FLAG...]" >&2
	exit 2
fi
folder=$1
shift
mkdir -p "$folder" || exit

# To run some shards again, name them in --array and set SHARDS to the original N.
shard=$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}
output=$folder/shard-$SLURM_ARRAY_TASK_ID.json
"${EVIDENT:-evident}" "$@" --shard "$shard" -j "${SLURM_CPUS_PER_TASK:-1}" --json >"$output.part"
code=$?

# A shard that has a verdict, even "unknown" or "violated", has done its job.
case $code in
0 | 1 | 3) mv "$output.part" "$output" ;;
*) exit $code ;;
esac
