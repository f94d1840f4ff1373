import { type ReactNode, useMemo } from 'react'
import { Button } from '../../components/Button.tsx'
import { Picker, Switch } from '../../components/Field.tsx'
import { ProblemNotice } from '../../components/Notice.tsx'
import { Row } from '../../components/Row.tsx'
import { TabScreen } from '../../components/Screen.tsx'
import { currencyName } from '../../format.ts'
import { useAction, useWallet } from '../../hooks.ts'
import { go, goHome, jump } from '../../store.ts'
import { isPopup } from '../../window.ts'
import { ask, openInTab } from '../../worker.ts'
import { HostAccess } from './HostAccess.tsx'
import { hasSidePanel, openInPanel } from './side-panel.ts'

const CURRENCIES =
  'USD CAD EUR GBP AUD BRL CHF CNY CZK DKK HKD IDR ILS INR JPY KRW MXN NGN NOK NZD PHP PLN SEK SGD THB TRY UAH ZAR'

const AUTO_LOCKS = [
  { value: '1', label: '1 minute' },
  { value: '5', label: '5 minutes' },
  { value: '15', label: '15 minutes' },
  { value: '60', label: '1 hour' },
  { value: '480', label: '8 hours' },
]

const countOn = (items: readonly { enabled: boolean }[]): string =>
  `${items.filter(({ enabled }) => enabled).length} of ${items.length} on`

export function Settings(): ReactNode {
  const {
    currency,
    autoLockMinutes,
    networks,
    priceSources,
    connections,
    accounts,
    testMode,
    sites,
    phishingList,
    contacts,
    notifies,
    historyHosts,
  } = useWallet()
  const action = useAction()
  const currencies = useMemo(
    () => CURRENCIES.split(' ').map((code) => ({ value: code, label: `${code} · ${currencyName(code)}` })),
    [],
  )
  const lock = () => action.run(() => ask('lock', {}).then(() => goHome()))
  return (
    <TabScreen tab="settings" footer={<Button onClick={lock}>Lock now</Button>}>
      <ProblemNotice problem={action.problem} />
      <HostAccess />
      <ul>
        <Row
          title="Currency"
          control={
            <Picker
              label="Currency"
              value={currency}
              options={currencies}
              onChange={(code) => action.run(() => ask('setCurrency', { currency: code }))}
            >
              {currency}
            </Picker>
          }
        />
        <Row
          title="Lock when idle for"
          control={
            <Picker
              label="Lock when idle for"
              value={`${autoLockMinutes}`}
              options={AUTO_LOCKS}
              onChange={(minutes) => action.run(() => ask('setAutoLock', { minutes: Number(minutes) }))}
            />
          }
        />
        <Row
          title="Notifications"
          control={
            <Switch
              label="Notifications"
              on={notifies}
              onChange={(on) => action.run(() => ask('setDisplay', { notifies: on }))}
            />
          }
        />
        <Row title="Accounts" subfigure={`${accounts.length}`} onClick={() => go({ name: 'accounts' })} />
        <Row title="Address book" subfigure={`${contacts.length}`} onClick={() => go({ name: 'contacts' })} />
        <Row title="Password and recovery" onClick={() => go({ name: 'security' })} />
        <Row title="Backup" onClick={() => go({ name: 'backup' })} />
        <Row title="Connected sites" subfigure={`${sites.length}`} onClick={() => go({ name: 'sites' })} />
        <Row title="Test mode" subfigure={testMode ? 'On' : 'Off'} onClick={() => go({ name: 'testMode' })} />
        {isPopup() && hasSidePanel() && (
          <Row title="Open in the side panel" onClick={() => action.run(openInPanel)} />
        )}
        {isPopup() && <Row title="Open in a tab" onClick={() => action.run(openInTab)} />}
      </ul>
      <section className="group">
        <h2>Hosts that Gangway talks to</h2>
        <ul>
          <Row title="Networks" subfigure={countOn(networks)} onClick={() => go({ name: 'networks' })} />
          <Row
            title="Price sources"
            subfigure={countOn(priceSources)}
            onClick={() => go({ name: 'priceSources' })}
          />
          <Row
            title="Phishing list"
            subfigure={phishingList.enabled ? 'On' : 'Off'}
            onClick={() => go({ name: 'phishingList' })}
          />
          <Row
            title="Providers"
            subfigure={`${connections.length}`}
            onClick={() => jump({ name: 'providers' })}
          />
          <Row
            title="Older history"
            subfigure={historyHosts.length > 0 ? 'On' : 'Off'}
            onClick={() => go({ name: 'explorers' })}
          />
          <Row title="Every host, and what it learns" onClick={() => go({ name: 'hosts' })} />
        </ul>
      </section>
      <small className="centred">
        <a href="/licenses/third-party.txt" target="_blank" rel="noreferrer">
          Licences of the software in Gangway
        </a>
      </small>
    </TabScreen>
  )
}
