import { createRequire } from 'node:module'
import { memo } from '../memo.ts'

/** Every load of the worker shares these. They are the CommonJS builds, which no other code of ours uses. */
export const requireLibrary = createRequire(import.meta.url)

// The curve is the real one, asked once for each answer.
const { SigningKey }: typeof import('ethers') = requireLibrary('ethers')
const { recoverPublicKey, computePublicKey, prototype } = SigningKey
const { sign } = prototype
const [keys, signatures] = [memo<string>(), memo<ReturnType<typeof sign>>()]
SigningKey.recoverPublicKey = (...args) => keys(JSON.stringify(args), () => recoverPublicKey(...args))
SigningKey.computePublicKey = (...args) => keys(JSON.stringify(args), () => computePublicKey(...args))
prototype.sign = function (digest) {
  return signatures(`${this.privateKey} ${digest}`, () => sign.call(this, digest)).clone()
}
