import { type ReactNode, useState } from 'react'
import type { AssetView } from '../../../src/api/views.ts'
import { useAllAssets } from '../../all-assets.ts'
import { Button } from '../../components/Button.tsx'
import { Picker } from '../../components/Field.tsx'
import { LongList } from '../../components/LongList.tsx'
import { AccountMark, Mark } from '../../components/Mark.tsx'
import { Waiting } from '../../components/Notice.tsx'
import { Row } from '../../components/Row.tsx'
import { TabScreen } from '../../components/Screen.tsx'
import { brief, formatValue, shorten } from '../../format.ts'
import { useFigure, useWallet } from '../../hooks.ts'
import { go, useDraft } from '../../store.ts'
import { ActivityRow } from '../activity/Activity.tsx'
import { ProviderHoldings } from '../connections/ProviderHoldings.tsx'
import { Total } from './Total.tsx'

export function Home(): ReactNode {
  const { account, networks, connections, activity } = useWallet()
  const [draft, setDraft] = useDraft('home', { networkId: '' })
  const enabled = networks.filter((network) => network.enabled)
  const networkId = enabled.find(({ id }) => id === draft.networkId)?.id ?? ''
  const open = activity.filter((item) => item.open)
  const header = (
    <>
      <h1 className="hidden">Assets</h1>
      <button type="button" className="account" onClick={() => go({ name: 'accounts' })}>
        <AccountMark address={account.address} />
        <span className="row-text">
          <strong>{account.name}</strong>
          <small>{shorten(enabled.find(({ id }) => id === networkId)?.address ?? account.address)}</small>
        </span>
      </button>
      <Picker
        label="Show network"
        value={networkId}
        options={[
          { value: '', label: 'All networks' },
          ...enabled.map(({ id, name }) => ({ value: id, label: name })),
        ]}
        onChange={(id) => setDraft({ networkId: id })}
      />
    </>
  )
  return (
    <TabScreen tab="assets" header={header}>
      <Total />
      <div className="actions">
        <Button look="main" onClick={() => go({ name: 'addFunds' })}>
          Add funds
        </Button>
        <Button onClick={() => go({ name: 'send' })}>Send</Button>
        <Button onClick={() => go({ name: 'receive' })}>Receive</Button>
      </div>
      {open.length > 0 && (
        <ul className="card under-way" aria-label="Under way">
          {open.map((item) => (
            <ActivityRow key={item.id} item={item} />
          ))}
        </ul>
      )}
      <WalletAssets networkId={networkId} />
      {connections.map((connection) => (
        <ProviderHoldings key={connection.id} connection={connection} />
      ))}
      {connections.length === 0 && (
        <section className="group">
          <h2>At providers</h2>
          <p className="muted">Connect an exchange or a bank to see that money here too.</p>
          <Button onClick={() => go({ name: 'connect' })}>Connect a provider</Button>
        </section>
      )}
    </TabScreen>
  )
}

function WalletAssets({ networkId }: { networkId: string }): ReactNode {
  const wallet = useWallet()
  const figure = useFigure()
  const networks = wallet.networks.filter(
    ({ id, enabled }) => enabled && (networkId === '' || id === networkId),
  )
  const [wantsMore, setWantsMore] = useState(false)
  const all = useAllAssets(wantsMore || networkId !== '')
  const assets = (networkId === '' && !wantsMore ? wallet.assets : (all ?? wallet.assets)).flatMap(
    (asset): AssetView | [] => {
      if (networkId === '') return asset
      const balance = asset.balances.find((other) => other.networkId === networkId)
      return balance ? { ...asset, amount: balance.amount, value: balance.value, balances: [balance] } : []
    },
  )
  const unread = networks.filter(({ updatedAt }) => updatedAt === undefined)
  const failing = networks.filter(({ problem }) => problem)
  return (
    <section className="group" aria-label="In your wallet">
      <div className="spread">
        <h2>In your wallet</h2>
        {failing.length > 0 && (
          <button type="button" className="caution small" onClick={() => go({ name: 'networks' })}>
            {failing.length === 1 ? `${failing[0]?.name} is` : `${failing.length} networks are`} not answering
          </button>
        )}
      </div>
      <LongList
        items={assets}
        count={networkId === '' ? wallet.assetCount : assets.length}
        onMore={() => setWantsMore(true)}
        row={(asset) => (
          <Row
            key={asset.key}
            mark={<Mark name={asset.symbol} icon={asset.icon} isPlain={!asset.isListed} />}
            title={asset.name}
            subtitle={
              <>
                {asset.balances.some(({ stale }) => stale) && <span className="caution">Stale · </span>}
                {!asset.isListed && 'Not listed · '}
                {asset.balances.map(({ networkName }) => networkName).join(', ')}
              </>
            }
            figure={asset.worthless ? 'No value' : figure(formatValue(asset.value, wallet.currency))}
            subfigure={figure(brief(asset))}
            onClick={() => go({ name: 'asset', id: asset.key })}
          />
        )}
      />
      {assets.length === 0 &&
        (!all || unread.some(({ problem }) => !problem) ? (
          <Waiting>Reading your balances…</Waiting>
        ) : (
          <p className="muted">{emptyText(networks.length, unread.length)}</p>
        ))}
      <div className="actions">
        <Button look="link" onClick={() => go({ name: 'tokens' })}>
          Tokens
        </Button>
        <Button look="link" onClick={() => go({ name: 'nfts' })}>
          NFTs
        </Button>
        <Button look="link" onClick={() => go({ name: 'allowances' })}>
          Allowances
        </Button>
      </div>
    </section>
  )
}

function emptyText(networks: number, unread: number): string {
  if (networks === 0) return 'No network is switched on.'
  if (unread === networks) return 'Your balances could not be read. Your money is not affected.'
  return unread > 0 ? 'Nothing on the networks that answered.' : 'Nothing here yet. Add funds to begin.'
}
