/** A change to the text of a real source file, made as it is loaded. */
export interface Edit {
  readonly file: string
  readonly from: string
  readonly to: string
}

/** The safeguards that `--without` can take out, to show that the runs notice. */
export const SAFEGUARDS = {
  'idempotency-key': [
    {
      file: 'providers/client/full-level.ts',
      from: 'const headers = { [IDEMPOTENCY_HEADER]: key }',
      to: 'const headers = {}',
    },
  ],
  'transfer-store-before-send': [
    {
      file: 'background/transfers/once-requester.ts',
      from: "const sending = await this.move(transfer, { name: 'sending' })",
      to: 'const sending = transfer',
    },
  ],
  'withdrawal-store-before-send': [
    {
      file: 'background/transfers/leg-requester.ts',
      from: "await this.move({ ...transfer, ...fresh, doubt: 'unchecked' }, { name: 'sending' })",
      to: "{ ...transfer, ...fresh, doubt: 'unchecked' }",
    },
  ],
  'send-store-before-send': [
    { file: 'background/sending/sends.ts', from: 'await this.deps.sendJournal.saveAll(sends)', to: '' },
  ],
  'arrival-check': [
    {
      file: 'background/chains/evm/delivery.ts',
      from: "if (!receipt) return { state: transaction ? 'pending' : 'unseen' }",
      to: "if (!receipt) return { state: 'delivered', amount: transaction?.value ?? 1n }",
    },
  ],
  'reorg-check': [{ file: 'background/finality.ts', from: "&& 'reorganised'", to: '&& undefined' }],
} satisfies Record<string, readonly Edit[]>

export type Safeguard = keyof typeof SAFEGUARDS

export function applyEdit(source: string, { file, from, to }: Edit): string {
  const [before, ...after] = source.split(from)
  if (after.length === 1) return `${before}${to}${after[0]}`
  throw new Error(
    `${file} has “${from}” ${after.length} times, not once. Update faults/product/mutations.ts.`,
  )
}
