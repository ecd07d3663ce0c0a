export { connectCluster } from "../run/node/cluster/executor.js";
export type { ClusterExecutor, ClusterOptions } from "../run/node/cluster/executor.js";
