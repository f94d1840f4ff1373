import { displayText } from '../../src/core/text.ts'

/** Keeps passwords and tokens out of the output, even when the provider echoes them. */
export class Secrets {
  readonly #spellings = new Set<string>()

  add(secret: string | undefined): void {
    if (!secret) return
    const escaped = JSON.stringify(secret).slice(1, -1)
    const inUrl = new URLSearchParams({ s: secret }).toString().slice(2)
    for (const spelling of [secret, escaped, inUrl]) this.#spellings.add(spelling)
  }

  /** The provider's text, as one bounded line. */
  quote(text: string, maxLength = 160): string {
    return displayText(this.#hide(text, 1), maxLength)
  }

  /** A whole line of ours. A very short secret would match our own words, and is left to `quote`. */
  line(text: string): string {
    return this.#hide(displayText(this.#hide(text, 6), 600), 6)
  }

  #hide(text: string, minLength: number): string {
    return [...this.#spellings]
      .filter((spelling) => spelling.length >= minLength)
      .sort((a, b) => b.length - a.length)
      .reduce((rest, spelling) => rest.replaceAll(spelling, '•••'), text)
  }
}
