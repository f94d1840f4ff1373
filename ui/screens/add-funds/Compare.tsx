import type { ReactNode } from 'react'
import type { RouteView } from '../../../src/api/activity.ts'
import { AmountCard } from '../../components/AmountCard.tsx'
import { Button } from '../../components/Button.tsx'
import { Picker } from '../../components/Field.tsx'
import { ProblemNotice, Waiting } from '../../components/Notice.tsx'
import { Empty, Screen } from '../../components/Screen.tsx'
import { formatValue, providerLabel, roughCost } from '../../format.ts'
import { useQuery, useWallet } from '../../hooks.ts'
import { useDraft } from '../../store.ts'
import { decimalComma } from '../../typed-number.ts'
import { ask } from '../../worker.ts'
import { COMPARE_DRAFT, startRoute } from './draft.ts'

/** Prices are asked for only on the button: each comparison makes several requests to every provider. */
export function Compare(): ReactNode {
  const { destinations, account } = useWallet()
  const symbols = [...new Set(destinations.map(({ symbol }) => symbol))]
  const [draft, setDraft] = useDraft(COMPARE_DRAFT, { amount: '', symbol: '', isAsked: false })
  const { amount, isAsked } = draft
  const symbol = symbols.find((other) => other === draft.symbol) ?? symbols[0] ?? ''
  const load = () => ask('compareRoutes', { symbol, amount, decimalComma })
  const query = useQuery(isAsked ? JSON.stringify([symbol, amount, account.id]) : undefined, load)
  const routes = query.loading ? undefined : query.value
  return (
    <Screen
      title="Compare routes"
      onSubmit={() => (isAsked ? query.run(load) : setDraft({ isAsked: true }))}
      footer={
        <Button type="submit" look={routes ? 'plain' : 'main'} busy={query.loading}>
          {routes ? 'Compare again' : 'Compare'}
        </Button>
      }
    >
      <AmountCard
        heading={`I want in ${account.name}`}
        label="Amount wanted"
        amount={amount}
        autoFocus={!isAsked}
        onChange={(typed) => setDraft({ amount: typed, isAsked: false })}
        picker={
          <Picker
            label="Coin"
            value={symbol}
            options={symbols.map((value) => ({ value, label: value }))}
            onChange={(next) => setDraft({ symbol: next, isAsked: false })}
          />
        }
        note="Each route’s total cost includes every fee"
      />
      {query.loading && <Waiting>Asking your providers for prices…</Waiting>}
      <ProblemNotice problem={query.problem} />
      {routes?.length === 0 && (
        <Empty title={`No route to ${symbol}`}>
          None of your providers that can withdraw holds anything that it sends as {symbol}.
        </Empty>
      )}
      <ol className="routes" aria-label="Routes">
        {routes?.map((route, place) => (
          <RouteRow
            key={JSON.stringify(route.form)}
            route={route}
            isCheapest={place === 0 && route.cost?.value !== undefined}
          />
        ))}
      </ol>
    </Screen>
  )
}

function RouteRow({ route, isCheapest }: { route: RouteView; isCheapest: boolean }): ReactNode {
  const { connections, currency } = useWallet()
  const { form, cost, extra, networkName, obstacle, gasWarning } = route
  const connection = connections.find(({ id }) => id === form.connectionId)
  if (!connection) return null
  const about = route.isCostRough ? 'about ' : ''
  return (
    <li>
      <button
        type="button"
        className={isCheapest ? 'card cheapest' : 'card'}
        onClick={() => startRoute(form)}
      >
        <span className="spread">
          <strong>
            {form.sourceSymbol} at {connection.exchange ? connection.name : providerLabel(connection)}
          </strong>
          {!obstacle && (
            <strong className="whole">
              {cost?.value ? `${about}${formatValue(cost.value, currency)}` : 'Cost unknown'}
            </strong>
          )}
        </span>
        <small className="spread">
          <span>
            {networkName ? `On ${networkName}` : 'It picks the network'} · {route.label}
          </span>
          {cost && cost.symbol !== currency && <span className="whole">{roughCost(cost)}</span>}
        </small>
        {extra && (
          <small className={isCheapest ? 'tone-good' : undefined}>
            {isCheapest && 'Cheapest · '}
            {formatValue(extra.replace('-', ''), currency)} {extra.startsWith('-') ? 'below' : 'above'} the
            market price
          </small>
        )}
        {(obstacle ?? gasWarning) && <small className="caution">{obstacle ?? gasWarning}</small>}
      </button>
    </li>
  )
}
