import { parseEther, parseUnits } from 'viem'
import { describe, expect, it } from 'vitest'
import { PATHS } from '../../providers/protocol/basic.ts'
import { freshAddress, otherCode, STARTING_BALANCES, signedInUser, transferBody } from '../testing/client.ts'
import { expectProblem, sandboxForSuite } from '../testing/suite.ts'

const sandbox = sandboxForSuite()

const FOR_100_CAD = parseEther('0.02866012')
const ALWAYS_REVERTS = '0x60006000fd'

const ethAt = (address) => sandbox.chain.getBalance({ address })

async function withoutAutomine(action) {
  await sandbox.chain.setAutomine(false)
  try {
    await action()
  } finally {
    await sandbox.chain.setAutomine(true)
  }
}

async function mineAndSettle() {
  await sandbox.chain.mine({ blocks: 1 })
  await sandbox.exchange.settled()
}

describe('a payout', () => {
  it.each([
    ['2050', 'CAD', 'ETH'],
    ['2050', 'CAD', 'USDC'],
    ['0.5', 'ETH', 'ETH'],
    ['0.5', 'ETH', 'USDC'],
    ['250', 'USDC', 'ETH'],
    ['250', 'USDC', 'USDC'],
  ])('of all %s %s as %s delivers exactly the estimate', async (sourceAmount, source, destination) => {
    const user = await signedInUser(sandbox)
    const body = transferBody({
      sourceAmount,
      sourceCurrencySymbol: source,
      destinationCurrencySymbol: destination,
    })
    const { destinationAmount } = (await user.get(PATHS.estimate, body)).body
    await user.transfer(body)
    const address = body.destinationAddress
    expect([await ethAt(address), await sandbox.chain.usdc('balanceOf', address)]).toEqual(
      destination === 'ETH' ? [parseEther(destinationAmount), 0n] : [0n, parseUnits(destinationAmount, 6)],
    )
    expect(await user.balances()).toEqual({ ...STARTING_BALANCES, [source]: '0' })
  })

  it('keeps every digit of a number literal', async () => {
    const user = await signedInUser(sandbox)
    const body = transferBody({ sourceCurrencySymbol: 'ETH', sourceAmount: 'AMOUNT' })
    await user.transfer(JSON.stringify(body).replace('"AMOUNT"', '1.23456789012345679e-1'))
    expect(await ethAt(body.destinationAddress)).toBe(123436789012345679n)
    expect((await user.balances()).ETH).toBe('0.376543210987654321')
  })

  it('is made once, however often its answer is sent', async () => {
    const user = await signedInUser(sandbox)
    const body = transferBody()
    const answer = await user.request(body)
    const replies = await Promise.all(Array.from({ length: 10 }, () => user.confirm(answer)))
    replies.push(await user.confirm({ ...body, ...answer }))
    const [transfer, ...others] = await user.transfers()
    expect(others).toEqual([])
    for (const reply of replies) expect(reply.body.transactionHash).toBe(transfer.hash)
    const wrong = { ...answer, challengeResponse: otherCode(answer.challengeResponse) }
    expectProblem(await user.confirm(wrong), 400, 'challenge_ended')
    expect(await ethAt(body.destinationAddress)).toBe(FOR_100_CAD)
    expect((await user.balances()).CAD).toBe('1950')
  })

  it('among many at once neither overdraws nor shares a nonce', async () => {
    const user = await signedInUser(sandbox, { CAD: '850' })
    const body = transferBody()
    const answers = []
    while (answers.length < 12) answers.push(await user.request(body))
    const replies = await Promise.all(answers.map(user.confirm))
    await sandbox.exchange.settled()
    const refused = replies.filter(({ status }) => status !== 200)
    expect(refused).toHaveLength(4)
    for (const reply of refused) expectProblem(reply, 422, 'insufficient_funds')
    expect(await ethAt(body.destinationAddress)).toBe(8n * FOR_100_CAD)
    expect((await user.balances()).CAD).toBe('50')
  })
})

describe('a payout that cannot be made', () => {
  it('is refunded when the recipient rejects it, and is not tried again', async () => {
    const user = await signedInUser(sandbox)
    const address = freshAddress()
    await sandbox.chain.setCode({ address, bytecode: ALWAYS_REVERTS })
    const answer = await user.request(transferBody({ destinationAddress: address }))
    const reply = await user.confirm(answer)
    expectProblem(reply, 422, 'payout_failed')
    expect(reply.body.detail).toContain('Your 100 CAD is back in your account')

    await sandbox.chain.setCode({ address, bytecode: '0x00' })
    expect((await user.confirm(answer)).text).toBe(reply.text)
    expect(await ethAt(address)).toBe(0n)
    expect(await user.transfers()).toMatchObject([{ state: 'refunded', hash: undefined }])
    expect(await user.balances()).toEqual(STARTING_BALANCES)
  })

  it.each([
    ['ETH', '20000'],
    ['USDC', '20000000'],
  ])(
    'is refunded when the hot wallet has too little %s, and holds up no other',
    async (coin, sourceAmount) => {
      const user = await signedInUser(sandbox, { [coin]: sourceAmount })
      const body = transferBody({ sourceCurrencySymbol: coin, destinationCurrencySymbol: coin, sourceAmount })
      expectProblem(await user.transfer(body), 422, 'payout_failed')
      expect((await user.balances())[coin]).toBe(sourceAmount)
      await user.transfer(transferBody())
      expect(await user.transfers()).toMatchObject([{ state: 'paid' }, { state: 'refunded' }])
    },
  )

  it('is refunded when the node rejects it for want of gas money', async () => {
    const { ETH } = await sandbox.exchange.hotWalletBalances()
    const user = await signedInUser(sandbox, { ETH })
    expectProblem(
      await user.transfer(transferBody({ sourceCurrencySymbol: 'ETH', sourceAmount: ETH })),
      422,
      'payout_failed',
    )
    expect((await user.balances()).ETH).toBe(ETH)
  })
})

describe('with automine off', () => {
  it('replies before the block and settles after it', () =>
    withoutAutomine(async () => {
      const user = await signedInUser(sandbox)
      const body = transferBody()
      const [first, second] = [await user.transfer(body), await user.transfer(body)]
      expect(await user.transfers()).toMatchObject([
        { state: 'sent', hash: second.body.transactionHash },
        { state: 'sent', hash: first.body.transactionHash },
      ])
      expect(await ethAt(body.destinationAddress)).toBe(0n)
      await mineAndSettle()
      expect(await user.transfers()).toMatchObject([{ state: 'paid' }, { state: 'paid' }])
      expect(await ethAt(body.destinationAddress)).toBe(2n * FOR_100_CAD)
    }))

  it('refunds a payout that reverts in its block, and bears the gas', () =>
    withoutAutomine(async () => {
      const user = await signedInUser(sandbox)
      const address = freshAddress()
      const answer = await user.request(transferBody({ destinationAddress: address }))
      const hash = (await user.confirm(answer)).body.transactionHash
      await sandbox.chain.setCode({ address, bytecode: ALWAYS_REVERTS })
      await mineAndSettle()
      expect((await sandbox.chain.getTransactionReceipt({ hash })).status).toBe('reverted')
      expect(await user.transfers()).toMatchObject([{ state: 'refunded', hash }])
      expect(await user.balances()).toEqual(STARTING_BALANCES)
      expectProblem(await user.confirm(answer), 422, 'payout_failed')
    }))

  it('sends the same bytes again when the node loses them', async () => {
    const user = await signedInUser(sandbox)
    const body = transferBody()
    let hash
    await withoutAutomine(async () => {
      hash = (await user.transfer(body)).body.transactionHash
      await sandbox.chain.dropTransaction({ hash })
    })
    await mineAndSettle()
    expect((await sandbox.chain.getTransactionReceipt({ hash })).status).toBe('success')
    expect(await ethAt(body.destinationAddress)).toBe(FOR_100_CAD)
  })
})
