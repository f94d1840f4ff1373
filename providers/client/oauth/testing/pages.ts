// Pages that load nothing, not even an icon.

export const escapeHtml = (text: string): string =>
  text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`)

export const page = (heading: string, content = ''): string =>
  `<!doctype html><html lang="en"><meta charset="utf-8"><link rel="icon" href="data:,">
<title>${escapeHtml(heading)}</title><main><h1>${escapeHtml(heading)}</h1>${content}</main></html>`

/** Posts to its own address. */
export const consentPage = (scope: string): string =>
  page(
    'Sign in',
    `<p>Gangway asks for: ${escapeHtml(scope)}</p>
<form method="post">
<label for="account">Account</label> <input id="account" name="account" required>
<button name="decision" value="allow">Allow</button>
<button name="decision" value="deny" formnovalidate>Deny</button>
</form>`,
  )

/** The account that allowed the sign-in, or undefined if it was denied. */
export function readConsent(body: string): string | undefined {
  const form = new URLSearchParams(body)
  return (form.get('decision') === 'allow' && form.get('account')) || undefined
}

export const html = (body: string, status = 200): Response =>
  new Response(body, { status, headers: { 'content-type': 'text/html; charset=utf-8' } })
