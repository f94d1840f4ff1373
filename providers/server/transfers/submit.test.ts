import { describe, expect, it, vi } from 'vitest'
import { FULL_PATHS, historyReply, pathTo } from '../../protocol/full.ts'
import { Refusal } from '../index.ts'
import {
  advanceSeconds,
  atOnce,
  debit,
  exchangesForSuite,
  expectProblem,
  ON_BASE,
  transferBody,
} from '../testing/exchange.ts'

const start = exchangesForSuite()

const lookUp = (user, key) => user.get(pathTo(FULL_PATHS.transferByKey, key))

describe('an idempotency key', () => {
  it.each(['with', 'without'])('pays once for 50 requests at once, %s a quote', async (having) => {
    const user = await (await start()).newUser('100')
    const body = transferBody({ asset: ON_BASE })
    if (having === 'with') body.quoteId = (await user.quote(body)).quoteId
    const replies = await atOnce(50, () => user.send(body, 'key'))
    const record = await user.byKey('key')
    expect(record.status).toBe('sent')
    for (const reply of replies) expect(reply.body).toEqual(record)
    expect([await user.debits(), await user.balance()]).toEqual([1, 0])
  })

  it('gives its waiting challenge again, and sends no new code', async () => {
    const { sent, newUser, answerTo } = await start({ asks: { transfer: ['code'] } })
    const user = await newUser()
    const body = transferBody()
    const [first, ...others] = await atOnce(20, () => user.send(body, 'key'))
    for (const { text } of others) expect(JSON.parse(text)).toEqual(JSON.parse(first.text))
    expect(sent).toHaveLength(1)
    const result = await user.send(answerTo(first))
    expect((await user.send({ ...body, sourceAmount: '1e2' }, '"key"')).body).toEqual(result.body)
  })

  it('refuses another body, and is its user’s alone', async () => {
    const { newUser } = await start()
    const [user, other] = [await newUser(), await newUser()]
    const body = transferBody({ asset: ON_BASE })
    const { transferId } = (await user.send(body, 'key')).body
    for (const change of [{ sourceAmount: 101 }, { asset: undefined }, { quoteId: 'q' }]) {
      expectProblem(await user.send({ ...body, ...change }, 'key'), 'idempotency_mismatch', 'unknown')
    }
    expectProblem(await lookUp(other, 'key'), 'not_found')
    expect((await other.send(body, 'key')).body.transferId).not.toBe(transferId)
    expect([await user.debits(), await other.debits()]).toEqual([1, 1])
  })

  it('keeps a refusal, so that a late duplicate cannot succeed', async () => {
    const { database, newUser } = await start()
    const user = await newUser('50')
    const body = transferBody()
    const refusal = await user.send(body, 'key')
    expectProblem(refusal, 'insufficient_funds')
    await database.sql`update balances set amount = 500 where user_id = ${user.userId}`
    expect((await user.send(body, 'key')).text).toBe(refusal.text)
    expect(await user.byKey('key')).toMatchObject({ status: 'failed', reason: refusal.body.detail })
    expect(await user.debits()).toBe(0)
  })

  it.each([
    ['quote_expired', { quoteId: 'gone' }],
    ['challenge_ended', { requestId: 'gone', challengeResponse: '123456' }],
    ['amount_out_of_range', { sourceAmount: 1 }],
  ])('keeps %s', async (code, changes) => {
    const user = await (await start()).newUser()
    const body = transferBody(changes)
    expectProblem(await user.send(body, 'key'), code)
    expect((await user.byKey('key')).status).toBe('failed')
    expectProblem(await user.send({ ...body, requestId: '', challengeResponse: '' }, 'key'), code)
  })

  it('is left free by a malformed request, and by a code that could not be sent', async () => {
    const sendChallenge = vi.fn().mockRejectedValueOnce(new Error('The mail server is down'))
    const { errors, newUser } = await start({ asks: { transfer: ['code'] }, sendChallenge })
    const user = await newUser()
    const body = transferBody()
    for (const malformed of [
      '',
      '[]',
      '{"requestId":"a"}',
      '['.repeat(16_000),
      { ...body, accountId: '\ud800' },
    ]) {
      expectProblem(await user.send(malformed, 'key'), 'invalid_request')
    }
    expectProblem(await user.send(body, 'not a key'), 'invalid_request')
    expectProblem(await user.send({ ...body, note: 'x'.repeat(17_000) }, 'key'), 'too_large')
    const failure = await user.send(body, 'key')
    expectProblem(failure, 'internal', 'unknown')
    expect(failure.text).not.toContain('mail')
    expect(errors).toHaveLength(1)
    for (const key of ['key', '\0']) expectProblem(await lookUp(user, key), 'not_found')
    expect((await user.send(body, 'key')).body.challengeType).toBe('6_digit_code')
  })
})

describe('the payout', () => {
  it('is rolled back when it refuses', async () => {
    const { newUser, answerTo } = await start({ asks: { transfer: ['code'] } })
    const user = await newUser('150')
    const [first, second] = [await user.send(transferBody()), await user.send(transferBody(), 'key')]
    await user.send(answerTo(first))
    expectProblem(await user.send(answerTo(second)), 'insufficient_funds')
    expect((await user.byKey('key')).status).toBe('failed')
    expect([await user.debits(), await user.balance()]).toEqual([1, 50])
  })

  it.each([
    ['throws', () => Promise.reject(new Error('Timed out'))],
    ['gives no outcome', () => undefined],
    ['swallows a failed statement', (sql) => sql.exec('select 1/0').catch(() => ({ status: 'processing' }))],
  ])('is resumed under the same id, and never failed, when it %s', async (_, fault) => {
    advanceSeconds(0)
    const ids = []
    const { provider, errors, newUser } = await start({
      cancel: () => true,
      async payOut(transfer, sql) {
        const outcome = await debit(transfer, sql)
        return ids.push(transfer.id) < 3 ? fault(sql) : outcome
      },
    })
    const user = await newUser()
    const { transferId, status } = (await user.send(transferBody(), 'key')).body
    expect([status, await user.debits()]).toEqual(['processing', 0])
    expectProblem(await user.cancel(transferId), 'not_cancellable', 'unknown')
    const asked = []
    for (let second = 0; second < 5; second++) {
      await provider.maintain()
      asked.push(ids.length)
      advanceSeconds(1)
    }
    expect(asked).toEqual([1, 2, 2, 3, 3])
    expect(ids).toEqual([transferId, transferId, transferId])
    expect([(await user.byKey('key')).status, await user.debits(), errors.length]).toEqual(['sent', 1, 2])
  })

  it('is reported on later, but never backwards', async () => {
    const { provider, newUser } = await start({ payOut: () => ({ status: 'processing' }) })
    const user = await newUser()
    const body = transferBody()
    const { transferId } = (await user.send(body, 'key')).body
    const refunded = { status: 'refunded', reason: 'It reverted.' }
    for (const outcome of [
      { status: 'held', reason: 'Review.' },
      { status: 'sent', transactionHash: '0xab' },
    ]) {
      await provider.report(transferId, outcome)
      expect(await user.byId(transferId)).toMatchObject({ ...outcome, cancellable: false })
    }
    await expect(provider.report(transferId, { status: 'processing' })).rejects.toThrow('is sent')
    await atOnce(2, () => provider.report(transferId, refunded))
    expect((await user.send(body, 'key')).body).toMatchObject({ ...refunded, transactionHash: '0xab' })
    await expect(provider.report(transferId, { status: 'sent', transactionHash: '0xcd' })).rejects.toThrow(
      'is refunded',
    )
    await expect(provider.report('none', refunded)).rejects.toThrow('no transfer')
  })

  it('that is refunded at once is an error to a client with no key', async () => {
    const user = await (
      await start({ payOut: () => ({ status: 'refunded', reason: 'It reverted.' }) })
    ).newUser()
    expectProblem(await user.send(transferBody()), 'payout_failed')
  })
})

describe('cancelling', () => {
  it('ends a waiting transfer, repeatably, and no sent one', async () => {
    const { newUser, answerTo } = await start({ asks: { transfer: ['code'] } })
    const user = await newUser()
    const body = transferBody()
    const challenge = await user.send(body, 'key')
    const cancelled = await user.cancel(challenge.body.transferId)
    expect(cancelled.body).toMatchObject({ status: 'cancelled', cancellable: false })
    expect((await user.cancel(challenge.body.transferId)).text).toBe(cancelled.text)
    expect((await user.send(body, 'key')).text).toBe(cancelled.text)
    expectProblem(await user.send(answerTo(challenge)), 'challenge_ended')
    expect(await user.debits()).toBe(0)

    const sent = await user.send(answerTo(await user.send(body)))
    expectProblem(await user.cancel(sent.body.transferId), 'not_cancellable', 'yes')
  })

  it('ends a held transfer only when the exchange agrees', async () => {
    const cancel = vi
      .fn()
      .mockResolvedValueOnce(false)
      .mockRejectedValueOnce(new Refusal('declined', 'Too late.'))
      .mockResolvedValue(true)
    const { provider, newUser } = await start({
      cancel,
      payOut: () => ({ status: 'held', reason: 'Review.' }),
    })
    const user = await newUser()
    const { transferId, cancellable } = (await user.send(transferBody())).body
    expect(cancellable).toBe(true)
    for (const reply of await atOnce(2, () => user.cancel(transferId)))
      expectProblem(reply, 'not_cancellable', 'unknown')
    for (const reply of await atOnce(2, () => user.cancel(transferId)))
      expect(reply.body.status).toBe('cancelled')
    expect(cancel).toHaveBeenCalledTimes(3)
    await expect(provider.report(transferId, { status: 'processing' })).rejects.toThrow('is cancelled')
  })
})

it('pages the history newest first, unmoved by new transfers', async () => {
  const { newUser } = await start()
  const [user, other] = [await newUser(), await newUser()]
  for (const sourceAmount of [11, 12, 13, 14]) await user.send(transferBody({ sourceAmount }))
  const amounts = ({ transfers }) => transfers.map(({ sourceAmount }) => sourceAmount)
  const first = (await user.get(FULL_PATHS.history, { limit: 2 })).body
  await user.send(transferBody())
  const cursor = historyReply.parse(first).nextCursor
  const second = (await user.get(FULL_PATHS.history, { limit: 2, cursor })).body
  expect([amounts(first), amounts(second), second.nextCursor]).toEqual([
    ['14', '13'],
    ['12', '11'],
    undefined,
  ])
  expect((await other.get(FULL_PATHS.history)).body).toEqual({ transfers: [] })
  expectProblem(await other.get(FULL_PATHS.history, { cursor }), 'invalid_request')
})
