import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { html, raw } from 'hono/html'
import type { Message } from '../exchange/challenges.ts'
import { EXCHANGE_NAME } from '../exchange/exchange.ts'
import type { Login } from '../exchange/users.ts'

const STYLE = readFileSync(new URL('./inbox.css', import.meta.url), 'utf8')

// The list is swapped only when it has changed: a reload would clear a code that is being copied.
const REFRESH = `
setInterval(async () => {
  const text = await fetch(location.href).then((reply) => reply.text()).catch(() => '')
  const fresh = new DOMParser().parseFromString(text, 'text/html').getElementById('messages')
  const shown = document.getElementById('messages')
  document.getElementById('offline').hidden = fresh !== null
  if (fresh && fresh.innerHTML !== shown.innerHTML) shown.replaceChildren(...fresh.childNodes)
}, 1000)`

const hashSource = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`

export const INBOX_POLICY = [
  "default-src 'none'",
  `style-src ${hashSource(STYLE)}`,
  `script-src ${hashSource(REFRESH)}`,
  "connect-src 'self'",
  "frame-ancestors 'none'",
].join('; ')

const STATES: Record<Message['state'], string> = {
  waiting: 'Not used yet',
  used: 'Used',
  expired: 'Expired',
  blocked: 'Too many wrong codes',
}

interface InboxView {
  readonly exchangeUrl: string
  readonly login: Login
  readonly messages: readonly Message[]
}

export function inboxPage({ exchangeUrl, login, messages }: InboxView) {
  const list =
    messages.length > 0
      ? html`<ol>${messages.map(messageCard)}</ol>`
      : html`<p class="card muted">No messages yet. A code arrives when you sign in or confirm a transfer.</p>`
  return html`<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Inbox · ${EXCHANGE_NAME}</title>
    <style>${raw(STYLE)}</style>
  </head>
  <body>
    <main>
      <p class="brand">${EXCHANGE_NAME}</p>
      <h1>Inbox</h1>
      <p class="muted">The codes that a real exchange would email to you. None of this money is real.</p>
      <dl class="card">
        <div><dt>Sandbox address</dt><dd><code>${exchangeUrl}</code></dd></div>
        <div><dt>Username</dt><dd><code>${login.username}</code></dd></div>
        <div><dt>Password</dt><dd><code>${login.password}</code></dd></div>
      </dl>
      <h2>Messages</h2>
      <p id="offline" class="muted" hidden>The sandbox is not answering. These messages may be out of date.</p>
      <div id="messages" aria-live="polite">${list}</div>
    </main>
    <script>${raw(REFRESH)}</script>
  </body>
</html>`
}

function messageCard({ code, username, purpose, sentAt, state }: Message) {
  const time = html`<time datetime="${sentAt.toISOString()}">${sentAt.toLocaleTimeString()}</time>`
  return html`
    <li class="card ${state}">
      <div>
        <p>${purpose}</p>
        <p class="muted">${time} · To ${username} · ${STATES[state]}</p>
      </div>
      <code>${code}</code>
    </li>`
}
