// Blocks, and the transactions that wait for one or were turned down.
import { randomBytes } from 'node:crypto'
import { type Balances, change, Failure, Ledger } from './ledger.ts'
import { type Announced, facade, hexOf, ownerOf, XYM } from './sdk.ts'

export interface Receipt {
  readonly type: number
  readonly mosaicId: string
  readonly amount: string
  readonly targetAddress?: string
  readonly senderAddress?: string
  readonly recipientAddress?: string
}

interface Resolution {
  readonly unresolved: string
  readonly resolutionEntries: { source: { primaryId: number; secondaryId: number }; resolved: string }[]
}

export interface Included extends Announced {
  readonly height: number
  readonly index: number
  /** Those that each transfer involves, with aliases resolved. */
  readonly addresses: readonly (readonly string[])[]
}

export interface Block {
  readonly height: number
  readonly hash: string
  readonly timestamp: number
  readonly feeMultiplier: number
  readonly transactions: Included[]
  readonly resolutions: Resolution[]
  readonly receipts: readonly Receipt[]
  readonly balancesBefore: Balances
}

const BLOCK_TIME_MS = 30_000

export const harvest = (targetAddress: string, amount: bigint, mosaicId = XYM): Receipt => ({
  type: 0x2143,
  targetAddress,
  mosaicId,
  amount: `${amount}`,
})

export class Chain {
  readonly ledger = new Ledger()
  readonly blocks: Block[] = []
  readonly unconfirmed = new Map<string, Announced>()
  /** Codes, by hash. */
  readonly failed = new Map<string, string>()
  readonly fees = { minFeeMultiplier: 10, averageFeeMultiplier: 100 }
  /** What blocks charge, unless a transaction in one offers less. */
  blockMultiplier = 100
  isPaused = false
  isFinalizing = true
  finalHeight = 1
  /** In milliseconds since the network's epoch. */
  now = (): number => Number(facade.now().timestamp)

  confirmed(): Included[] {
    return this.blocks.flatMap(({ transactions }) => transactions)
  }

  /** Says nothing: a failure shows only in the status, and too low a fee not even there. */
  announce(one: Announced): void {
    if (this.unconfirmed.has(one.hash) || this.confirmed().some(({ hash }) => hash === one.hash)) return
    if (Number(one.header.maxFee) < one.header.size * this.fees.minFeeMultiplier) return
    if (!this.attempt(one, BigInt(one.header.maxFee), this.blocks.length + 1)) return
    this.unconfirmed.set(one.hash, one)
    if (!this.isPaused) this.mine()
  }

  /** An idle chain still makes blocks. */
  keepTime(): void {
    if (!this.isPaused && this.now() - (this.blocks.at(-1)?.timestamp ?? 0) >= BLOCK_TIME_MS) this.mine()
  }

  mine(receipts: readonly Receipt[] = []): void {
    const waiting = [...this.unconfirmed.values()]
    const offers = waiting.map(({ header }) => Math.floor(Number(header.maxFee) / header.size))
    const block: Block = {
      height: this.blocks.length + 1,
      hash: hexOf(randomBytes(32)),
      timestamp: this.now(),
      feeMultiplier: Math.min(this.blockMultiplier, ...offers),
      transactions: [],
      resolutions: [],
      receipts,
      balancesBefore: structuredClone(this.ledger.balances),
    }
    this.unconfirmed.clear()
    for (const one of waiting) {
      const balances = this.attempt(one, BigInt(one.header.size * block.feeMultiplier), block.height)
      if (!balances) continue
      this.ledger.balances = balances
      this.include(one, block)
    }
    for (const { type, mosaicId, amount, targetAddress, senderAddress, recipientAddress } of receipts) {
      const [from, to] =
        type >> 12 === 3 ? [targetAddress] : [senderAddress, recipientAddress ?? targetAddress]
      if (from) change(this.ledger.balances, from, mosaicId, -BigInt(amount))
      if (to) change(this.ledger.balances, to, mosaicId, BigInt(amount))
    }
    this.blocks.push(block)
    if (this.isFinalizing) this.finalHeight = block.height
  }

  /** Puts an empty block in the place of the newest. */
  replaceHead(): void {
    this.ledger.balances = this.blocks.pop()?.balancesBefore ?? this.ledger.balances
    this.mine()
  }

  private attempt(one: Announced, fee: bigint, height: number): Balances | undefined {
    try {
      return this.ledger.apply(this.ledger.balances, one, fee, { time: this.now(), height })
    } catch (error) {
      if (!(error instanceof Failure)) throw error
      this.failed.set(one.hash, error.message)
      return undefined
    }
  }

  private include(one: Announced, { height, transactions, resolutions }: Block): void {
    const index = transactions.length
    const addresses = one.transfers.map(({ signerPublicKey, recipientAddress, mosaics }, place) => {
      const source = { primaryId: index + 1, secondaryId: one.isAggregate ? place + 1 : 0 }
      function note(unresolved: string, resolved: string): void {
        if (unresolved !== resolved && !resolutions.some((other) => other.unresolved === unresolved))
          resolutions.push({ unresolved, resolutionEntries: [{ source, resolved }] })
      }
      const to = this.ledger.addressFor(recipientAddress)
      note(recipientAddress, to)
      for (const { id } of mosaics) note(id, this.ledger.mosaicFor(id))
      return [ownerOf(signerPublicKey), to]
    })
    transactions.push({ ...one, height, index, addresses })
  }
}
