import { randomUUID } from 'node:crypto'
import { LOGIN, ok, reply, serve } from './server.ts'

/**
 * A basic provider that holds 500 CAD and sells ether at 4000. With no `fault` it is correct, whatever the other
 * settings: each is a choice that the protocol leaves open.
 */
export function startBasicStandIn({
  fault = '',
  alter = undefined,
  loginMethod = 'POST',
  scheme = 'Bearer',
  hasEstimate = true,
  challenged = ['/login', '/transfer'],
  challengesInARow = 1,
  onWrongCode = 'ask again',
  refusalStatus = 400,
  unknownPath = reply(404, '<h1>Not found</h1>'),
  figure = Number,
  feeOnTop = 0,
  endsOlderSessions = false,
  pay = async (_order) => ({ transactionHash: '', chainId: '' }),
} = {}) {
  const tokens = new Set()
  const challenges = new Map()
  const provider = {
    alter,
    tokens,
    cad: 500,
    payments: [],
    codeFor: (requestId) => challenges.get(requestId)?.code ?? '',
  }
  const refuse = (error) => reply(refusalStatus, { error })

  function ask(path, finish, left) {
    const requestId = randomUUID()
    const challenge = { requestId, challengeMessage: `Enter code ${left}`, challengeType: '6_digit_code' }
    // A letter, so that no guess of six digits can be right.
    challenges.set(requestId, { path, finish, left, challenge, code: `c${requestId.slice(0, 5)}` })
    return ok(challenge)
  }

  const guarded = (path, finish) =>
    challenged.includes(path) ? ask(path, finish, challengesInARow) : finish()

  function answerChallenge(path, { requestId, challengeResponse, ...original }) {
    const pending = challenges.get(requestId)
    if (pending?.path !== path) return refuse('No such challenge')
    if (fault === `needs the body on ${path}` && Object.keys(original).length === 0)
      return refuse('Fields missing')
    if (challengeResponse !== pending.code && fault !== `takes any code on ${path}`) {
      if (onWrongCode === 'ask again') return ok(pending.challenge)
      if (onWrongCode !== 'refuse') challenges.delete(requestId)
      return onWrongCode === 'ask anew' ? ask(path, pending.finish, pending.left) : refuse('Wrong code')
    }
    if (fault !== 'keeps used codes') challenges.delete(requestId)
    return pending.left > 1 ? ask(path, pending.finish, pending.left - 1) : pending.finish()
  }

  function login({ headers, body }) {
    const basic = `Basic ${btoa(`${LOGIN.username}:${LOGIN.password}`)}`
    const isRight = loginMethod === 'GET' ? headers.authorization === basic : body.password === LOGIN.password
    if (!isRight && fault !== 'takes any password') return refuse('Wrong password')
    return guarded('/login', () => {
      if (endsOlderSessions) tokens.clear()
      const token = `head.claims.${randomUUID()}`
      tokens.add(token)
      return ok({ token, userId: 7 })
    })
  }

  function isAuthorized({ headers: { authorization }, route }) {
    if (!authorization) return fault === `needs no token on ${route}`
    if (fault === 'ignores the signature') return authorization.startsWith(`${scheme} head.claims.`)
    return [...tokens].some((token) => authorization === `${scheme} ${token}`)
  }

  const routes = {
    'GET /assets': () =>
      ok({
        assets: [{ accountId: 'a1', currencySymbol: 'CAD', amount: figure(provider.cad), label: 'Savings' }],
      }),
    'GET /transfer/estimate':
      hasEstimate &&
      (({ query: { sourceAmount } }) =>
        ok({
          sourceAmount: figure(sourceAmount),
          destinationAmount: figure(sourceAmount / 4000),
          exchangeRate: figure(4000),
          networkFee: figure(5e-10),
        })),
    async 'POST /transfer'({ body }) {
      const times = { 'debits nothing': 0, 'debits twice': 2 }[fault] ?? 1
      provider.cad -= body.sourceAmount * times + feeOnTop
      provider.payments.push(body)
      return ok({ requestId: '', ...(await pay(body)) })
    },
  }

  return serve(provider, (request) => {
    const path = request.route.split(' ')[1]
    const isAnswer = 'challengeResponse' in request.body
    if (path === '/login' && isAnswer) return answerChallenge(path, request.body)
    if (request.route === `${loginMethod} /login`) return login(request)
    if (!isAnswer && !routes[request.route]) return unknownPath
    if (!isAuthorized(request)) return refuse('Invalid token')
    return isAnswer
      ? answerChallenge(path, request.body)
      : guarded(path, () => routes[request.route](request))
  })
}
