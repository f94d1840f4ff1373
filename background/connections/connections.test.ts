import { expect, it } from 'vitest'
import { challenge, reply } from '../../providers/testing/minimal-provider.ts'
import { chainForSuite, connectionTo, providerOn, signIn, walletOn } from '../testing/test-world.ts'

const chain = chainForSuite()

async function start() {
  const [{ wallet }, provider] = await Promise.all([walletOn(chain), providerOn(chain)])
  return { wallet, provider, connection: () => connectionTo(wallet, provider) }
}

const everythingStored = (wallet) => [...wallet.session.values(), ...wallet.local.values()].join()

function askTwiceAtLogin(provider) {
  provider.routes['POST /api/v1/login'] = ({ body }) => {
    if (!body.requestId) return challenge('first')
    return body.requestId === 'first'
      ? challenge('second', 'Which city?', '')
      : { token: provider.token, userId: 'u' }
  }
}

it('signs in through two challenges and a stop, and then holds no password', async () => {
  const { wallet, provider, connection } = await start()
  askTwiceAtLogin(provider)
  await signIn(wallet, provider)
  wallet.stopWorker()
  await wallet.ask('answerSignIn', { response: '123 456' })
  expect(wallet.view().signIn.prompt).toEqual({ type: 'text', message: 'Which city?' })
  await wallet.ask('answerSignIn', { response: 'Oslo' })
  expect(connection()).toMatchObject({
    signedIn: true,
    holdings: [{ symbol: 'CAD', amount: '500', value: '312.5' }],
  })
  expect(everythingStored(wallet)).not.toMatch(/correct horse|token-1/)
})

it('forgets a waiting sign-in’s password at the lock', async () => {
  const { wallet, provider } = await start()
  askTwiceAtLogin(provider)
  await signIn(wallet, provider)
  expect(everythingStored(wallet)).toContain('correct horse')
  await wallet.ask('lock')
  expect(everythingStored(wallet)).not.toContain('correct horse')
})

it('holds several providers and users, each once, and disconnects one', async () => {
  const { wallet, provider, connection } = await start()
  const other = await providerOn(chain)
  await signIn(wallet, provider)
  await signIn(wallet, provider, { url: ` ${provider.url.slice('http://'.length)}/api/v1/login ` })
  await signIn(wallet, other)
  await signIn(wallet, other, { username: 'partner' })
  expect(wallet.view().total.atProviders).toBe('937.5')
  await wallet.ask('disconnect', { id: connection().id })
  expect(wallet.view().total.atProviders).toBe('625')
})

it('keeps the last balances, marked stale, when the token expires', async () => {
  const { wallet, provider, connection } = await start()
  await signIn(wallet, provider)
  provider.token = 'token-2'
  await wallet.ask('refresh')
  expect(connection()).toMatchObject({ signedIn: false, holdings: [{ amount: '500' }] })
  expect(wallet.view().total.stale).toEqual(['Bank'])
  await signIn(wallet, provider, { id: connection().id })
  expect(wallet.view().total.stale).toEqual([])
})

it('does not poll a provider that asks before it shows balances', async () => {
  const { wallet, provider, connection } = await start()
  provider.routes['POST /api/v1/assets'] = provider.routes['GET /api/v1/assets']
  provider.routes['GET /api/v1/assets'] = () => challenge('a-1')
  await signIn(wallet, provider)
  await wallet.ask('refresh')
  expect(wallet.view().total.leftOut).toEqual(['Bank'])
  await wallet.ask('answerHoldings', { id: connection().id, response: '123456' })
  wallet.passMinutes(2)
  await wallet.ask('tick')
  expect(connection().holdings).toHaveLength(1)
  expect(provider.calls('assets').map(({ method }) => method)).toEqual(['GET', 'POST'])
})

it('backs off from a provider that says 429', async () => {
  const { wallet, provider } = await start()
  provider.routes['GET /api/v1/assets'] = () => reply(429, '')
  await signIn(wallet, provider)
  const callsAfter = async (minutes) => {
    wallet.passMinutes(minutes)
    await wallet.ask('tick')
    return provider.calls('assets').length
  }
  expect([await callsAfter(0), await callsAfter(1), await callsAfter(1), await callsAfter(1)]).toEqual([
    1, 2, 2, 3,
  ])
})

it('keeps test mode and the real world apart', async () => {
  const { wallet, provider } = await start()
  await signIn(wallet, provider)
  await expect(signIn(wallet, provider, { url: 'exchange.example' })).rejects.toThrow(
    'only to providers on this computer',
  )
  await expect(wallet.ask('enterTestMode', { url: 'sandbox.example' })).rejects.toThrow(
    'runs on this computer',
  )
  expect(wallet.requests.filter(({ url }) => !url.startsWith('http://'))).toEqual([])
  await wallet.ask('leaveTestMode')
  expect(wallet.view().connections).toEqual([])
  await expect(wallet.ask('enterTestMode', { url: provider.url })).rejects.toThrow('not a Gangway sandbox')
})
