// The content script. It passes a page's calls to the worker, and wakes the worker only for a page that asks.
import { MAX_REQUEST_LENGTH, NUDGE, type PageMessage, type PageReply } from '../api/page.ts'
import { type Asked, emit, listen, type Ticket, TO_BRIDGE, TO_PROVIDER } from './channel.ts'
import { doubtChain, knownChain, learnChain, presetChain } from './known-chain.ts'

/** The polyfill is larger than the whole budget for a page. */
declare const chrome: {
  runtime: {
    sendMessage(message: PageMessage): Promise<PageReply | undefined>
    onMessage: {
      addListener(listener: (message: unknown, sender: unknown, reply: (ids: string[]) => void) => void): void
    }
  }
}

const MAX_TRIES = 4
const MAX_OPEN_CALLS = 500
const ASKS_FOR_CHAIN = /^\{"method":"eth_chainId"(?:,"params":\[\])?\}$/

/** The page's ticket for each call that has no outcome yet. */
const tickets = new Map<string, Ticket>()
const waiting = new Set<string>()
let firstState: Promise<void> | undefined
let stateReads = 0

/** A worker that stops drops its messages. Sending one again is safe, since a call is known by its id. */
async function send(message: PageMessage): Promise<PageReply | undefined> {
  const learn = learnChain()
  for (let tries = 0; tries < MAX_TRIES; tries += 1) {
    try {
      const reply = await chrome.runtime.sendMessage(message)
      learn(reply?.state?.chainId)
      if (reply) return reply
    } catch {}
  }
  return undefined
}

function tell(id: string, { outcome, state }: PageReply): void {
  const ticket = outcome && tickets.get(id)
  if (outcome) {
    tickets.delete(id)
    waiting.delete(id)
  }
  // Two collections can cross, and both bring the outcome. The page gets the first.
  emit(TO_PROVIDER, { ticket, outcome: ticket === undefined ? undefined : outcome, state })
}

const fail = (id: string, code: number, message: string): void =>
  tell(id, { outcome: { error: { code, message } } })

async function readState(): Promise<void> {
  stateReads += 1
  tell('', (await send({ page: 'state', preset: presetChain() })) ?? {})
  stateReads -= 1
}

async function collect(id: string): Promise<void> {
  tell(id, (await send({ page: 'collect', id })) ?? {})
}

async function call(ticket: Ticket, text: string): Promise<void> {
  const id = crypto.getRandomValues(new Uint32Array(4)).join('-')
  const hasGesture = navigator.userActivation?.isActive === true
  tickets.set(id, ticket)
  const result = ASKS_FOR_CHAIN.test(text) && knownChain()
  if (result) {
    // The worker is asked all the same. If it knows better, the page hears `chainChanged`.
    if (stateReads === 0) void readState()
    return tell(id, { outcome: { result } })
  }
  if (text.length > MAX_REQUEST_LENGTH) return fail(id, -32005, 'A request has at most 128 kB.')
  if (tickets.size > MAX_OPEN_CALLS) return fail(id, -32005, 'Too many requests are open.')
  // These can change the state, and a change is told only against what was there before.
  if (text.includes('"wallet_')) await firstState
  const reply = await send({ page: 'call', id, text, hasGesture })
  if (!reply) return fail(id, 4900, 'Gangway does not answer. Reload the page.')
  tell(id, reply)
  if (reply.outcome) return
  waiting.add(id)
  // Its nudge may have come before this reply.
  await collect(id)
}

function catchUp(): void {
  doubtChain()
  if (!firstState) return
  void readState()
  for (const id of waiting) void collect(id)
}

listen<Asked>(TO_BRIDGE, ({ ticket, call: text }) => {
  firstState ??= readState()
  if (ticket !== undefined && typeof text === 'string') void call(ticket, text)
})

chrome.runtime.onMessage.addListener((message, _sender, reply) => {
  if (message !== NUDGE) return
  reply([...tickets.keys()])
  catchUp()
})

// A page that was kept for the Back button heard nothing meanwhile.
window.addEventListener('pageshow', ({ persisted }) => persisted && catchUp())
