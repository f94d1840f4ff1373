import type { ReactNode } from 'react'
import type { TransactionLink } from '../../src/api/activity.ts'
import { shorten } from '../format.ts'
import { CopyButton } from './Button.tsx'
import { Fact } from './Row.tsx'

/** The whole address, in groups that are easy to compare. It still copies as one word. */
export function Address({ address }: { address: string }): ReactNode {
  const groups = [...address.matchAll(/^0x.{4}|.{1,4}/g)]
  return (
    <span className="address">
      {groups.map((group) => (
        <span key={group.index}>{group[0]}</span>
      ))}
    </span>
  )
}

export function TransactionFact({
  transaction: { hash, explorerUrl },
}: {
  transaction: TransactionLink
}): ReactNode {
  return (
    <Fact name="Transaction">
      {explorerUrl ? (
        <a href={explorerUrl} target="_blank" rel="noreferrer">
          {shorten(hash)}
        </a>
      ) : (
        shorten(hash)
      )}{' '}
      <CopyButton text={hash} look="link">
        Copy
      </CopyButton>
    </Fact>
  )
}
