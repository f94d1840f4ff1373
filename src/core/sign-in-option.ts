/** One way to sign in to a provider, as the user meets it. */
export interface SignInOption {
  /** `window`: the browser's sign-in window. `approval`: a page that the user opens, here or on another device. */
  readonly kind: 'password' | 'window' | 'approval'
  /** Where what the user enters goes. */
  readonly host: string
  /** Whether the user must supply an OAuth client's id and secret. */
  readonly needsClient: boolean
  /** Whether the user can sign in for reading only. */
  readonly canLimit: boolean
}
