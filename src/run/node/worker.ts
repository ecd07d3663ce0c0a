import { parentPort } from "node:worker_threads";
import { serve } from "../pool/program.js";

const take = serve((reply, transfer) => parentPort!.postMessage(reply, { transfer }));
parentPort!.on("message", take);
