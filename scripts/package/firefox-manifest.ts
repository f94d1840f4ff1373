export interface ChromeManifest {
  readonly name: string
  readonly version: string
  readonly minimum_chrome_version: string
  readonly icons: Readonly<Record<string, string>>
  readonly side_panel: { readonly default_path: string }
  readonly background: { readonly service_worker: string }
  readonly permissions: readonly string[]
}

/** The sign-in redirect URI and the place of the stored wallet both follow from it, so it must never change. */
export const FIREFOX_ID = '@gangway-wallet'

const CHROME_ONLY = ['offscreen', 'sidePanel']
/** To catch a broker's callback during sign-in. */
const FIREFOX_ONLY = ['webRequest', 'webRequestBlocking']

/** Mozilla counts all that leaves the browser, even for a host that the user chose. None of it comes to us. */
const SENT_TO_NODES_AND_PROVIDERS = ['authenticationInfo', 'financialAndPaymentInfo']

/** The one file in which the two packages differ. */
export function firefoxManifest(chrome: ChromeManifest): object {
  const { minimum_chrome_version: _, side_panel, background, permissions, ...shared } = chrome
  return {
    ...shared,
    background: { scripts: [background.service_worker] },
    sidebar_action: {
      default_panel: side_panel.default_path,
      default_title: shared.name,
      default_icon: shared.icons,
      open_at_install: false,
    },
    permissions: [...permissions.filter((name) => !CHROME_ONLY.includes(name)), ...FIREFOX_ONLY],
    browser_specific_settings: {
      gecko: {
        id: FIREFOX_ID,
        strict_min_version: '140.0',
        data_collection_permissions: { required: SENT_TO_NODES_AND_PROVIDERS },
      },
    },
  }
}
