interface Visit {
  /** Undefined presses "Deny". */
  readonly account?: string
  /** The visit ends, with no request, at an address that starts with this. */
  readonly stopAt?: string
}

const MAX_PAGES = 12

/** Goes through a test server's sign-in pages without a browser, and gives the last address. */
export async function visit(startUrl: string, { account, stopAt }: Visit): Promise<string> {
  const cookies = new Map<string, string>()
  let url = startUrl
  let form: URLSearchParams | undefined
  for (let pages = 0; pages < MAX_PAGES; pages++) {
    if (stopAt && url.startsWith(stopAt)) return url
    const response = await fetch(url, {
      method: form ? 'POST' : 'GET',
      body: form,
      headers: { cookie: [...cookies.values()].join('; ') },
      redirect: 'manual',
    })
    for (const line of response.headers.getSetCookie()) {
      cookies.set(line.slice(0, line.indexOf('=')), line.replace(/;.*/, ''))
    }
    const body = await response.text()
    const location = response.headers.get('location')
    if (!location && !body.includes('<form')) return url
    form = location ? undefined : fill(body, account)
    url = new URL(location ?? /<form[^>]* action="([^"]+)"/.exec(body)?.[1] ?? url, url).href
  }
  throw new Error(`The sign-in pages did not end: the last was ${url}`)
}

function fill(body: string, account: string | undefined): URLSearchParams {
  if (body.includes('name="account"')) {
    return new URLSearchParams(account ? { account, decision: 'allow' } : { decision: 'deny' })
  }
  const hidden = body.matchAll(/type="hidden" name="([^"]+)" value="([^"]*)"/g)
  return new URLSearchParams([...hidden].map(([, name = '', value = '']) => [name, value]))
}
