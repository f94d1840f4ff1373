import { Hono } from 'hono'
import { html } from 'hono/html'
import type { Exchange } from '../exchange/exchange.ts'
import { APPROVAL_PATH, findApproval, type Message } from '../exchange/messages.ts'
import { page, policyFor } from './page.ts'
import { problem } from './replies.ts'

const ENDINGS: Record<Exclude<Message['state'], 'waiting'>, string> = {
  used: 'Approved. You can go back to your wallet.',
  expired: 'This request has expired. Start again in your wallet.',
  blocked: 'This request was declined or cancelled. Nothing was moved.',
}

export const decisionForm = (messageId: string) => html`
  <form method="post">
    <button value="approve" formaction="${APPROVAL_PATH}/${messageId}/approve">Approve</button>
    <button value="decline" formaction="${APPROVAL_PATH}/${messageId}/decline">Decline</button>
  </form>`

/** The hosted page, and the buttons of the inbox. A message's random id stands in for a real identity check. */
export function approvalPages({ db, provider }: Exchange): Hono {
  const pages = new Hono()
  const path = `${APPROVAL_PATH}/:id{[0-9a-f-]{36}}` as const
  const notFound = () => problem(404, 'not_found', 'There is no such request.')

  pages.get(path, async (c) => {
    const found = await findApproval(db, c.req.param('id'))
    if (!found) return notFound()
    const { id, purpose, state } = found
    const action = state === 'waiting' ? decisionForm(id) : html`<p role="status">${ENDINGS[state]}</p>`
    c.header('content-security-policy', policyFor())
    return c.html(page('Confirm that it is you', html`<p class="card">${purpose}</p>${action}`))
  })

  for (const decision of ['approve', 'decline'] as const) {
    pages.post(`${path}/${decision}`, async (c) => {
      const found = await findApproval(db, c.req.param('id'))
      if (!found) return notFound()
      await provider[decision](found.challengeId)
      return c.redirect(`${APPROVAL_PATH}/${found.id}`, 303)
    })
  }

  return pages
}
