import fc from 'fast-check'
import { expect, it } from 'vitest'
import { displayText, parseCode } from './text.ts'

it.each(['123456', '123 456\r\n', '123-456', '\u200b123\u00a0456', '１２３４５６'])(
  'reads the code %j',
  (typed) => expect(parseCode(typed, 6)).toBe('123456'),
)

it.each(['12345', '1234567', '12345a', ''])('refuses the code %j', (typed) =>
  expect(() => parseCode(typed, 6)).toThrow('6 digits'),
)

it('makes any text one bounded line with nothing hidden in it', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary', maxLength: 200 }), (text) => {
      const shown = displayText(`\u202e${text}\n`, 40)
      expect([...shown].length).toBeLessThanOrEqual(40)
      expect(shown).not.toMatch(/[\p{Cc}\p{Cf}]/u)
    }),
  )
  expect(displayText(' <b>Zoë’s</b>\n\naccount ', 40)).toBe('<b>Zoë’s</b> account')
})
