import { lazy, type ReactNode } from 'react'
import { lazyScreen, type ScreenComponent } from './lazy-screen.ts'
import { ACCOUNT_SCREENS } from './screens/accounts/screens.ts'
import { ActivityItem } from './screens/activity/Activity.tsx'
import { AddFunds } from './screens/add-funds/AddFunds.tsx'
import { ASSET_SCREENS } from './screens/assets/screens.ts'
import { Provider, Providers } from './screens/connections/Providers.tsx'
import { HISTORY_SCREENS } from './screens/history/screens.ts'
import { Home } from './screens/home/Home.tsx'
import { Send } from './screens/send/Send.tsx'
import { useStore } from './store.ts'

const Receive = lazy(() => import('./screens/Receive.tsx'))
const Approvals = lazy(() => import('./screens/dapps/Approval.tsx'))

export const SCREENS = {
  ...ACCOUNT_SCREENS,
  ...ASSET_SCREENS,
  ...HISTORY_SCREENS,
  assets: Home,
  item: ActivityItem,
  providers: Providers,
  provider: Provider,
  connect: lazyScreen(() => import('./screens/connections/Connect.tsx'), 'Connect'),
  exchanges: lazyScreen(() => import('./screens/connections/Exchanges.tsx'), 'Exchanges'),
  key: lazyScreen(() => import('./screens/connections/KeyForm.tsx'), 'KeyScreen'),
  addFunds: AddFunds,
  compare: lazyScreen(() => import('./screens/add-funds/Compare.tsx'), 'Compare'),
  send: Send,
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
