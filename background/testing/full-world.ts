import { afterAll, beforeAll } from 'vitest'
import { startSandbox } from '../../sandbox/start.ts'
import { chainClient } from '../../sandbox/testing/client.ts'
import { ETH } from '../chains/evm/testing/chain.ts'
import { signIn } from './test-world.ts'
import { startWallet } from './wallet.ts'

/** `options` is a function, since they may name servers that start with the suite. */
export function sandboxForWallets(options = () => ({})) {
  const sandbox = {}
  beforeAll(async () => void Object.assign(sandbox, await startSandbox(await options())))
  afterAll(() => sandbox.stop())
  return sandbox
}

/** A wallet in test mode on the real sandbox, with the steps of a transfer of 100 CAD to ether. */
export async function walletIn(sandbox, userOptions = {}) {
  const { exchange } = sandbox
  const wallet = startWallet()
  const [{ address }, user] = await Promise.all([
    wallet.setUp({ sandboxUrl: sandbox.exchangeUrl }),
    exchange.createUser(userOptions),
  ])
  const connection = () => wallet.view().connections[0]
  const connectionId = connection().id
  const form = {
    connectionId,
    accountId: 'chequing',
    sourceSymbol: 'CAD',
    destinationSymbol: 'ETH',
    assetId: ETH,
    amount: '100',
    decimalComma: false,
  }
  const review = (changes = {}) => wallet.ask('reviewTransfer', { ...form, ...changes })
  const code = async () => (await exchange.codes(user.username))[0]
  return {
    wallet,
    address,
    user,
    connection,
    review,
    code,
    beginSignIn: (changes) => signIn(wallet, { url: '' }, { id: connectionId, ...changes }),
    async signIn() {
      await signIn(
        wallet,
        { url: '' },
        { id: connectionId, username: user.username, password: user.password },
      )
      await wallet.ask('answerSignIn', { response: await code() })
    },
    async move(changes) {
      const id = crypto.randomUUID()
      await wallet.ask('confirmTransfer', { id, reviewId: (await review(changes)).review.id })
      return id
    },
    answer: async (id) => wallet.ask('answerTransfer', { id, response: await code() }),
    /** Lets the exchange finish and the wallet's pauses end, and gives the transfer as the user then sees it. */
    async later(id) {
      await exchange.settled()
      wallet.passMinutes(0.3)
      await wallet.wake()
      return wallet.item(id)
    },
    cad: async () => (await exchange.balances(user.username)).CAD,
    wei: () => chainClient(sandbox).getBalance({ address }),
  }
}

export async function signedInTo(sandbox, userOptions) {
  const customer = await walletIn(sandbox, userOptions)
  await customer.signIn()
  return customer
}
