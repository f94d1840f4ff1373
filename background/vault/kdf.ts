import { argon2id } from 'hash-wasm'
import type { KdfCost } from './cost.ts'

export function stretchPassword(password: string, salt: Uint8Array, cost: KdfCost): Promise<Uint8Array> {
  return argon2id({
    // Keyboards differ in how they compose an accented letter.
    password: password.normalize('NFKC'),
    salt,
    memorySize: cost.memoryKiB,
    iterations: cost.passes,
    parallelism: cost.lanes,
    hashLength: 32,
    outputType: 'binary',
  })
}
