import type { ReactNode } from 'react'
import type { TokenRow } from '../../../src/api/assets.ts'
import { Button } from '../../components/Button.tsx'
import { Field, Picker } from '../../components/Field.tsx'
import { LongList } from '../../components/LongList.tsx'
import { Mark } from '../../components/Mark.tsx'
import { ProblemNotice, Waiting } from '../../components/Notice.tsx'
import { Row } from '../../components/Row.tsx'
import { Empty, Screen } from '../../components/Screen.tsx'
import { brief, shorten } from '../../format.ts'
import { useAction, useFigure, useQuery, useWallet } from '../../hooks.ts'
import { back, clearDraft, go, useDraft } from '../../store.ts'
import { ask } from '../../worker.ts'

const GROUPS = [
  { standing: 'shown', title: 'In your wallet' },
  {
    standing: 'found',
    title: 'Came in unasked',
    note: 'Most of these are spam. Never visit a site that a token names.',
  },
  { standing: 'hidden', title: 'Hidden' },
]

export function Tokens(): ReactNode {
  const { account } = useWallet()
  const figure = useFigure()
  const load = () => ask('listTokens', {})
  const { value, problem, loading, run } = useQuery(account.id, load)
  const action = useAction()
  function toggle({ id, standing, contract }: TokenRow): Promise<void> {
    const [networkId = ''] = id.split('/')
    const changing =
      standing === 'shown'
        ? ask('hideToken', { id, isHidden: true })
        : ask('addToken', { networkId, address: contract })
    return changing.then(() => run(load))
  }
  return (
    <Screen
      title="Tokens"
      footer={
        <Button look="main" onClick={() => go({ name: 'addToken' })}>
          Add a token
        </Button>
      }
    >
      {loading && !value && <Waiting>Looking for your tokens…</Waiting>}
      <ProblemNotice problem={problem ?? action.problem} />
      {value?.length === 0 && (
        <Empty title="No tokens yet">
          Well-known ones appear by themselves. Add any other by its address.
        </Empty>
      )}
      {GROUPS.map(({ standing, title, note }) => {
        const rows = value?.filter((row) => row.standing === standing) ?? []
        if (rows.length === 0) return null
        const verb = standing === 'shown' ? 'Hide' : 'Show'
        return (
          <section key={standing} className="group" aria-label={title}>
            <h2>{title}</h2>
            {note && <small>{note}</small>}
            <LongList
              items={rows}
              row={(row) => (
                <Row
                  key={row.id}
                  mark={<Mark name={row.symbol} icon={row.icon} isPlain={!row.isListed} />}
                  title={
                    row.balance
                      ? `${figure(brief({ ...row.balance, symbol: '' }).trim())} ${row.symbol}`
                      : row.symbol
                  }
                  subtitle={`${row.networkName}${row.isListed ? '' : ` · Not listed · ${shorten(row.contract)}`}`}
                  control={
                    <Button
                      look="link"
                      aria-label={`${verb} ${row.symbol}`}
                      onClick={() => action.run(() => toggle(row))}
                    >
                      {verb}
                    </Button>
                  }
                />
              )}
            />
          </section>
        )
      })}
    </Screen>
  )
}

/** With the id `nft`, it asks for a token id too. */
export function AddToken({ id }: { id: string }): ReactNode {
  const isNft = id === 'nft'
  const networks = useWallet().networks.filter(
    ({ enabled, family, hasNfts }) => enabled && (!isNft || hasNfts || family === 'evm'),
  )
  const topic = `add token ${id}`
  const [draft, setDraft] = useDraft(topic, { networkId: '', address: '', tokenId: '' })
  const action = useAction()
  const {
    id: networkId = '',
    hints,
    hasNfts,
  } = networks.find((network) => network.id === draft.networkId) ?? networks[0] ?? {}
  async function add(): Promise<void> {
    await ask('addToken', { networkId, address: draft.address, tokenId: isNft ? draft.tokenId : undefined })
    clearDraft(topic)
    back()
  }
  return (
    <Screen
      title={isNft ? 'Add an NFT' : 'Add a token'}
      onSubmit={() => action.run(add)}
      footer={
        <Button type="submit" look="main" busy={action.busy}>
          Add
        </Button>
      }
    >
      <div className="spread">
        <span className="muted">Network</span>
        <Picker
          label="Network"
          value={networkId}
          options={networks.map(({ id, name }) => ({ value: id, label: name }))}
          onChange={(next) => setDraft({ networkId: next })}
        />
      </div>
      <Field
        label={hints?.token && !isNft ? 'Token' : 'Contract address'}
        rows={2}
        autoFocus
        hint={`${hints?.token && !isNft ? `${hints.token.replace(/\.$/, '')}.` : ''} Anyone can make a token with any name. Take the address from its maker’s own site.`.trim()}
        value={draft.address}
        onChange={(address) => setDraft({ address })}
      />
      {isNft && !hasNfts && (
        <Field label="Token id" value={draft.tokenId} onChange={(tokenId) => setDraft({ tokenId })} />
      )}
      <ProblemNotice problem={action.problem} />
    </Screen>
  )
}
