/**
 * Runs `attempt` with the worker stopped at its first effect, then at its second, until it gets through whole.
 * `walletFor` gives the wallet of each run. Resolves to the number of runs.
 */
export async function atEveryEffect(walletFor, attempt) {
  let count = 0
  for (let wasWhole = false; !wasWhole; count += 1) {
    const wallet = await walletFor()
    await attempt(
      () => wallet.stopAtEffect(count),
      () => {
        wasWhole = wallet.isStopPlanned()
        wallet.stopWorker()
      },
    )
  }
  return count
}
