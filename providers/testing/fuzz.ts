// Records a connector's calls on a real server, and plays them again with one reply damaged.
import fc from 'fast-check'
import { expect } from 'vitest'
import { decimalText } from '../../src/core/decimal.ts'
import { toProblem } from '../../src/core/errors.ts'
import { mutate, mutation, place, ROUNDED, runs } from '../../src/net/testing/mutations.ts'

const SHOWN = /^(label|symbol|message|rejection|reason|reference|networkName|notes|warnings|userCode|hash)$/
const NOT_SHOWN = ['resume', 'credentials', 'plan']
const FIT_TO_SHOW = /^[^\p{Cc}\p{Cf}\p{Cs}]{0,1000}$/u

/** What breaks the promises of `connector.ts`. */
function flawsIn(value, name, signed) {
  const unless = (isSound) => (isSound ? [] : [`${name}: ${JSON.stringify(`${value.units ?? value}`)}`])
  if (typeof value === 'string') return unless(!SHOWN.test(name) || FIT_TO_SHOW.test(value))
  if (typeof value === 'number') return unless(Number.isFinite(value))
  if (typeof value !== 'object' || value === null || NOT_SHOWN.includes(name)) return []
  if (Array.isArray(value)) return value.flatMap((item) => flawsIn(item, name, signed))
  if (!('units' in value)) return Object.entries(value).flatMap(([key, item]) => flawsIn(item, key, signed))
  const isExact = value.scale >= 0 && ![...ROUNDED.values()].includes(decimalText(value))
  return unless(isExact && (value.units >= 0n || name === signed))
}

const CHANGING = /(nonce|timestamp|signature|startTime|endTime|start|end)=[^&]*/g

function namesOf({ url, method = 'GET', body = '' }) {
  const { pathname, search } = new URL(url)
  return [`${method} ${pathname}${search} ${body}`.replace(CHANGING, ''), `${method} ${pathname}`]
}

export function recorder(live) {
  const heard = new Map()
  const scenes = []

  async function play({ run, tape }, damage = (reply) => reply) {
    let count = 0
    const http = async (request) => {
      const reply = namesOf(request).reduce((found, name) => found ?? tape.get(name), undefined)
      if (count > 500) throw new Error('It never stops asking.')
      return damage(reply ?? { status: 404, headers: new Headers(), text: '' }, count++)
    }
    return { result: await run(http, true), count }
  }

  return {
    /** `run` gets the `http` to use, and whether this is a replay. `signed` names an amount that may be a debt. */
    async record(name, run, signed) {
      const value = await run(async (request) => {
        const reply = await live(request)
        for (const known of namesOf(request)) heard.set(known, reply)
        return reply
      }, false)
      const scene = { name, run, signed, tape: new Map(heard) }
      const { count } = await play(scene)
      expect(count).toBeGreaterThan(0)
      for (let index = 0; index < count; index++) scenes.push({ ...scene, index })
      return value
    },

    /** Each call must give a sound result, or an error of ours. */
    async fuzz(usualRuns) {
      const status = fc.oneof(
        { weight: 12, arbitrary: fc.constant(undefined) },
        { weight: 1, arbitrary: fc.constantFrom(200, 400, 401, 403, 404, 429, 500) },
      )
      const property = fc.asyncProperty(place, mutation, status, async (chosen, change, otherStatus) => {
        const scene = scenes[chosen % scenes.length]
        let text
        const damage = (reply, index) => {
          if (index !== scene.index) return reply
          text = mutate(reply.text, change)
          return { ...reply, text, status: otherStatus ?? reply.status }
        }
        const flaws = await play(scene, damage).then(
          ({ result }) => flawsIn(result, 'result', scene.signed),
          (error) =>
            toProblem(error).code === 'internal' ? [error.stack] : flawsIn(toProblem(error), 'error'),
        )
        expect(flaws, `${scene.name}, given ${text?.slice(0, 1000)}`).toEqual([])
      })
      await fc.assert(property, runs(usualRuns))
      expect({}.isPlanted).toBeUndefined()
    },
  }
}
