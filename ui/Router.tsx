import { lazy, type ReactNode } from 'react'
import { lazyScreen, type ScreenComponent } from './lazy-screen.ts'
import { ACCOUNT_SCREENS } from './screens/accounts/screens.ts'
import { ASSET_SCREENS } from './screens/assets/screens.ts'
import { HISTORY_SCREENS } from './screens/history/screens.ts'
import { Home } from './screens/home/Home.tsx'
import { useStore } from './store.ts'

const Receive = lazy(() => import('./screens/Receive.tsx'))
const Approvals = lazy(() => import('./screens/dapps/Approval.tsx'))

export const SCREENS = {
  ...ACCOUNT_SCREENS,
  ...ASSET_SCREENS,
  ...HISTORY_SCREENS,
  assets: Home,
  item: lazyScreen(() => import('./screens/activity/ActivityItem.tsx'), 'ActivityItem'),
  providers: lazyScreen(() => import('./screens/connections/Providers.tsx'), 'Providers'),
  provider: lazyScreen(() => import('./screens/connections/Providers.tsx'), 'Provider'),
  connect: lazyScreen(() => import('./screens/connections/Connect.tsx'), 'Connect'),
  exchanges: lazyScreen(() => import('./screens/connections/Exchanges.tsx'), 'Exchanges'),
  key: lazyScreen(() => import('./screens/connections/KeyForm.tsx'), 'KeyScreen'),
  addFunds: lazyScreen(() => import('./screens/add-funds/AddFunds.tsx'), 'AddFunds'),
  compare: lazyScreen(() => import('./screens/add-funds/Compare.tsx'), 'Compare'),
  send: lazyScreen(() => import('./screens/send/Send.tsx'), 'Send'),
  receive: Receive,
  settings: lazyScreen(() => import('./screens/settings/Settings.tsx'), 'Settings'),
  priceSources: lazyScreen(() => import('./screens/settings/PriceSources.tsx'), 'PriceSources'),
  testMode: lazyScreen(() => import('./screens/settings/TestMode.tsx'), 'TestMode'),
  approvals: Approvals,
  sites: lazyScreen(() => import('./screens/dapps/Sites.tsx'), 'Sites'),
  chart: lazyScreen(() => import('./screens/home/Chart.tsx'), 'Chart'),
  hosts: lazyScreen(() => import('./screens/settings/Hosts.tsx'), 'Hosts'),
  phishingList: lazyScreen(() => import('./screens/settings/PhishingList.tsx'), 'PhishingList'),
}

export function Router(): ReactNode {
  const route = useStore((state) => state.trail.at(-1)) ?? { name: 'assets' }
  const id = ('id' in route && route.id) || ''
  const Current: ScreenComponent = SCREENS[route.name]
  return <Current key={`${route.name} ${id}`} id={id} />
}
