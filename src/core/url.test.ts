import { expect, it } from 'vitest'
import { parseBaseUrl, parseServerUrl } from './url.ts'

it.each([
  [' Exchange.Example/ \n', 'https://exchange.example'],
  ['HTTPS://exchange.example:8443/api/#top', 'https://exchange.example:8443/api'],
  ['localhost:7420', 'http://localhost:7420'],
  ['127.0.0.1:7420/', 'http://127.0.0.1:7420'],
  ['https://node.example/?key=abc', 'https://node.example?key=abc'],
  ['bаnk.example', 'https://xn--bnk-6cd.example'],
])('reads %j', (typed, url) => expect(parseServerUrl(typed)).toBe(url))

it.each([
  ['', 'Enter an address'],
  ['http://exchange.example', 'https://'],
  ['http://localhost.exchange.example', 'https://'],
  ['ftp://exchange.example', 'https://'],
  ['my bank', 'not a web address'],
  ['javascript:alert(1)', 'not a web address'],
  ['https://bank.example@other.example', 'username and password'],
  ['a'.repeat(2001), 'at most 2000'],
])('refuses %j', (typed, message) => expect(() => parseServerUrl(typed)).toThrow(message))

it('drops the query from a base address', () =>
  expect(parseBaseUrl('bank.example/pay/?from=mail')).toBe('https://bank.example/pay'))
