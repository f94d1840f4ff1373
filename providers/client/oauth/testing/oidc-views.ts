// Replacements for the pages of `oidc-provider`, whose own load a web font.
import { escapeHtml, page } from './pages.ts'

interface Context {
  type: string
  body: unknown
}

function show(context: Context, heading: string, content?: string): void {
  context.type = 'html'
  context.body = page(heading, content)
}

const continueButton = (form: string): string => `<button form="${form}">Continue</button>`

export const renderError = (context: Context, details: object): void =>
  show(context, 'Sign-in error', `<pre>${escapeHtml(JSON.stringify(details))}</pre>`)

export const deviceViews = {
  userCodeInputSource(context: Context, form: string, _details: unknown, error?: Error): void {
    if (error?.name === 'AbortedError') show(context, 'Sign-in denied')
    else
      show(
        context,
        error ? 'That code cannot be used' : 'Enter the code',
        form + continueButton('op.deviceInputForm'),
      )
  },
  userCodeConfirmSource(
    context: Context,
    form: string,
    _client: unknown,
    _device: unknown,
    code: string,
  ): void {
    show(
      context,
      'Check the code',
      `<p>${escapeHtml(code)}</p>${form}${continueButton('op.deviceConfirmForm')}`,
    )
  },
  successSource: (context: Context): void => show(context, 'Signed in'),
}
