import { useEffect, useState } from 'react'
import type { AssetView } from '../src/api/views.ts'
import { useWallet } from './hooks.ts'
import { ask } from './worker.ts'

/** Every asset of the account, of which the snapshot holds only the first. Undefined until the worker has answered. */
export function useAllAssets(isWanted = true): readonly AssetView[] | undefined {
  const { assets, assetCount, account, networks, total } = useWallet()
  const [answer, setAnswer] = useState<{ accountId: string; assets: readonly AssetView[] }>()
  const isCut = assetCount > assets.length
  const version = JSON.stringify([assetCount, total.all, networks.map(({ updatedAt }) => updatedAt)])
  // biome-ignore lint/correctness/useExhaustiveDependencies: the version says when the list has changed
  useEffect(() => {
    if (!isCut || !isWanted) return
    let timer: ReturnType<typeof setTimeout> | undefined
    let isCurrent = true
    const load = (): void =>
      void ask('listAssets', {}).then(
        (all) => isCurrent && setAnswer({ accountId: account.id, assets: all }),
        () => {
          if (isCurrent) timer = setTimeout(load, 2000)
        },
      )
    // The networks of one refresh answer one after another.
    timer = setTimeout(load, answer ? 300 : 0)
    return () => {
      isCurrent = false
      clearTimeout(timer)
    }
  }, [isCut, isWanted, account.id, version])
  if (!isCut) return assets
  return answer?.accountId === account.id ? answer.assets : undefined
}
