export const printRow = (cells: readonly string[]): void => console.log(`| ${cells.join(' | ')} |`)

export function printHeadings(...headings: string[]): void {
  printRow(headings)
  printRow(headings.map(() => '---'))
}

export const whole = (value: number): string => Math.round(value).toLocaleString('en')

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b)
  return ((sorted[(sorted.length - 1) >> 1] ?? Number.NaN) + (sorted[sorted.length >> 1] ?? Number.NaN)) / 2
}

/** The median, then the least and the most. */
export const spread = (times: readonly number[]): string =>
  `${whole(median(times))} ms (${whole(Math.min(...times))} to ${whole(Math.max(...times))})`

/** The budget's cell. A miss makes the command fail. */
export function within(value: number, budget: number, unit: string): string {
  if (value <= budget) return `${budget}${unit}`
  process.exitCode = 1
  return `${budget}${unit}: MISSED`
}

export async function repeat<Value>(runs: number, work: () => Promise<Value>): Promise<Value[]> {
  const values = []
  for (let run = 0; run < runs; run += 1) values.push(await work())
  return values
}
