// Damages real JSON in one place, so that a reader gets past its first check.
import fc from 'fast-check'
import { isLosslessNumber, LosslessNumber, parse, stringify } from 'lossless-json'

/** `RUNS_TIMES=100` makes a long run. */
export const runs = (usual) => ({ numRuns: usual * Number(process.env.RUNS_TIMES ?? 1) })

/** Each has more digits than a double, which would turn it into the text beside it. */
export const ROUNDED = new Map([
  ['9007199254740993', '9007199254740992'],
  ['0.1234567890123456789012345', '0.12345678901234568'],
])

const NUMBERS = [
  ...['0', '-0', '-1', '-0.5', '0.5', '1e-100', '1e100', '1e400', '1E+2', '31', '999999999'],
  ...['999999999999999', '9'.repeat(199), `0.${'0'.repeat(190)}1`, ...ROUNDED.keys()],
]
const TEXTS = [
  ...['', ' ', 'NaN', 'Infinity', '0x10', '1,5', '١٢', '..', '%', '__proto__', 'constructor', 'toString'],
  ...['a\0b', 'a\r\nb', 'a\u202Eb', '\ud800', 'x'.repeat(3000), 'javascript:alert(1)', 'http://127.0.0.1/'],
]
const OTHERS = ['null', 'true', 'false', '[]', '{}', '[null]', '{"__proto__":{"isPlanted":true}}']

const literal = fc.oneof(
  fc.constantFrom(...NUMBERS),
  fc.constantFrom(...NUMBERS, ...TEXTS).map((text) => JSON.stringify(text)),
  fc.constantFrom(...TEXTS).map((text) => JSON.stringify(text)),
  fc.oneof(fc.constantFrom(...OTHERS), fc.json({ maxDepth: 2 })),
)

/** Evenly spread, where fast-check would favour the ends. */
export const place = fc.noBias(fc.nat(1_000_000))

export const mutation = fc.record({
  place,
  kind: fc.oneof(
    { weight: 3, arbitrary: fc.constant('replace') },
    {
      weight: 1,
      arbitrary: fc.constantFrom('drop', 'duplicate', 'nest', 'bury', 'inherit', 'rename', 'cut'),
    },
  ),
  literal,
})

const isBranch = (value) => typeof value === 'object' && value !== null && !isLosslessNumber(value)

const slotsIn = (parent) =>
  Object.keys(parent).flatMap((key) => [
    [parent, key],
    ...(isBranch(parent[key]) ? slotsIn(parent[key]) : []),
  ])

/** Has `stringify` write any text as it is. */
const verbatim = (text) => Object.assign(new LosslessNumber('0'), { value: text })

export function mutate(text, { place, kind, literal }) {
  if (kind === 'cut') return text.slice(0, place % (text.length + 1))
  const root = [parse(text || 'null')]
  const all = slotsIn(root)
  // By name first, so that a long list does not crowd out the fields beside it.
  const names = [...new Set(all.map(([, key]) => key.replace(/^\d+$/, '')))]
  const slots = all.filter(([, key]) => key.replace(/^\d+$/, '') === names[place % names.length])
  const [parent, key] = slots[Math.floor(place / names.length) % slots.length]
  const old = stringify(parent[key])
  const name = Array.isArray(parent) ? '' : `${JSON.stringify(key)}:`
  if (kind === 'drop' || kind === 'rename') {
    if (kind === 'rename' && name) parent[TEXTS[place % TEXTS.length]] = parent[key]
    if (name) delete parent[key]
    else parent.splice(Number(key), 1)
  } else {
    const written = {
      replace: literal,
      duplicate: `${old},${name}${name ? literal : old}`,
      nest: `[${old}]`,
      bury: `${'['.repeat(2000)}${old}${']'.repeat(2000)}`,
      inherit: `{"__proto__":${old}}`,
    }
    parent[key] = verbatim(written[kind])
  }
  return stringify(root[0]) ?? ''
}
