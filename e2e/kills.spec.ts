import { formatEther, formatUnits, parseEther, parseUnits } from 'viem'
import { Random } from '../faults/random.ts'
import { freshAddress } from '../sandbox/testing/client.ts'
import { test as base, expect } from './support/fixtures.ts'
import { setUpWallet } from './support/steps.ts'
import { startTrap } from './support/trap.ts'

const KILLS = 50
const KILLS_A_PAYMENT = 5
const FATES = ['reply lost', 'request lost', 'request lands late']
const DECIMALS = { ETH: 18, USDC: 6 }
const OFTEN = { intervals: [200] }

const test = base.extend({
  async trap({ sandbox }, use) {
    const trap = await startTrap(sandbox)
    await use(trap)
    trap.stop()
  },
})

test.use({ customerOptions: { quoteSeconds: 600 } })

/** Runs in a page of the extension, and does not wake the worker. */
function isStoredAsOpen({ store, id }) {
  return new Promise((resolve) => {
    indexedDB.open('gangway').onsuccess = ({ target: { result: database } }) => {
      database.transaction(store).objectStore(store).get(id).onsuccess = ({ target: { result } }) => {
        database.close()
        resolve(result?.openIn !== undefined)
      }
    }
  })
}

const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0n)

test('fifty kills of the worker in the middle of payments lose no money', async ({
  extension,
  sandbox,
  customer,
  chain,
  trap,
}) => {
  const random = new Random(Number(process.env.SEED ?? 1))
  const { address } = await setUpWallet(extension, { exchangeUrl: trap.url })
  /** Null when the worker is stopped before it answers. Playwright passes text far faster than an object. */
  const ask = async (method, params = {}) =>
    JSON.parse(
      await extension.evaluate(
        (message) => chrome.runtime.sendMessage(message).then(JSON.stringify, () => 'null'),
        { method, params },
      ),
    )
  const look = async () => (await ask('tick'))?.snapshot.wallet
  const balanceOf = (symbol, owner) =>
    symbol === 'ETH' ? chain.getBalance({ address: owner }) : chain.usdc('balanceOf', owner)

  const { connections, destinations } = await look()
  const [{ id: connectionId }] = connections
  const fields = { username: customer.username, password: customer.password }
  const choices = { attemptId: 'first', url: '', name: '', option: 0, canWithdraw: true }
  await ask('signIn', { id: connectionId, ...choices, fields })
  expect(await ask('answerSignIn', { response: await customer.code() })).toMatchObject({ ok: true })

  /** One thing that the user does, by what the wallet shows. Gives whether the payment has ended. */
  async function carryOn({ id, symbol, amount, recipient }, isCutOff) {
    const wallet = await look()
    const item = wallet?.activity.find((other) => other.id === id)
    if (item?.status === 'arrived' || item?.status === 'succeeded')
      expect((await chain.getTransactionReceipt({ hash: item.transaction.hash })).status).toBe('success')
    const response = item?.status === 'challenge' && (await customer.code())
    if (!wallet || isCutOff()) return false
    if (response) await ask('answerTransfer', { id, response })
    if (item) return !item.open
    const { assetId } = destinations.find((other) => other.symbol === symbol)
    const form = { assetId, amount, decimalComma: false }
    const route = { connectionId, accountId: 'chequing', sourceSymbol: 'CAD', destinationSymbol: symbol }
    const reviewId = recipient
      ? (await ask('reviewSend', { ...form, recipient, max: false }))?.result?.id
      : (await ask('reviewTransfer', { ...form, ...route }))?.result?.review.id
    if (reviewId && !isCutOff()) await ask(recipient ? 'confirmSend' : 'confirmTransfer', { id, reviewId })
    return false
  }

  /** Gives what the trap holds, or undefined if the payment ended first. */
  async function until(sprung, payment) {
    let held
    const stopped = sprung.then((caught) => {
      held = caught
      return true
    })
    async function step() {
      if (held) return true
      return Promise.race([stopped, carryOn(payment, () => held !== undefined)])
    }
    await expect.poll(step, OFTEN).toBe(true)
    trap.disarm()
    return held
  }

  const payments = []
  const kills = []
  while (kills.length < KILLS) {
    expect(payments.length).toBeLessThan(KILLS)
    const place = payments.length
    const symbol = place % 2 === 0 ? 'ETH' : 'USDC'
    const payment =
      place % 4 < 2
        ? { id: `transfer-${place}`, symbol, amount: `${40 + place}` }
        : {
            id: `send-${place}`,
            symbol,
            amount: symbol === 'ETH' ? '0.001' : '1.5',
            recipient: freshAddress(),
          }
    payments.push(payment)
    for (let turn = 0; turn < KILLS_A_PAYMENT; turn += 1) {
      // Each kind of payment meets each fate at its first request.
      const fate =
        turn === 0 ? FATES[(Math.floor(place / 4) + (place % 2)) % FATES.length] : random.pick(FATES)
      const nth = turn === 0 ? 1 : random.pick([1, 1, 2])
      const held = await until(trap.arm(nth, fate === 'reply lost' ? 'reply' : 'request'), payment)
      if (!held) break
      const wasRunning = held.isAwaited()
      await extension.stopWorker()
      const store = payment.recipient ? 'sends' : 'transfers'
      if (wasRunning && (await extension.evaluate(isStoredAsOpen, { store, id: payment.id })))
        kills.push(`${held.step}: ${fate}`)
      if (fate === 'request lands late') await Promise.all([look(), held.deliver()])
    }
    await until(new Promise(() => undefined), payment)
  }
  expect(kills).toEqual(expect.arrayContaining(['transfer: reply lost', 'broadcast: reply lost']))
  test
    .info()
    .annotations.push({ type: 'kills', description: `${kills.length} in ${payments.length} payments` })

  await sandbox.exchange.settled()
  const { activity } = await look()
  const itemOf = ({ id }) => activity.find((item) => item.id === id)
  const transfers = payments.filter(({ recipient }) => !recipient)
  const sends = payments.filter(({ recipient }) => recipient)
  expect(activity).toHaveLength(payments.length)

  // The exchange debited each transfer once, and the wallet shows just what it paid.
  expect(
    (await customer.transfers())
      .toReversed()
      .map(({ sourceAmount, destinationAmount, hash }) => ['arrived', sourceAmount, destinationAmount, hash]),
  ).toEqual(
    transfers.map((transfer) => {
      const { status, received, transaction } = itemOf(transfer)
      return [status, transfer.amount, received, transaction?.hash]
    }),
  )
  const cadLeft = `${2050n - sum(transfers.map(({ amount }) => BigInt(amount)))}`
  expect((await customer.balances()).CAD).toBe(cadLeft)
  expect(new Set(Object.values(await sandbox.exchange.trialBalance()))).toEqual(new Set(['0']))

  expect(await chain.getTransactionCount({ address, blockTag: 'pending' })).toBe(sends.length)
  for (const send of sends) {
    const received = formatUnits(await balanceOf(send.symbol, send.recipient), DECIMALS[send.symbol])
    expect([itemOf(send).status, received]).toEqual(['succeeded', send.amount])
  }

  const gained = (symbol) =>
    sum(
      payments
        .filter((payment) => payment.symbol === symbol)
        .map((one) => parseUnits(one.recipient ? `-${one.amount}` : itemOf(one).received, DECIMALS[symbol])),
    )
  const wei = gained('ETH') - sum(sends.map((send) => parseEther(itemOf(send).feePaid.amount)))
  expect([await balanceOf('ETH', address), await balanceOf('USDC', address)]).toEqual([wei, gained('USDC')])

  async function shownBalances() {
    const { assets, connections } = await look()
    const held = [...assets, ...connections[0].holdings.filter(({ symbol }) => symbol === 'CAD')]
    return Object.fromEntries(held.map(({ symbol, amount }) => [symbol, amount]))
  }
  await ask('refresh')
  await expect
    .poll(shownBalances, OFTEN)
    .toEqual({ ETH: formatEther(wei), USDC: formatUnits(gained('USDC'), 6), CAD: cadLeft })
})
