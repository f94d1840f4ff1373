import { memo } from '../memo.ts'
import type { Surroundings } from './load.ts'

const results = memo<Promise<unknown>>()
const keyNames = new WeakMap<object, string>()

const nameOf = (args: readonly unknown[]): string =>
  JSON.stringify(args, (_name, value: unknown) =>
    value instanceof Uint8Array
      ? Buffer.from(value).toString('latin1')
      : (keyNames.get(Object(value)) ?? value),
  )

/** The real WebCrypto, asked once for each thing that it would answer the same way again. */
async function callSubtle(method: string, args: readonly unknown[]): Promise<unknown> {
  const call = async (): Promise<unknown> =>
    Reflect.apply(Reflect.get(crypto.subtle, method), crypto.subtle, args)
  if (!['importKey', 'decrypt', 'digest'].includes(method)) return call()
  const name = `${method} ${nameOf(args)}`
  const result = await results(name, call)
  if (result instanceof ArrayBuffer) return result.slice(0)
  keyNames.set(Object(result), name)
  return result
}

/** The worker's `crypto`: its randomness, and the order in which its work ends, come from the seed. */
export const seededCrypto = (around: () => Surroundings) => ({
  subtle: new Proxy(
    {},
    {
      get:
        (_target, method: string) =>
        (...args: unknown[]) =>
          around().compute(() => callSubtle(method, args)),
    },
  ),
  getRandomValues: (bytes: Uint8Array) => Object.assign(bytes, around().randomBytes(bytes.length)),
  randomUUID: () =>
    Buffer.from(around().randomBytes(15))
      .toString('hex')
      .replace(/(.{8})(.{4})(.{3})(.{3})/, '$1-$2-4$3-a$4-'),
})
