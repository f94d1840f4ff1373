// The stand-in's two contracts, in place of the Java virtual machine: an NRC-20 token, and a jar that takes tips.
import { NodeError } from './errors.ts'
import { addressType, contractAddress, type SdkCall } from './sdk.ts'

export const TOKEN = { address: contractAddress('token'), name: 'Harbour', symbol: 'HARBOUR', decimals: 18 }
export const JAR = contractAddress('jar')

export type Request = Omit<SdkCall, 'gasLimit' | 'price'>

interface ContractEvent {
  readonly event: string
  readonly payload: Readonly<Record<string, string | null>>
}

/** What a call did. Its `storage` takes the place of the chain's only if the call is kept. */
export interface Run {
  readonly storage: Map<string, bigint>
  readonly events: ContractEvent[]
  readonly payouts: { to: string; amount: bigint }[]
  gasUsed: number
  result?: string
  error?: string
}

interface Context {
  readonly sender: string
  readonly value: bigint
  readonly run: Run
}

interface Method {
  readonly desc: string
  readonly kind?: 'view' | 'payable'
  act(context: Context, ...args: string[]): unknown
}

class Revert extends Error {}

function demand(condition: boolean, reason: string): void {
  if (!condition) throw new Revert(reason)
}

function add({ storage }: Run, slot: string, amount: bigint, reason = ''): void {
  const sum = (storage.get(slot) ?? 0n) + amount
  demand(sum >= 0n, reason)
  storage.set(slot, sum)
}

export const tokenSlot = (address: string): string => `token ${address}`

function moveTokens(run: Run, from: string, to: string, value: string): boolean {
  add(run, tokenSlot(from), -BigInt(value), 'Insufficient balance of token.')
  add(run, tokenSlot(to), BigInt(value))
  run.events.push({ event: 'TransferEvent', payload: { from, to, value } })
  return true
}

function tip({ sender, value, run }: Context, note: string | null): void {
  demand(!run.storage.get('closed'), 'The jar is closed.')
  add(run, `tips ${sender}`, value)
  run.events.push({ event: 'TipEvent', payload: { from: sender, amount: `${value}`, note } })
}

const CONTRACTS: Readonly<Record<string, Readonly<Record<string, Method>>>> = {
  [TOKEN.address]: {
    balanceOf: {
      desc: '(Address owner) return BigInteger',
      kind: 'view',
      act: ({ run }, owner) => run.storage.get(tokenSlot(owner)) ?? 0n,
    },
    transfer: {
      desc: '(Address to, BigInteger value) return boolean',
      act: ({ run, sender }, to, value) => moveTokens(run, sender, to, value),
    },
    approve: {
      desc: '(Address spender, BigInteger value) return boolean',
      act({ run, sender }, spender, value) {
        run.storage.set(`allowed ${sender} ${spender}`, BigInt(value))
        run.events.push({ event: 'ApprovalEvent', payload: { owner: sender, spender, value } })
        return true
      },
    },
    transferFrom: {
      desc: '(Address from, Address to, BigInteger value) return boolean',
      act({ run, sender }, from, to, value) {
        add(run, `allowed ${from} ${sender}`, -BigInt(value), 'Insufficient approved token')
        return moveTokens(run, from, to, value)
      },
    },
  },
  [JAR]: {
    _payable: { desc: '() return void', kind: 'payable', act: (context) => tip(context, null) },
    tip: { desc: '(String note) return void', kind: 'payable', act: tip },
    tipsOf: {
      desc: '(Address owner) return BigInteger',
      kind: 'view',
      act: ({ run }, owner) => run.storage.get(`tips ${owner}`) ?? 0n,
    },
    payOut: {
      desc: '(Address to, BigInteger amount) return void',
      act({ run, sender }, to, amount) {
        add(run, `tips ${sender}`, -BigInt(amount), 'That is more than you put in.')
        run.payouts.push({ to, amount: BigInt(amount) })
      },
    },
    // Anyone may close it, which makes a tip that is already on its way fail in its block.
    setClosed: {
      desc: '(boolean closed) return void',
      act: ({ run }, closed) => void run.storage.set('closed', closed === 'true' ? 1n : 0n),
    },
  },
}

export const hasContract = (address: string): boolean => Object.hasOwn(CONTRACTS, address)

export function findMethod({
  contractAddress,
  methodName,
  methodDesc,
}: Omit<Request, 'sender' | 'value' | 'args'>) {
  const methods = hasContract(contractAddress) ? CONTRACTS[contractAddress] : undefined
  if (!methods) throw new NodeError('sc_0002')
  const method = Object.hasOwn(methods, methodName) ? methods[methodName] : undefined
  if (!method || (methodDesc && methodDesc !== method.desc)) return undefined
  const args = [...method.desc.matchAll(/(\w+) (\w+)[,)]/g)].map(([, type, name]) => ({ type, name }))
  return { ...method, args }
}

export function execute(storage: ReadonlyMap<string, bigint>, request: Request, gasLimit: number): Run {
  const method = findMethod(request)
  const run: Run = { storage: new Map(storage), events: [], payouts: [], gasUsed: 4000 }
  const [args, value] = [request.args.map(([text = '']) => text), BigInt(request.value)]
  try {
    if (!method) throw new Revert(`can't find method ${request.methodName}`)
    demand(args.length === method.args.length, `require ${method.args.length} parameters`)
    demand(value === 0n || method.kind === 'payable', 'not a payable method')
    for (const [place, { type }] of method.args.entries()) {
      demand(type !== 'Address' || addressType(args[place]) !== undefined, 'address error')
      demand(type !== 'BigInteger' || /^\d+$/.test(args[place] ?? ''), 'java.lang.NumberFormatException')
    }
    const result = method.act({ sender: request.sender, value, run }, ...args)
    run.gasUsed += 6000 * run.events.length + 1000 * run.payouts.length + 10 * args.join('').length
    demand(run.gasUsed <= gasLimit, 'not enough gas')
    return { ...run, result: result?.toString() }
  } catch (error) {
    if (!(error instanceof Revert)) throw error
    const gasUsed = Math.min(run.gasUsed, gasLimit)
    return { storage: new Map(storage), events: [], payouts: [], gasUsed, error: error.message }
  }
}
