import { lazy, type ReactNode, Suspense, useEffect, useState } from 'react'
import { Notice } from './components/Notice.tsx'
import { Splash } from './components/Screen.tsx'
import { WalletContext } from './hooks.ts'
import { Router } from './Router.tsx'
import { Unlock } from './screens/Unlock.tsx'
import { useStore } from './store.ts'

const Onboarding = lazy(() => import('./screens/onboarding/Onboarding.tsx'))

/** A stored snapshot may outlast its deadline: after sleep, the worker's alarm comes late. */
function useHasPassed(time: number | undefined): boolean {
  const [, renew] = useState(0)
  useEffect(() => {
    if (time === undefined) return
    const timer = setTimeout(() => renew((count) => count + 1), time - Date.now() + 10)
    return () => clearTimeout(timer)
  }, [time])
  return time !== undefined && time <= Date.now()
}

export function App(): ReactNode {
  const snapshot = useStore((state) => state.snapshot)
  const isPastDeadline = useHasPassed(snapshot?.phase === 'unlocked' ? snapshot.lockAt : undefined)
  if (!snapshot) return null
  if (snapshot.phase === 'unavailable') {
    return (
      <Splash
        title="Gangway cannot open your wallet"
        text="Your money is on the chain, and has not been touched."
      >
        <Notice tone="danger">{snapshot.problem.message}</Notice>
      </Splash>
    )
  }
  if (snapshot.phase === 'locked' || isPastDeadline) return <Unlock />
  return (
    <Suspense>
      {snapshot.phase === 'unlocked' ? (
        <WalletContext.Provider value={snapshot.wallet}>
          {snapshot.wallet.testMode && <aside className="test-banner">Test mode · play money only</aside>}
          <Router />
        </WalletContext.Provider>
      ) : (
        <Onboarding isRecovery={snapshot.phase === 'recovery'} />
      )}
    </Suspense>
  )
}
