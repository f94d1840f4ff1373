import { expect, onTestFinished } from 'vitest'
import { challenge } from '../../../providers/testing/minimal-provider.ts'
import { startSandbox } from '../../../sandbox/start.ts'
import { chainClient } from '../../../sandbox/testing/client.ts'
import { GangwayError } from '../../../src/core/errors.ts'
import { testnet as defichain } from '../../chains/defichain/testing/people.ts'
import { ETH, newAccount, startChain } from '../../chains/evm/testing/chain.ts'
import { keyHolderAt } from '../../testing/exchange-world.ts'
import { openFamilyPage, openPage } from '../../testing/page.ts'
import { connectionTo, providerOn, signIn } from '../../testing/test-world.ts'
import { newPhrase, PASSWORD } from '../../testing/wallet.ts'

async function addOutsideTestMode(wallet, sandbox) {
  const own = await startChain(['--chain-id', '4242'])
  onTestFinished(() => own.stop())
  const token = await own.deploy('StandardToken', 'Buoy', 'BUOY', 6)
  await wallet.ask('leaveTestMode')
  await wallet.ask('saveNetwork', {
    name: 'Quay',
    chainId: '4242',
    symbol: 'QY',
    rpcUrls: own.rpcUrl,
    explorer: '',
  })
  await wallet.ask('addToken', { networkId: 'eip155:4242', address: token.address })
  await wallet.ask('setNetwork', {
    id: defichain.id,
    enabled: true,
    rpcUrls: sandbox.chains.defichain.nodeUrl,
  })
  await wallet.ask('enterTestMode', { url: sandbox.exchangeUrl })
}

/** Uses a wallet until it has stored each kind of record. Its phrases and keys are random, and have never held money. */
export async function wellUsedWallet() {
  const sandbox = await startSandbox({ chains: ['nuls', 'defichain'] })
  onTestFinished(() => sandbox.stop())
  const user = await keyHolderAt(sandbox, 'kraken', { available: { USD: '5000' } })
  const { wallet, address } = user
  const nuls = wallet.view().networks.find(({ family }) => family === 'nuls')
  const { secret: key } = await wallet.ask('revealSecret', { id: address, password: PASSWORD, kind: 'key' })
  await wallet.ask('importPhrase', { phrase: newPhrase(), passphrase: 'extra' })
  await wallet.ask('importKey', { key: key.slice(2), keyScope: nuls.keyScope })
  const otherNuls = wallet.view().account.address
  await wallet.ask('watchAddress', { address: newAccount().address })
  await wallet.ask('selectAccount', { id: address })
  await wallet.ask('saveContact', { name: 'Harbour office', address: otherNuls })
  await wallet.ask('setCurrency', { currency: 'CAD' })
  await addOutsideTestMode(wallet, sandbox)
  await openPage(wallet).connect()
  await openFamilyPage(wallet, 'nuls').connect()

  await user.later(await user.move('0.5', 'USD', 'ETH', 'destination'))
  // For a second point on the chart.
  await user.pass(10)
  user.books.withdrawals = 'refuse'
  await user.later(await user.move('0.1', 'USD', 'ETH', 'destination'))

  const pay = async (id, assetId, recipient) => {
    const review = await wallet.ask('reviewSend', {
      assetId,
      recipient,
      amount: '0.01',
      max: false,
      decimalComma: false,
    })
    await wallet.ask('confirmSend', { id, reviewId: review.id })
  }
  const { nuls: nulsChain } = sandbox.chains
  await nulsChain.mint(nuls.address, 10n ** 9n)
  await pay('nuls send', nulsChain.coins[0].asset, otherNuls)
  await expect
    .poll(() => wallet.wake().then(() => wallet.item('nuls send').open), { timeout: 60_000 })
    .toBe(false)

  const provider = await providerOn({})
  provider.routes['POST /api/v1/transfer'] = () => challenge('c-1')
  await signIn(wallet, provider)
  const { review } = await wallet.ask('reviewTransfer', {
    ...{
      connectionId: connectionTo(wallet, provider).id,
      accountId: 'abc123',
      sourceSymbol: 'CAD',
      destinationSymbol: 'ETH',
    },
    ...{ assetId: ETH, amount: '100', decimalComma: false },
  })
  await wallet.ask('confirmTransfer', { id: 'open transfer', reviewId: review.id })

  wallet.intercept = ({ body }) =>
    body?.includes('eth_sendRawTransaction')
      ? Promise.reject(new GangwayError('unreachable', 'The line is down.'))
      : undefined
  const payee = newAccount().address
  await pay('open send', ETH, payee)
  await wallet.ask('refresh')
  await wallet.ask('tick')
  const height = Number(await chainClient(sandbox).getBlockNumber())
  return {
    wallet,
    scene: { at: wallet.now(), payee, height, rpcUrl: sandbox.rpcUrl, providerUrl: provider.url },
  }
}
