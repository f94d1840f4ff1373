import { randomUUID } from 'node:crypto'
import { formatEther, parseEther } from 'viem'
import { LOGIN, ok, reply, serve } from './server.ts'

const ETHER = 'eip155:31337/slip44:60'

const problem = (status, code) =>
  reply(
    status,
    { title: 'Refused', status, detail: 'That cannot be done.', code, moneyMoved: 'no' },
    { 'content-type': 'application/problem+json' },
  )

/**
 * A full provider that holds 500 CAD and sells ether at 4000, with no fees. It shares no code with the server
 * kit. With no `fault` it is correct. Its clock moves only through `pass`.
 */
export function startFullStandIn({
  fault = '',
  alter = undefined,
  challenged = ['/login', '/transfer'],
  steps = ['6_digit_code'],
  signInMethods = [{ type: 'password' }],
  extras = ['history', 'cancel', 'logout'],
  route = {},
  cad = 500,
  payoutSeconds = 0,
  pay = async (_record) => `0x${'ab'.repeat(32)}`,
} = {}) {
  const [tokens, challenges, quotes, keys, transfers] = [new Set(), new Map(), new Map(), new Map(), []]
  let now = Date.parse('2026-01-01T00:00:00Z')
  const after = (seconds) => new Date(now + seconds * 1000).toISOString()
  const provider = {
    alter,
    tokens,
    transfers,
    cad,
    payments: [],
    codeFor: (requestId) => challenges.get(requestId)?.code ?? '',
    pass(milliseconds) {
      now += milliseconds
    },
  }

  function ask(path, finish, [challengeType, ...rest] = steps, record = undefined) {
    const requestId = randomUUID()
    const kind = challengeType === '6_digit_code' ? { attemptsLeft: 3 } : { pollSeconds: 2 }
    const challenge = {
      requestId,
      challengeMessage: 'Confirm it',
      challengeType,
      expiresAt: after(600),
      ...kind,
    }
    if (record) record.challenge = Object.assign(challenge, { transferId: record.transferId })
    const code = `c${requestId.slice(0, 5)}`
    challenges.set(requestId, { path, finish, rest, record, challenge, code, approvedAt: now + 5000 })
    return ok(challenge)
  }

  function answerChallenge(path, { requestId, challengeResponse, ...original }) {
    const pending = challenges.get(requestId)
    if (pending?.path !== path) return problem(400, 'challenge_ended')
    if (fault === `needs the body on ${path}` && Object.keys(original).length === 0) {
      return problem(400, 'invalid_request')
    }
    const { challenge, finish, rest, record } = pending
    if (challenge.pollSeconds) {
      if (now < pending.approvedAt) return ok(challenge)
    } else if (challengeResponse !== pending.code && fault !== `takes any code on ${path}`) {
      if (fault !== `counts no attempts on ${path}`) challenge.attemptsLeft -= 1
      return ok({ ...challenge, rejection: 'That code is wrong.' })
    }
    if (fault !== `keeps used codes on ${path}`) challenges.delete(requestId)
    return rest.length > 0 ? ask(path, finish, rest, record) : finish()
  }

  const guarded = (path, finish, record) =>
    challenged.includes(path) ? ask(path, finish, steps, record) : finish()

  function price({ sourceAmount, destinationAmount, destinationAddress, asset = ETHER }) {
    if (!sourceAmount === !destinationAmount) return problem(400, 'invalid_request')
    if (asset !== ETHER) return problem(422, 'unknown_route')
    if (!destinationAddress.startsWith('0x') && fault !== 'quotes any address')
      return problem(422, 'invalid_address')
    const debit = String(sourceAmount ?? formatEther(parseEther(destinationAmount) * 4000n))
    if (debit < 5 && fault !== 'ignores the minimum') return problem(422, 'amount_out_of_range')
    if (debit > provider.cad) return problem(422, 'insufficient_funds')
    return ok({ sourceAmount: debit, destinationAmount: formatEther(parseEther(debit) / 4000n) })
  }

  function estimate({ query }) {
    const priced = price(query)
    if (priced.status !== 200 || !query.asset) return priced
    const quote = {
      ...priced.body,
      quoteId: randomUUID(),
      expiresAt: after(30),
      expiresInSeconds: 30,
      asset: ETHER,
      destinationAddress: query.destinationAddress,
      totalDebit: priced.body.sourceAmount,
      netReceived: priced.body.destinationAmount,
      fees: [{ kind: 'provider', amount: '0', currencySymbol: 'CAD' }],
    }
    quotes.set(quote.quoteId, { ...quote })
    return ok(quote)
  }

  function redeem(body, key) {
    const quote = quotes.get(body.quoteId)
    if (!quote) return fault === 'needs a quote' ? problem(400, 'invalid_request') : price(body)
    if (quote.usedBy && quote.usedBy !== key && fault !== 'reuses quotes') return problem(410, 'quote_used')
    if (!quote.usedBy && Date.parse(quote.expiresAt) <= now && fault !== 'honours expired quotes') {
      return problem(410, 'quote_expired')
    }
    if (quote.totalDebit !== body.sourceAmount && fault !== 'binds no quote')
      return problem(422, 'quote_mismatch')
    quote.usedBy = key
    return ok(quote)
  }

  function show(record) {
    if (record.status === 'processing' && now >= record.dueAt) record.status = 'sent'
    const { dueAt, hash, ...shown } = record
    return { ...shown, transactionHash: record.status === 'sent' ? hash : '' }
  }

  async function payOut(record) {
    Object.assign(record, { status: 'processing', cancellable: false, challenge: undefined })
    provider.cad -= Number(record.sourceAmount) + (fault === 'adds a fee on top' ? 1 : 0)
    provider.payments.push(record)
    Object.assign(record, { hash: await pay(record), dueAt: now + payoutSeconds * 1000 })
    return ok(show(record))
  }

  function repeat({ request, record, refusal }, body) {
    if (request !== JSON.stringify(body) && fault !== 'compares no bodies')
      return problem(422, 'idempotency_mismatch')
    if (refusal) return refusal
    if (record.challenge) return ok(record.challenge)
    if (!record.hash) return problem(409, 'in_progress')
    return fault === 'pays a repeat' && request === JSON.stringify(body) ? payOut(record) : ok(show(record))
  }

  function transfer({ body, headers: { 'idempotency-key': key } }) {
    if (!key && fault === 'needs a key') return problem(400, 'invalid_request')
    const known = keys.get(key)
    const isMissed = fault === 'races' && known?.record.challenge && body.quoteId
    if (known && !isMissed) return repeat(known, body)
    const terms = redeem(body, key)
    const transferId = randomUUID()
    const record = { ...body, sourceAmount: String(body.sourceAmount), transferId, requestId: transferId }
    Object.assign(record, { createdAt: after(transfers.length), status: 'failed', cancellable: false })
    const refusal = terms.status === 200 ? undefined : terms
    const isForgotten = refusal
      ? fault === 'forgets refusals'
      : fault === 'keys only quoted orders' && !body.quoteId
    if (key && !isForgotten) keys.set(key, { request: JSON.stringify(body), record, refusal })
    transfers.unshift(record)
    if (refusal) return refusal
    const { destinationAmount } = terms.body
    Object.assign(record, { destinationAmount, asset: ETHER, status: 'waiting_for_user', cancellable: true })
    return guarded('/transfer', () => payOut(record), record)
  }

  function cancel(record) {
    const isRepeat = record.status === 'cancelled' && fault !== 'cancels only once'
    if (!record.cancellable && !isRepeat) {
      return fault === 'cancels sent transfers' ? ok(show(record)) : problem(409, 'not_cancellable')
    }
    challenges.delete(record.challenge?.requestId)
    return ok(show(Object.assign(record, { status: 'cancelled', cancellable: false, challenge: undefined })))
  }

  const way = { sourceCurrencySymbol: 'CAD', destinationCurrencySymbol: 'ETH', asset: ETHER, minimum: '5' }
  const reads = {
    'GET /me': () => ok({ userId: 'u1' }),
    'GET /assets': () =>
      ok({ assets: [{ accountId: 'a1', currencySymbol: 'CAD', amount: String(provider.cad) }] }),
    'GET /routes': () => ok({ routes: [{ ...way, precision: 2, networkFee: '0', tag: 'none', ...route }] }),
    'GET /transfer/estimate': estimate,
    'GET /transfers'({ query: { cursor = 0, limit = 20 } }) {
      const start = fault === 'ignores the cursor' ? 0 : Number(cursor)
      const end = start + Number(limit)
      return ok({
        transfers: transfers.slice(start, end).map(show),
        nextCursor: transfers[end] ? `${end}` : null,
      })
    },
  }

  function answerUser(request, token) {
    const path = request.route.split(' ')[1]
    if ('challengeResponse' in request.body) return answerChallenge(path, request.body)
    if (reads[request.route]) return guarded(path, () => reads[request.route](request))
    if (request.route === 'POST /transfer') return transfer(request)
    if (request.route === 'POST /logout') {
      if (fault !== 'keeps tokens after logout') tokens.delete(token)
      return reply(204, '')
    }
    const [, , id, last] = path.split('/')
    const record = id === 'by-key' ? keys.get(last)?.record : transfers.find((one) => one.transferId === id)
    if (!record) return problem(404, 'not_found')
    return last === 'cancel' ? cancel(record) : ok(show(record))
  }

  function issueToken() {
    const token = randomUUID()
    tokens.add(token)
    return ok({ token, userId: 'u1' })
  }

  return serve(provider, (request) => {
    if (request.path === '/.well-known/offchain-provider') {
      const features = ['routes', 'quotes', 'idempotency', 'status', ...extras]
      return ok({
        name: 'Stand-in',
        apiUrl: provider.url,
        signInMethods,
        features,
        idempotencyRetentionHours: 24,
      })
    }
    if (request.route === 'POST /login') {
      if ('challengeResponse' in request.body) return answerChallenge('/login', request.body)
      const isRight = request.body.password === LOGIN.password || fault === 'takes any password'
      return isRight ? guarded('/login', issueToken) : problem(401, 'wrong_credentials')
    }
    const token = request.headers.authorization?.replace(/^Bearer /, '')
    const isExcused = token ? fault === 'takes any token' : fault === `needs no token on ${request.route}`
    return tokens.has(token) || isExcused ? answerUser(request, token) : problem(401, 'invalid_token')
  })
}
