import type { ReactNode } from 'react'
import { ProblemNotice, Waiting } from '../../components/Notice.tsx'
import { Gone, Screen } from '../../components/Screen.tsx'
import { useQuery, useWallet } from '../../hooks.ts'
import { ask } from '../../worker.ts'
import { SendStatus } from './SendStatus.tsx'
import { TransferStatus } from './TransferStatus.tsx'

export function ActivityItem({ id }: { id: string }): ReactNode {
  const recent = useWallet().activity.find((other) => other.id === id)
  // The snapshot has only the newest, and all that are open.
  const stored = useQuery(recent ? undefined : id, () => ask('readPayment', { id }))
  const item = recent ?? stored.value
  if (item) return item.kind === 'transfer' ? <TransferStatus transfer={item} /> : <SendStatus send={item} />
  if (!stored.loading && !stored.problem) return <Gone what="payment" />
  return (
    <Screen title="Payment">
      {stored.loading && <Waiting>Opening it…</Waiting>}
      <ProblemNotice problem={stored.problem} />
    </Screen>
  )
}
