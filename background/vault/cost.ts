export interface KdfCost {
  readonly memoryKiB: number
  readonly passes: number
  readonly lanes: number
}

/** Argon2id's cost for a new password. A vault keeps the one that it was made with. */
export const KDF_COST: KdfCost = { memoryKiB: 256 * 1024, passes: 2, lanes: 1 }
