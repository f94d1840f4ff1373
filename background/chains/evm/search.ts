type Test = (block: number) => Promise<boolean>

/** The last block, going from `passes` toward `fails`, that passes the test. Neither end is tested. */
export async function bisect(passes: number, fails: number, test: Test): Promise<number> {
  let [good, bad] = [passes, fails]
  while (Math.abs(bad - good) > 1) {
    const middle = Math.floor((good + bad) / 2)
    if (await test(middle)) good = middle
    else bad = middle
  }
  return good
}

/** Like `bisect`, but in steps that double, which is quicker when the answer lies near `passes`. */
export async function gallop(passes: number, fails: number, test: Test): Promise<number> {
  let good = passes
  for (let step = Math.sign(fails - passes); Math.abs(step) < Math.abs(fails - good); step *= 2) {
    if (!(await test(good + step))) return bisect(good, good + step, test)
    good += step
  }
  return bisect(good, fails, test)
}
