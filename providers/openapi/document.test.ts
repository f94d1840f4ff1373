import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { Validator } from '@seriousme/openapi-schema-validator'
import { expect, test } from 'vitest'
import { parseExactJson } from '../../src/net/exact-json.ts'
import { startBasicStandIn } from '../check/testing/basic-stand-in.ts'
import { startFullStandIn } from '../check/testing/full-stand-in.ts'
import { runChecker } from '../check/testing/run.ts'
import { PATHS } from '../protocol/basic.ts'
import { DISCOVERY_PATH } from '../protocol/discovery.ts'
import { FULL_PATHS } from '../protocol/full.ts'
import { PROBLEM_STATUSES } from '../protocol/problems.ts'
import { COMPONENTS } from './components.ts'
import { openApiDocument } from './document.ts'

const readDoc = (name) => readFileSync(new URL(`../../docs/${name}`, import.meta.url), 'utf8')
const document = JSON.parse(readDoc('openapi.json'))

const validatorsOwn = createRequire(
  createRequire(import.meta.url).resolve('@seriousme/openapi-schema-validator'),
)
const Ajv = validatorsOwn('ajv/dist/2020.js')
const ajv = validatorsOwn('ajv-formats')(new Ajv({ strict: false }))
ajv.addSchema(document, 'api')

function errorsOf(value, ...place) {
  const pointer = place.map((key) => encodeURIComponent(String(key).replaceAll('/', '~1'))).join('/')
  return ajv.validate(`api#/${pointer}`, value) ? [] : ajv.errors
}
const fits = (name, value) => errorsOf(value, 'components', 'schemas', name).length === 0

test('docs/openapi.json is current: if not, run `npm run openapi`', () => {
  expect(document).toEqual(openApiDocument())
})

test('it is valid OpenAPI 3.1, with every path of the protocol and no loose reference', async () => {
  const validator = new Validator()
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true })
  expect(validator.version).toBe('3.1')
  const paths = [DISCOVERY_PATH, ...Object.values(PATHS), ...Object.values(FULL_PATHS)]
  expect(Object.keys(validator.resolveRefs().paths).sort()).toEqual(paths.sort())
})

const ROUTE = {
  sourceCurrencySymbol: 'CAD',
  destinationCurrencySymbol: 'ETH',
  asset: 'eip155:1/slip44:60',
  minimum: '5',
  precision: 2,
  networkFee: '0.00002',
  tag: 'none',
}
const ASSET = { accountId: 'a', currencySymbol: 'CAD', amount: 1 }

test.each([
  ['Login', { token: 't', userId: 7 }, true],
  ['Login', { token: 't' }, false],
  ['Asset', { ...ASSET, amount: '-0.5', label: null }, true],
  ['Asset', { ...ASSET, amount: '1,000' }, false],
  ['Asset', { ...ASSET, amount: undefined }, false],
  ['Estimate', { sourceAmount: 100, destinationAmount: '0.05', networkFee: 5e-10, providerFee: '' }, true],
  ['Estimate', { sourceAmount: -1, destinationAmount: 1 }, false],
  ['TransferResult', { transactionHash: '', chainId: 1, requestId: null }, true],
  ['Challenge', { challengeMessage: 'Enter the code' }, false],
  ['Route', { ...ROUTE, maximum: null, allowedAddresses: null }, true],
  ['Route', { ...ROUTE, precision: '2' }, false],
  ['Route', { ...ROUTE, precision: 2.5 }, false],
  ['Route', { ...ROUTE, minimum: 5 }, false],
  ['Route', { ...ROUTE, asset: 'ETH' }, false],
  ['SignInMethod', { type: 'broker', url: 'https://id.example', provider: 'p', flow: 'polling' }, true],
  ['SignInMethod', { type: 'oauth2' }, false],
])('%s %j fits: %s', (name, value, expected) => {
  expect(fits(name, value)).toBe(expected)
})

test.each([
  ['basic', () => startBasicStandIn({ challenged: ['/login', '/assets', '/transfer'] }), 15],
  ['full', startFullStandIn, 50],
])('the traffic of a correct %s provider fits', async (level, start, atLeast) => {
  const provider = await start()
  const traffic = []
  provider.alter = async (request, next) => {
    const reply = await next()
    traffic.push({ request, reply: JSON.parse(JSON.stringify(reply)) })
    return reply
  }
  await runChecker(provider, ['--transfer'])
  const described = traffic.filter(({ reply }) => reply.status === 200 || (level === 'full' && reply.body))
  expect(described.length).toBeGreaterThan(atLeast)
  for (const { request, reply } of described) {
    const path = Object.keys(document.paths).find((one) =>
      request.path.match(`^${one.replace(/{\w+}/, '[^/]+')}$`),
    )
    const method = request.route.split(' ')[0].toLowerCase()
    const response =
      reply.status in document.paths[path][method].responses
        ? ['paths', path, method, 'responses', reply.status]
        : ['components', 'responses', 'Error']
    const type = reply.headers['content-type'] ?? 'application/json'
    expect(errorsOf(reply.body, ...response, 'content', type, 'schema'), request.route).toEqual([])
    if (Object.keys(request.body).length === 0) continue
    const body = ['paths', path, method, 'requestBody', 'content', 'application/json', 'schema']
    expect(errorsOf(request.body, ...body), request.route).toEqual([])
  }
})

test('the examples of the protocol page fit both the document and the schemas', () => {
  const examples = [...readDoc('provider-api.md').matchAll(/^```json (\w+)\n(.*?)^```/gms)]
  expect(examples.length).toBeGreaterThan(5)
  for (const [, name, json] of examples) {
    expect(errorsOf(JSON.parse(json), 'components', 'schemas', name), name).toEqual([])
    expect(COMPONENTS[name].schema.safeParse(parseExactJson(json)).error, name).toBeUndefined()
  }
})

test('the protocol page lists every path, and every error code under its status', () => {
  const page = readDoc('provider-api.md')
  for (const path of Object.keys(document.paths)) expect(page).toContain(path)
  for (const [code, status] of Object.entries(PROBLEM_STATUSES)) {
    expect(page).toMatch(new RegExp(`^\\| ${status} .*\`${code}\``, 'm'))
  }
})
