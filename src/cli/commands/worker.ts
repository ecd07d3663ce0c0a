import type { Command } from "commander";
import { checkOptions } from "../../run/options.js";
import { interruptibly } from "../interrupt.js";
import { toCount } from "../read-flags.js";
import { tell } from "../streams.js";

const HELP = `
Start one on each machine, and give the same --redis to a command that runs a
job. It needs the packages bullmq and ioredis. Ctrl-C or SIGTERM stops it once
it has finished the tasks that it holds.`;

export function addWorker(program: Command): void {
  program
    .command("worker")
    .description("work on the jobs of a cluster, until stopped")
    .requiredOption(
      "--redis <url>",
      "the cluster's Redis, as redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE]",
    )
    .option("--threads <n>", "how many threads to use (default: one for each core that it may use)", toCount)
    .addHelpText("after", HELP)
    .action(runWorker);
}

async function runWorker({ redis: url, threads }: { redis: string; threads?: number }): Promise<void> {
  checkOptions({ threads });
  const { availableParallelism } = await import("node:os");
  const { serveCluster } = await import("../../run/node/cluster/worker.js");
  const settings = { url, threads: threads ?? availableParallelism(), log: tell };
  await interruptibly((signal) => serveCluster({ ...settings, signal }));
}
