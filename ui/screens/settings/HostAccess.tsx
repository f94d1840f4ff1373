import { type ReactNode, useEffect, useState } from 'react'
import browser from 'webextension-polyfill'
import { Button } from '../../components/Button.tsx'
import { Notice } from '../../components/Notice.tsx'

function wanted(): { origins: string[] } {
  const { host_permissions = [], content_scripts = [] } = browser.runtime.getManifest()
  return { origins: [...host_permissions, ...content_scripts.flatMap(({ matches }) => matches)] }
}

/** Both browsers let the user take an extension's access to sites away. */
export function HostAccess(): ReactNode {
  const [hasAccess, setHasAccess] = useState(true)
  useEffect(() => {
    const { permissions, runtime } = browser
    const events = [permissions.onAdded, permissions.onRemoved]
    const origins = runtime.getManifest().host_permissions
    const check = (): void => void permissions.contains({ origins }).then(setHasAccess)
    check()
    for (const event of events) event.addListener(check)
    return () => {
      for (const event of events) event.removeListener(check)
    }
  }, [])
  if (hasAccess) return null
  return (
    <Notice tone="warning" title="Access to sites is off">
      <p>
        The browser keeps Gangway from nodes, providers and dapps, so balances grow old and payments wait.
        Your money is untouched.
      </p>
      <Button look="link" onClick={() => browser.permissions.request(wanted())}>
        Allow access
      </Button>
    </Notice>
  )
}
