const STOP_SIGNALS = ["SIGINT", "SIGTERM"] as const;

/**
 * Runs work that must tidy up after itself. Ctrl-C aborts its signal; once the work has settled, the process ends by
 * that same signal, which is how a calling shell script knows to stop too. A second Ctrl-C ends it at once.
 */
export async function interruptibly<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let received: NodeJS.Signals | undefined;
  const stop = (name: NodeJS.Signals) => {
    received = name;
    controller.abort();
  };
  for (const name of STOP_SIGNALS) process.once(name, stop);
  try {
    return await work(controller.signal);
  } finally {
    for (const name of STOP_SIGNALS) process.off(name, stop);
    if (received) process.kill(process.pid, received);
  }
}
