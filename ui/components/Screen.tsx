import type { FormEvent, ReactNode } from 'react'
import type { TabName } from '../routes.ts'
import { back, jump } from '../store.ts'
import { Icon } from './Icon.tsx'
import { Waiting } from './Notice.tsx'

interface ScreenProps {
  title: string
  onBack?: () => void
  /** Makes the screen a form, so that Enter presses its main button. */
  onSubmit?: () => void
  /** Beside the title. */
  action?: ReactNode
  footer?: ReactNode
  children?: ReactNode
}

export const submitWith =
  (onSubmit: () => void) =>
  (event: FormEvent): void => {
    event.preventDefault()
    onSubmit()
  }

export function Screen({ title, onBack = back, onSubmit, action, footer, children }: ScreenProps): ReactNode {
  const content = (
    <>
      <div className="screen-body">{children}</div>
      {footer && <div className="screen-footer">{footer}</div>}
    </>
  )
  return (
    <main className="screen">
      <header className="screen-header">
        <button type="button" className="icon-button" aria-label="Back" onClick={onBack}>
          <Icon name="back" />
        </button>
        <h1>{title}</h1>
        {action}
      </header>
      {onSubmit ? (
        <form className="screen" noValidate onSubmit={submitWith(onSubmit)}>
          {content}
        </form>
      ) : (
        content
      )}
    </main>
  )
}

const TABS: Record<TabName, string> = {
  assets: 'Assets',
  activity: 'Activity',
  providers: 'Providers',
  settings: 'Settings',
}

export function TabScreen({
  tab,
  header,
  footer,
  children,
}: {
  tab: TabName
  header?: ReactNode
  footer?: ReactNode
  children: ReactNode
}): ReactNode {
  return (
    <>
      <main className="screen">
        <header className="screen-header">{header ?? <h1>{TABS[tab]}</h1>}</header>
        <div className="screen-body">{children}</div>
        {footer && <div className="screen-footer">{footer}</div>}
      </main>
      <nav className="tabs" aria-label="Sections">
        {(Object.keys(TABS) as TabName[]).map((name) => (
          <button
            key={name}
            type="button"
            aria-current={name === tab ? 'page' : undefined}
            onClick={() => jump({ name })}
          >
            {TABS[name]}
          </button>
        ))}
      </nav>
    </>
  )
}

export function Splash({
  title,
  text,
  children,
}: {
  title: string
  text: string
  children?: ReactNode
}): ReactNode {
  return (
    <main className="splash">
      <div className="splash-intro">
        <img src="/icons/logo.svg" alt="" width="64" height="64" />
        <h1>{title}</h1>
        <p className="muted">{text}</p>
      </div>
      {children}
    </main>
  )
}

export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="empty">
      <strong>{title}</strong>
      <p className="muted">{children}</p>
    </div>
  )
}

/** For a route whose subject is gone, such as a provider that was disconnected in another window. */
export function Gone({ what }: { what: string }): ReactNode {
  return (
    <Screen title="Not here">
      <Empty title={`That ${what} is not here any more`}>Go back to see what is.</Empty>
    </Screen>
  )
}

export const Reading = ({ title }: { title: string }): ReactNode => (
  <Screen title={title}>
    <Waiting>Reading your balances…</Waiting>
  </Screen>
)
