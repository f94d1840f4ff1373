import type { ReactNode } from 'react'
import { Icon } from '../../components/Icon.tsx'
import { formatFew, formatValue } from '../../format.ts'
import { useAction, useFigure, useWallet } from '../../hooks.ts'
import { go } from '../../store.ts'
import { ask } from '../../worker.ts'

export function Total(): ReactNode {
  const { total, currency, hidesBalances } = useWallet()
  const figure = useFigure()
  const money = (value: string | undefined): string => figure(formatValue(value, currency))
  const action = useAction()
  const shares = [
    { name: 'wallet', size: Number(total.inWallet ?? 0) },
    { name: 'providers', size: Number(total.atProviders ?? 0) },
  ].filter(({ size }) => size > 0)
  return (
    <section className="total" aria-label="Total">
      <div className="spread total-head">
        <p className={total.all ? 'total-figure' : 'total-figure muted'}>{money(total.all)}</p>
        <button
          type="button"
          className="icon-button muted"
          aria-label="Hide balances"
          aria-pressed={hidesBalances}
          onClick={() => ask('setDisplay', { hidesBalances: !hidesBalances })}
        >
          <Icon name="eye" />
        </button>
        <button
          type="button"
          className="icon-button muted"
          aria-label="Over time"
          onClick={() => go({ name: 'chart' })}
        >
          <Icon name="chart" />
        </button>
        {total.loading ? (
          <span className="spinner" role="status" aria-label="Still loading" />
        ) : (
          <button
            type="button"
            className="icon-button muted"
            aria-label="Refresh"
            onClick={() => action.run(() => ask('refresh', { skipsHistory: true }))}
          >
            <Icon name="refresh" />
          </button>
        )}
      </div>
      <div className={shares.length > 0 ? 'split' : 'split none'}>
        {shares.map(({ name, size }) => (
          <span key={name} className={name} style={{ flexGrow: size * 100 }} />
        ))}
      </div>
      <div className="spread">
        <small>In your wallet {money(total.inWallet)}</small>
        <small>At providers {money(total.atProviders)}</small>
      </div>
      {total.stale.length > 0 && (
        <small className="caution">Uses the last known values from {formatFew(total.stale)}.</small>
      )}
      {total.leftOut.length > 0 && !total.loading && (
        <small className="caution">
          Leaves out {formatFew(total.leftOut)}: no balance or price is known.
        </small>
      )}
    </section>
  )
}
