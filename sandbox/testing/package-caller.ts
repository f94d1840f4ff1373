// Compiled against the built package. Were its types missing, the expected errors would not come.
import { type Outcome, type ProviderOptions, Refusal } from 'gangway-wallet/provider'

export const methods: ProviderOptions['signInMethods'] = [{ type: 'password' }]
// @ts-expect-error There is no such method.
export const unknownMethods: ProviderOptions['signInMethods'] = [{ type: 'magic' }]
// @ts-expect-error A sent transfer has a hash.
export const outcome: Outcome = { status: 'sent' }
// @ts-expect-error Only the kit may say this.
export const refusal = new Refusal('invalid_token', 'No.')
