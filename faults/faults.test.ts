import { beforeAll, describe, expect, it } from 'vitest'
import { runCommand } from './command.ts'
import { loadProduct } from './product/load.ts'
import { applyEdit, SAFEGUARDS } from './product/mutations.ts'
import { prepareProfile, runOnce } from './run.ts'

let whole
let profile

beforeAll(async () => {
  whole = await loadProduct()
  profile = await prepareProfile(whole)
})

async function faults(line) {
  const lines = []
  const note = (text) => lines.push(text)
  return { code: await runCommand(line.split(' '), note, note), output: lines.join('\n') }
}

it('passes 300 runs, in which every fault fires and every journey gets through', async () => {
  const { code, output } = await faults('--runs 300 --seed 1')
  expect(output).toMatch(/^\s*Faults that fired.*\n300 passed, 0 failed$/s)
  expect(output).not.toMatch(/^ +0 {2}/m)
  for (const provider of ['full', 'basic', 'coinbase', 'kraken', 'binance'])
    expect(output).toContain(`${provider}: arrived`)
  expect(output).toMatch(/send: cancelled.*send: succeeded/s)
  expect(code).toBe(0)
}, 600_000)

describe('without a safeguard', () => {
  it('names the seed, the invariant and the way to replay it, and exits with 1', async () => {
    const { code, output } = await faults('--runs 25 --seed 1 --without arrival-check')
    const [, seed] = /^Seed (\d+) failed\n {2}false arrival: /m.exec(output)
    expect(output).toContain(`npm run faults -- --runs 1 --seed ${seed} --trace --without arrival-check`)
    expect(output).toMatch(/\d+ passed, [1-9]\d* failed$/)
    expect(code).toBe(1)
  })

  // Only the faults that each one guards against are on, so that a few runs are enough.
  const DEATH = ['death after a request']
  it.each([
    // The quote is good only once, so the money moves once, and the wallet never finds it.
    ['idempotency-key', 'full', 'forgotten', [...DEATH, 'reply lost', 'error after acting']],
    ['transfer-store-before-send', 'basic', 'paid twice', DEATH],
    ['withdrawal-store-before-send', 'kraken', 'paid twice', DEATH],
    ['send-store-before-send', 'send', 'paid twice', DEATH],
    ['reorg-check', 'basic', 'false arrival', ['chain reorganises', 'orphaned payout is sent anew']],
  ])('%s: a run on the journey “%s” finds “%s”', async (safeguard, journey, invariant, kinds) => {
    const product = await loadProduct(SAFEGUARDS[safeguard])
    let found = []
    for (let seed = 1; seed <= 200 && !found.includes(invariant); seed += 1) {
      const { breaches } = await runOnce(product, profile, seed, { journey, faults: kinds })
      found = breaches.map((breach) => breach.invariant)
    }
    expect(found).toContain(invariant)
  })

  it('stops if the text that it should take out is gone', () => {
    const [edit] = SAFEGUARDS['idempotency-key']
    expect(() => applyEdit('const headers = {}', edit)).toThrow(/full-level.ts has .* 0 times/)
  })
})

it('gives a seed the same events whatever ran before it', async () => {
  async function eventsOf(seed, journey) {
    const lines = []
    await runOnce(whole, profile, seed, { journey, print: (line) => lines.push(line) })
    // An exchange's stand-in makes its own keys and ids.
    return journey === 'kraken' ? lines.filter((line) => /FAULT|SHOWN|write database/.test(line)) : lines
  }
  const first = [await eventsOf(2, 'send'), await eventsOf(3, 'kraken')]
  expect(first.map((lines) => lines.some((line) => line.includes('FAULT')))).toEqual([true, true])
  expect([await eventsOf(3, 'kraken'), await eventsOf(2, 'send')].reverse()).toEqual(first)
})

it.each([
  ['--runs 0', '--runs takes a whole number'],
  ['--seed 1.5', '--seed takes a whole number'],
  ['--without brakes', '--without takes one of idempotency-key'],
  ['--rnus 3', "Unknown option '--rnus'"],
])('refuses %s', async (line, message) => {
  expect(await faults(line)).toEqual({ code: 2, output: expect.stringContaining(message) })
})
