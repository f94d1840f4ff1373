import type { ReactNode } from 'react'
import { useAllAssets } from '../../all-assets.ts'
import { Button } from '../../components/Button.tsx'
import { Row } from '../../components/Row.tsx'
import { Gone, Reading, Screen } from '../../components/Screen.tsx'
import { brief, exact, formatValue } from '../../format.ts'
import { useFigure, useWallet } from '../../hooks.ts'
import { go } from '../../store.ts'
import { startSend } from '../send/draft.ts'
import { ActionRows } from './FamilyForms.tsx'

export function Asset({ id }: { id: string }): ReactNode {
  const { assets, currency } = useWallet()
  const figure = useFigure()
  const known = assets.find(({ key }) => key === id)
  const all = useAllAssets(!known)
  const asset = known ?? all?.find(({ key }) => key === id)
  if (!asset) return all ? <Gone what="asset" /> : <Reading title="Asset" />
  const { symbol } = asset
  return (
    <Screen title={asset.name} footer={<Button onClick={() => go({ name: 'receive' })}>Receive</Button>}>
      <div>
        <p className="total-figure">{figure(brief(asset))}</p>
        <p className="muted">
          {asset.worthless ? 'Test coins are worth nothing.' : figure(formatValue(asset.value, currency))}
        </p>
      </div>
      {!asset.isListed && (
        <small className="caution">Gangway does not list this token, so its name is its own claim.</small>
      )}
      <section className="group">
        <h2>By network</h2>
        <ul>
          {asset.balances.map(({ assetId, networkName, amount, spendable, stale }) => (
            <Row
              key={assetId}
              title={networkName}
              subtitle={`${stale ? 'Stale · ' : ''}${figure(exact({ amount, symbol }))}`}
              note={
                spendable &&
                `${figure(exact({ amount: spendable, symbol }))} can be spent. The rest is locked or reserved.`
              }
              control={
                <Button
                  look="link"
                  aria-label={`Send from ${networkName}`}
                  onClick={() => startSend(assetId)}
                >
                  Send
                </Button>
              }
            />
          ))}
        </ul>
      </section>
      {asset.balances.map(({ networkId }) => (
        <ActionRows key={networkId} networkId={networkId} />
      ))}
    </Screen>
  )
}
