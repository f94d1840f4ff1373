import { entropyToMnemonic } from '@scure/bip39'
import { wordlist } from '@scure/bip39/wordlists/english.js'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { parsePhrase } from './phrase.ts'

const phrase = fc
  .constantFrom(16, 20, 24, 28, 32)
  .chain((length) => fc.uint8Array({ minLength: length, maxLength: length }))
  .map((entropy) => entropyToMnemonic(entropy, wordlist))

const numbered = (words, mark) => words.map((word, index) => `${index + 1}${mark}${word}`)

const LAYOUTS = {
  'one word a line': (words) => `${words.join('\r\n')}\r\n`,
  tabs: (words) => words.join('\t'),
  'double spaces': (words) => `\uFEFF ${words.join('  ')} `,
  'capitals and commas': (words) => `"${words.join(', ').toUpperCase()}"`,
  numbers: (words) => numbered(words, '. ').join(' '),
  'numbers in two columns': (words) => {
    const items = numbered(words, ') ')
    const half = Math.ceil(items.length / 2)
    return items
      .slice(0, half)
      .map((item, row) => `${item}\t${items[half + row] ?? ''}`)
      .join('\n')
  },
  'four letters a word': (words) => words.map((word) => word.slice(0, 4)).join(' '),
}

it.each(Object.keys(LAYOUTS))('reads a phrase written with %s', (layout) => {
  fc.assert(fc.property(phrase, (clean) => parsePhrase(LAYOUTS[layout](clean.split(' '))) === clean))
})

it.each([
  ['abandon '.repeat(11), 'This has 11'],
  [`${'abandon '.repeat(11)}abuot`, 'Word 12 is not in'],
  ['abandon '.repeat(12), 'do not form a valid phrase'],
  [`0x${'1f'.repeat(32)}`, 'private key'],
  ['abandon '.repeat(300), 'too long'],
])('names what is wrong: %#', (typed, message) => expect(() => parsePhrase(typed)).toThrow(message))
