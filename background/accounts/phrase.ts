import { generateMnemonic, validateMnemonic } from '@scure/bip39'
import { wordlist } from '@scure/bip39/wordlists/english.js'
import { invalid } from '../../src/core/errors.ts'

const LENGTHS = [12, 15, 18, 21, 24]
const MAX_CHARACTERS = 2000

export const newPhrase = (words: 12 | 24): string => generateMnemonic(wordlist, (words * 32) / 3)

/** Reads a BIP-39 phrase as people keep it. Messages give a word's place, never the word. */
export function parsePhrase(typed: string): string {
  if (typed.length > MAX_CHARACTERS) throw invalid('That is too long to be a recovery phrase.')
  const text = typed
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .toLowerCase()
  if (/^\s*(0x)?[0-9a-f]{64}\s*$/.test(text)) throw invalid('That is a private key, not a recovery phrase.')
  const words = inNumberedOrder(text) ?? text.match(/[\p{L}\p{M}]+/gu) ?? []
  if (!LENGTHS.includes(words.length)) {
    throw invalid(`A recovery phrase has 12, 15, 18, 21 or 24 words. This has ${words.length}.`)
  }
  const phrase = words.map(wholeWord).join(' ')
  if (validateMnemonic(phrase, wordlist)) return phrase
  throw invalid('These words do not form a valid phrase. One may be mistyped, or two may be swapped.')
}

/** A phrase copied from two columns comes as `1. a 7. g 2. b 8. h`: the numbers give the order. */
function inNumberedOrder(text: string): string[] | undefined {
  const pairs = [...text.matchAll(/(\d+)[^\p{L}\d]*(\p{L}+)/gu)].sort((a, b) => Number(a[1]) - Number(b[1]))
  const isComplete =
    pairs.length === text.match(/\p{L}+/gu)?.length &&
    pairs.every((pair, index) => Number(pair[1]) === index + 1)
  return isComplete ? pairs.map((pair) => pair[2] ?? '') : undefined
}

/** Metal backups hold four letters a word, which is enough to tell every word of the list. */
function wholeWord(word: string, index: number): string {
  const found = wordlist.find((known) => known === word || (word.length === 4 && known.startsWith(word)))
  if (!found) throw invalid(`Word ${index + 1} is not in the English list of recovery words.`)
  return found
}
