const IV_BYTES = 12

export const randomBytes = (length: number): Uint8Array => crypto.getRandomValues(new Uint8Array(length))

export const toBase64 = (bytes: Uint8Array): string =>
  btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))

export const fromBase64 = (text: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(text), (character) => character.charCodeAt(0))

const utf8 = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(text)

const importKey = (key: Uint8Array): Promise<CryptoKey> =>
  crypto.subtle.importKey('raw', Uint8Array.from(key), 'AES-GCM', false, ['encrypt', 'decrypt'])

/** AES-256-GCM, as base64 of the IV and the ciphertext. The name is authenticated, so entries cannot be swapped. */
export async function seal(key: Uint8Array, name: string, text: string): Promise<string> {
  const iv = Uint8Array.from(randomBytes(IV_BYTES))
  const algorithm = { name: 'AES-GCM', iv, additionalData: utf8(name) }
  const ciphertext = await crypto.subtle.encrypt(algorithm, await importKey(key), utf8(text))
  return toBase64(Uint8Array.from([...iv, ...new Uint8Array(ciphertext)]))
}

/** Undefined when the key or the name is wrong, or the data was changed. */
export async function unseal(key: Uint8Array, name: string, sealed: string): Promise<string | undefined> {
  try {
    const bytes = fromBase64(sealed)
    const algorithm = { name: 'AES-GCM', iv: bytes.slice(0, IV_BYTES), additionalData: utf8(name) }
    const plain = await crypto.subtle.decrypt(algorithm, await importKey(key), bytes.slice(IV_BYTES))
    return new TextDecoder().decode(plain)
  } catch {
    return undefined
  }
}

export async function digest(text: string): Promise<string> {
  return toBase64(new Uint8Array(await crypto.subtle.digest('SHA-256', utf8(text))))
}
