import { createHash } from 'node:crypto'
import { html, raw } from 'hono/html'
import { EXCHANGE_NAME } from '../exchange/exchange.ts'
import { materials } from '../materials.ts'

const STYLE = materials.pageStyle()

const hashSource = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`

/** The content security policy of a page with at most this one script. */
export function policyFor(script?: string): string {
  return [
    "default-src 'none'",
    `style-src ${hashSource(STYLE)}`,
    `script-src ${script ? hashSource(script) : "'none'"}`,
    "connect-src 'self'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join('; ')
}

export function page(title: string, content: ReturnType<typeof html>) {
  return html`<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${title} · ${EXCHANGE_NAME}</title>
    <style>${raw(STYLE)}</style>
  </head>
  <body>
    <main>
      <p class="brand">${EXCHANGE_NAME}</p>
      <h1>${title}</h1>
      ${content}
    </main>
  </body>
</html>`
}
